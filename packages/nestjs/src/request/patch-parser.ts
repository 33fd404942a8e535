import {
  PayloadTooLargeException,
  UnsupportedMediaTypeException,
  type MiddlewareConsumer,
  type Type,
} from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { fatal, report, unreadable } from '../audit/findings';
import { mountsOf } from '../peers/nest';
import {
  mountAfterJsonParser,
  parseAsJson,
  unreadBodyOf,
  usesAfterJsonParser,
  type PlatformRequest,
} from '../peers/platforms';
import type { App } from './app';
import { refusalOfJson } from './broken-bodies';
import { hasContent, JSON_PATCH, mediaTypeOf, MERGE_PATCH } from './media-types';

const MEDIA_TYPES = [MERGE_PATCH, JSON_PATCH];

/** That of Express's own JSON parser. An app that needs more registers the parser for these media types itself. */
const LIMIT = 100 * 1024;

/** Has the bodies of patches parsed before any code that would see them if they were JSON. `controllers` are those that take one. */
export async function parsePatches(
  app: App,
  adapter: AbstractHttpAdapter,
  consumer: MiddlewareConsumer,
  controllers: readonly Type[],
): Promise<void> {
  if (!controllers.length) return;
  for (const mediaType of MEDIA_TYPES) parseAsJson(adapter.getInstance(), mediaType);
  if (adapter.getType() !== 'express') return;
  const parse = (request: PlatformRequest, _response: unknown, next: (error?: unknown) => void): void => {
    const stream = MEDIA_TYPES.includes(mediaTypeOf(request)) && hasContent(request) && unreadBodyOf(request);
    if (stream) readJson(app, request, stream).then(next, next);
    else next();
  };
  // A parser for the whole app would take these bodies from a route that streams them, such as a proxy. One that the
  // consumer applies may come after the middleware of other modules.
  const mounts = mountsOf(consumer, controllers);
  if (!mounts) return report([{ ...fatal(unreadable('the paths of routes')), subject: '@nestjs/core' }]);
  app.hasMiddleware ||= usesAfterJsonParser(adapter.getInstance());
  await mountAfterJsonParser(adapter.getInstance(), async () => {
    for (const { method, path } of mounts) (await adapter.createMiddlewareFactory(method))(path, parse);
  });
}

async function readJson(
  app: App,
  request: PlatformRequest,
  stream: AsyncIterable<Uint8Array<ArrayBuffer>>,
): Promise<void> {
  if ((request.headers['content-encoding'] ?? 'identity') !== 'identity')
    throw new UnsupportedMediaTypeException('Send a patch without a content encoding');
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  // To leave the loop would close the connection before the answer.
  for await (const chunk of stream) if ((size += chunk.length) <= LIMIT) chunks.push(chunk);
  if (size > LIMIT) throw new PayloadTooLargeException();
  const text = await new Blob(chunks).text();
  try {
    request.body = JSON.parse(text);
  } catch {
    throw await refusalOfJson(text, request, app);
  }
}
