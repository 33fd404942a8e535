import { InternalServerErrorException, Logger } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { writeModels } from './write-models';

/** Writes the models in the body of an exception, wherever that was thrown. Filters still get the instances. */
export function writeErrorBodies(adapter: AbstractHttpAdapter): void {
  const reply = adapter.reply.bind(adapter);
  adapter.reply = (response: unknown, body: unknown, status?: number): unknown => {
    if (status === undefined || status < 400) return reply(response, body, status);
    let written: unknown;
    try {
      written = writeModels(body);
    } catch (error) {
      // Nothing would catch an error that is thrown while another is being answered.
      new Logger('EnTT').error(error);
      return reply(response, new InternalServerErrorException().getResponse(), 500);
    }
    return reply(response, written, status);
  };
}
