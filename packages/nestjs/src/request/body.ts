import { PayloadTooLargeException, UnsupportedMediaTypeException } from '@nestjs/common';
import { DefinitionError, parseJson, Unknown, type Issue, type PatchOptions } from 'entt-models';
import { attachParts, parsedBodyOf, unreadBodyOf, type PlatformRequest } from '../peers/platforms';
import { remember, type Class } from '../shared';
import { changesFor, JSON_PATCH, JsonPatchOperation, MERGE_PATCH, notForJsonPatch } from './json-patch';
import { Parameter, type Source, type Surroundings } from './parameter';
import { readBound, type Binding } from './read-bound';
import type { RequestScope } from './request-validator';
import { formOf, uploadsIn } from './uploads';

type Read = (request: PlatformRequest, scope: RequestScope) => unknown;

/** That of Express's own JSON parser. An app that needs more registers the parser for these media types itself. */
const PATCH_LIMIT = 100 * 1024;

/** A body is read once, however many parameters take from it. */
const bodies = new WeakMap<PlatformRequest, Promise<unknown>>();

/** Gives the function that reads a parameter out of a request's body, by the media type of that. */
export function bodyReaderOf(binding: Binding): Read {
  const { parameter } = binding;
  const { optional, patch } = parameter.declared;
  const uploads = uploadsIn(parameter.type);

  const readParsed = (
    body: unknown,
    source: Source,
    request: PlatformRequest,
    scope: RequestScope,
  ): unknown =>
    readBound(binding, body, source, body === undefined ? explaining(request, scope) : scope, scope.app);

  const readMultipart: Read = async (request, scope) => {
    let body = parsedBodyOf(request);
    // A handler may stream the parts by itself, beside a parameter that it does not need.
    if (body === undefined && request.parts && (uploads.size || !optional))
      body = await remember(bodies, request, () => attachParts(request));
    if (body === undefined && uploads.size)
      throw new DefinitionError(
        'Nothing has read this upload. Give the route a FileInterceptor or one of its relatives',
      );
    return readParsed(await formOf(request, body, uploads), 'form', request, scope);
  };

  const readPatch = async (
    mediaType: string,
    request: PlatformRequest,
    scope: RequestScope,
  ): Promise<unknown> => {
    if (mediaType === JSON_PATCH && patch && !takesJsonPatch(binding)) throw notForJsonPatch();
    const body = await patchBodyOf(request, scope).catch((error: unknown) => parameter.refuse(error, scope));
    if (!patch || body === undefined) return readParsed(body, 'json', request, scope);
    if (mediaType === JSON_PATCH) return readOperations(parameter, body, scope);
    return readBound(binding, body, 'json', withOptions(scope, { records: 'merge' }), scope.app);
  };

  return (request, scope) => {
    const mediaType = mediaTypeOf(request);
    if (mediaType === MERGE_PATCH || mediaType === JSON_PATCH) return readPatch(mediaType, request, scope);
    if (mediaType.startsWith('multipart/')) return readMultipart(request, scope);
    const source = mediaType === 'application/x-www-form-urlencoded' ? 'form' : 'json';
    return readParsed(parsedBodyOf(request), source, request, scope);
  };
}

/** Only `validator.patch` can apply one. A pipe that overrides `transform` expects the fields. */
export function takesJsonPatch({ parameter, hasValidator, overriding }: Binding): boolean {
  return !!parameter.declared.patch && !!hasValidator && !overriding;
}

function mediaTypeOf({ headers }: PlatformRequest): string {
  const header = headers['content-type'];
  if (header === 'application/json') return header;
  return /^\s*([\w.+-]{1,40}\/[\w.+-]{1,80})/.exec(String(header))?.[1]!.toLowerCase() ?? '';
}

function hasContent({ headers }: PlatformRequest): boolean {
  return Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined;
}

function withOptions(scope: RequestScope, options: PatchOptions): Surroundings {
  return { options: { ...scope.options, ...options }, exceptionFor: (issues) => scope.exceptionFor(issues) };
}

/** A client that has sent a body should not be told only that one is required. */
function explaining(request: PlatformRequest, scope: RequestScope): Surroundings {
  if (!hasContent(request)) return scope;
  const cause = `the server reads no body of type ${mediaTypeOf(request) || 'none'}`;
  const explain = (issue: Issue): Issue => ({ ...issue, message: `${issue.message} (${cause})` });
  return { options: scope.options, exceptionFor: (issues) => scope.exceptionFor(issues.map(explain)) };
}

/** A parser for the whole app would take these bodies from the routes that stream them. */
async function patchBodyOf(request: PlatformRequest, scope: RequestScope): Promise<unknown> {
  const stream = hasContent(request) && unreadBodyOf(request);
  const reading = stream
    ? remember(bodies, request, () => readJson(request, stream, scope))
    : bodies.get(request);
  return reading ?? parsedBodyOf(request);
}

async function readJson(
  request: PlatformRequest,
  stream: AsyncIterable<Uint8Array>,
  { options }: RequestScope,
): Promise<unknown> {
  if ((request.headers['content-encoding'] ?? 'identity') !== 'identity')
    throw new UnsupportedMediaTypeException('Send a patch without a content encoding');
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  // To leave the loop would close the connection before the answer.
  for await (const chunk of stream)
    if ((size += chunk.length) <= PATCH_LIMIT) chunks.push(chunk as Uint8Array<ArrayBuffer>);
  if (size > PATCH_LIMIT) throw new PayloadTooLargeException();
  const { messages, limits } = options;
  return (request.body = parseJson(Unknown, await new Blob(chunks).arrayBuffer(), { messages, limits }));
}

async function readOperations(parameter: Parameter, list: unknown, scope: RequestScope): Promise<object> {
  const { exceptionFactory, limits, messages } = parameter.declared;
  const shape = {
    type: [JsonPatchOperation],
    unknownKeys: 'strip',
    exceptionFactory,
    limits,
    messages,
  } as const;
  await new Parameter('body', undefined, shape).read(list, 'json', scope);
  // The cast: the type of a patch is a model.
  return changesFor({ list, model: parameter.type as Class, options: parameter.loadOptions ?? {} });
}
