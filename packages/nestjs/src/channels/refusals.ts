import { BadRequestException, HttpException } from '@nestjs/common';
import { warning, type Fault } from '../audit/findings';
import { grpcInputOf, type Channel } from '../peers/handlers';
import { loadPeer } from '../peers/load';
import type { InvalidRequestBody } from '../request/bad-request';
import { writeBody } from '../response/error-bodies';
import { isObject, type Members } from '../shared';
import { CONVENTIONS } from './channel';

type Exception = (new (body: unknown) => Error) & { prototype: { getError(this: unknown): unknown } };

const exceptions = new Map<string, Exception | undefined>();

/** Loads the exception of a channel that the app has a handler on. */
export async function loadException(channel: Channel): Promise<Fault[]> {
  const [source, name] = (channel !== 'http' && CONVENTIONS[channel].exception) || [];
  if (!source || !name) return [];
  if (!exceptions.has(channel)) {
    const copies = new Set((await loadPeer(source)).map((copy) => copy[name] as Exception));
    copies.forEach(writeBodiesOf);
    exceptions.set(channel, [...copies][0]);
  }
  if (exceptions.get(channel)) return [];
  return [
    warning(
      `${source} cannot be loaded, so bad input is refused as an internal error, and a model in a ${name} goes out ` +
        'with its hidden fields. Keep the package out of your bundle.',
    ),
  ];
}

/** Every filter, Nest's or the app's, sends what `getError` gives, wherever the exception was thrown. */
function writeBodiesOf({ prototype }: Exception): void {
  const { getError } = prototype;
  prototype.getError = function () {
    const error = getError.call(this);
    // An exception that stands for itself is a signal to the transport.
    return error === this ? error : writeBody(error, 'Internal server error');
  };
}

/** The bodies of the refusals that are on their way to a socket. */
const refusals = new WeakSet<object>();

/** The exception that tells a handler's client what a 400 would. Any other error is given back. */
export function inConventionOf(channel: string, handler: object, error: unknown): unknown {
  if (!(error instanceof BadRequestException)) return error;
  const body = error.getResponse() as InvalidRequestBody;
  if (channel === 'graphql') return userInputError(error.message, body);
  const Exception = exceptions.get(channel);
  if (!Exception) return error;
  if (channel === 'ws' && isObject(body)) refusals.add(body);
  return new Exception(
    grpcInputOf(handler) ? { ...body, code: INVALID_ARGUMENT, details: detailsOf(body) } : body,
  );
}

const INVALID_ARGUMENT = 3;

/** Many clients drop a call whose trailers pass 8 kB, and the details are percent-encoded there. */
const LONGEST_DETAILS = 6000;

/** The body as JSON text, with as many of its issues as fit. */
function detailsOf({ message, issues = [] }: Partial<InvalidRequestBody>): string {
  const [summary] = String(message).split('\n');
  for (let count = issues.length; ; count >>= 1) {
    const text = JSON.stringify({ message: summary, issues: issues.slice(0, count) });
    if (!count || encodeURI(text).length <= LONGEST_DETAILS) return text;
  }
}

/** GraphQL sends the `extensions` of any error. Apollo's driver would change the code of one with a status in its body. */
function userInputError(message: string, { issues }: Partial<InvalidRequestBody>): Error {
  // Nest logs every error but those that an app throws on purpose. Before version 11, those have no class of their own.
  const Intended = Object.getPrototypeOf(HttpException) as Exception;
  const error = Object.is(Intended, Error) ? new HttpException(message, 400) : new Intended(message);
  return Object.assign(error, { extensions: { code: 'BAD_USER_INPUT', issues } });
}

interface NativeSocket {
  on(event: 'exception', listener: (body: unknown) => void): unknown;
  listenerCount(event: 'exception'): number;
  send(text: string): void;
}

const forwarding = new WeakSet<object>();

/** Before Nest 12, an exception on a socket of `ws` is emitted in the server, and never sent. */
export function forwardRefusals(client: unknown): void {
  const { readyState, send, on } = (client ?? {}) as Members;
  if (typeof readyState !== 'number' || !send || !on || forwarding.has(client as object)) return;
  const socket = client as NativeSocket;
  forwarding.add(socket);
  socket.on('exception', (data) => {
    // An app that listens too sends them by itself.
    if (refusals.has(data as object) && socket.listenerCount('exception') === 1)
      socket.send(JSON.stringify({ event: 'exception', data }));
  });
}
