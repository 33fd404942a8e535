import { InternalServerErrorException, Logger } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { writeModels } from './write-models';

/** The body of an exception, with its models written, or else the fallback. */
export function writeBody(body: unknown, fallback: unknown): unknown {
  try {
    return writeModels(body);
  } catch (error) {
    // Nothing would catch an error that is thrown while another is being answered.
    new Logger('EnTT').error(error);
    return fallback;
  }
}

/** Writes the models in the body of an exception, wherever that was thrown. Filters still get the instances. */
export function writeErrorBodies(adapter: AbstractHttpAdapter): void {
  const reply = adapter.reply.bind(adapter);
  const internal = new InternalServerErrorException().getResponse();
  adapter.reply = (response: unknown, body: unknown, status?: number): unknown => {
    if (status === undefined || status < 400) return reply(response, body, status);
    const written = writeBody(body, internal);
    return reply(response, written, written === internal ? 500 : status);
  };
}
