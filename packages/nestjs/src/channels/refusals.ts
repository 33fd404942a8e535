import { BadRequestException, HttpException } from '@nestjs/common';
import { warning, type Fault } from '../audit/findings';
import { loadPeer } from '../peers/load';
import type { InvalidRequestBody } from '../request/bad-request';
import { CONVENTIONS, type Channel } from './channel';

type Exception = new (body: unknown) => Error;

const exceptions = new Map<string, Exception | undefined>();

/** Loads the exception of a channel that the app has a handler on. */
export async function loadException(channel: Channel): Promise<Fault[]> {
  const [source, name] = (channel !== 'http' && CONVENTIONS[channel].exception) || [];
  if (!source || !name) return [];
  if (!exceptions.has(channel)) exceptions.set(channel, (await loadPeer(source))[0]?.[name] as Exception);
  if (exceptions.get(channel)) return [];
  return [
    warning(
      `${source} cannot be loaded, so bad input is refused as an internal error. Keep it out of your bundle.`,
    ),
  ];
}

/** The exception that tells a channel's client what a 400 would. Any other error is given back. */
export function inConventionOf(channel: string, error: unknown): unknown {
  if (!(error instanceof BadRequestException)) return error;
  const body = error.getResponse();
  if (channel === 'graphql') return userInputError(error.message, body as Partial<InvalidRequestBody>);
  const Exception = exceptions.get(channel);
  return Exception ? new Exception(body) : error;
}

/** GraphQL sends the `extensions` of any error. Apollo's driver would change the code of an `HttpException`. */
function userInputError(message: string, { issues }: Partial<InvalidRequestBody>): Error {
  // Nest does not log errors of this base class, which stands for what an app throws on purpose.
  const Intended = Object.getPrototypeOf(HttpException) as Exception;
  return Object.assign(new Intended(message), { extensions: { code: 'BAD_USER_INPUT', issues } });
}
