import { BadRequestException, PayloadTooLargeException } from '@nestjs/common';
import { DefinitionError } from 'entt-models';
import { existsSync, openAsBlob } from 'node:fs';
import type { HttpRequest } from '../options';
import { isObject, isPlain } from '../shared';

// Where Express, Fastify and their parsers leave a body. A read that finds nothing gives no input, which is refused.

/** A file as multer describes it. Nest 12's interceptors for Fastify do the same. */
interface StoredFile {
  readonly fieldname: string;
  readonly originalname: string;
  readonly mimetype: string;
  readonly buffer?: Uint8Array<ArrayBuffer>;
  readonly path?: string;
}

/** A field or a file of `@fastify/multipart`. */
interface Part {
  readonly fieldname: string;
  /** All parts so far, by name. */
  readonly fields: object;
  readonly value?: unknown;
  readonly valueTruncated?: boolean;
  readonly filename: string;
  readonly mimetype: string;
  readonly file?: { readonly truncated: boolean; readonly bytesRead: number };
  toBuffer(): Promise<Uint8Array<ArrayBuffer>>;
}

export interface PlatformRequest extends HttpRequest {
  body?: unknown;
  readonly query?: unknown;
  readonly params?: unknown;
  /** Under Express, the request is the stream of its body. */
  readonly readableEnded?: boolean;
  /** Only Express 4 has this. */
  readonly param?: unknown;
  /** On Fastify, these two may be methods. */
  readonly file?: unknown;
  readonly files?: unknown;
  parts?(): AsyncIterable<Part>;
}

/** One entry of a multipart request. */
export interface FormPart {
  readonly name: string;
  readonly isFile: boolean;
  /** The parser has cut it off at one of its limits. */
  readonly isCut?: boolean | undefined;
  read(): unknown;
}

/** The body, if a parser has read one. Express 4 has an empty object in the place of none. */
export function parsedBodyOf({ body, param, readableEnded }: PlatformRequest): unknown {
  const isStandIn = readableEnded === false && typeof param === 'function' && isPlain(body);
  return isStandIn && !Object.keys(body).length ? undefined : body;
}

/** The bytes of a body that no parser of Express has read. Fastify lets no such body reach a route. */
export function unreadBodyOf(request: PlatformRequest): AsyncIterable<Uint8Array<ArrayBuffer>> | undefined {
  const isUnread = request.readableEnded === false && parsedBodyOf(request) === undefined;
  return isUnread ? (request as unknown as AsyncIterable<Uint8Array<ArrayBuffer>>) : undefined;
}

/** The files that an interceptor such as `FileInterceptor` has taken out of a request. */
export function storedPartsOf({ file, files }: PlatformRequest): FormPart[] {
  const all = [file, ...(isObject(files) ? Object.values(files).flat() : [])];
  return all
    .filter((each): each is StoredFile => isObject(each) && typeof each.fieldname === 'string')
    .map((stored) => ({ name: asUtf8(stored.fieldname), isFile: true, read: () => openStored(stored) }));
}

async function openStored({ fieldname, originalname, mimetype, buffer, path }: StoredFile): Promise<File> {
  // A storage engine may give the address of a remote copy as its path.
  const content = buffer ?? (path && existsSync(path) && (await openAsBlob(path)));
  if (!content) throw notKept(fieldname, "multer's memory or disk storage");
  return new File([content], asUtf8(originalname), { type: mimetype });
}

/** Browsers send a file's name as UTF-8, and multer reads it as Latin-1. */
function asUtf8(name: string): string {
  if (/[^\0-\xff]/.test(name)) return name;
  try {
    const bytes = Uint8Array.from(name, (letter) => letter.charCodeAt(0));
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return name;
  }
}

/** The parts in a body that `@fastify/multipart` made with `attachFieldsToBody: true`. */
export function attachedPartsOf(body: unknown): FormPart[] | undefined {
  const parts = isObject(body) ? Object.values(body).flat() : [];
  const isPart = (part: unknown): part is Part => isObject(part) && part.fields === body;
  return parts.length && parts.every(isPart) ? parts.map(fromFastify) : undefined;
}

/** Has `@fastify/multipart` read a request that nobody has, and gives the body that it would attach. */
export async function attachParts(request: PlatformRequest): Promise<object> {
  let body = {};
  try {
    for await (const part of request.parts!()) {
      if (part.file) await part.toBuffer();
      body = part.fields;
    }
  } catch (cause) {
    const isTooLarge = isObject(cause) && cause.statusCode === 413;
    throw isTooLarge
      ? new PayloadTooLargeException()
      : new BadRequestException('The multipart body cannot be read', { cause });
  }
  return body;
}

function fromFastify(part: Part): FormPart {
  const { fieldname: name, file, filename, mimetype, value } = part;
  if (!file || value !== undefined)
    return { name, isFile: false, isCut: part.valueTruncated, read: () => value };
  const read = async (): Promise<File> => {
    const bytes = await part.toBuffer();
    if (bytes.length < file.bytesRead) throw notKept(name, '@fastify/multipart without onFile');
    return new File([bytes], filename ?? '', { type: mimetype });
  };
  return { name, isFile: true, isCut: file.truncated, read };
}

function notKept(name: string, fix: string): Error {
  return new DefinitionError(
    `The content of the upload ${JSON.stringify(name)} was not kept. To check it as a field, use ${fix}`,
  );
}

/** The members by which body-parser and Fastify tell their errors apart. */
interface ParserError {
  type?: unknown;
  body?: unknown;
  code?: unknown;
  name?: unknown;
  statusCode?: unknown;
}

/** The JSON text that a parser's error is about. True if the error does not have it, and undefined for any other error. */
export function refusedJsonIn({
  type,
  name,
  body,
  code,
  statusCode,
}: ParserError): string | true | undefined {
  if (type === 'entity.parse.failed')
    return name === 'SyntaxError' && typeof body === 'string' ? body : undefined;
  if (code === 'FST_ERR_CTP_EMPTY_JSON_BODY') return '';
  // Fastify 4 hands on the engine's own error.
  const isRefused =
    code === 'FST_ERR_CTP_INVALID_JSON_BODY' || (name === 'SyntaxError' && statusCode === 400);
  return isRefused || undefined;
}

/** What Fastify lets one say about its parsers. Express has none of it. */
export interface ParsingServer {
  readonly initialConfig?: { onProtoPoisoning?: string; onConstructorPoisoning?: string };
  hasContentTypeParser?(type: string): boolean;
  getDefaultJsonParser?(onProto: string, onConstructor: string): unknown;
  addContentTypeParser?(type: string, options: { parseAs: 'string' }, parser: unknown): void;
}

/** Has Fastify read a media type as it reads JSON, unless the app has a parser for that. */
export function parseAsJson(server: ParsingServer, mediaType: string): void {
  if (server.hasContentTypeParser?.(mediaType) !== false) return;
  const { onProtoPoisoning = 'error', onConstructorPoisoning = 'error' } = server.initialConfig ?? {};
  const parser = server.getDefaultJsonParser!(onProtoPoisoning, onConstructorPoisoning);
  server.addContentTypeParser!(mediaType, { parseAs: 'string' }, parser);
}

const INDIFFERENT = /^((urlencoded|text|raw)Parser|corsMiddleware)$/;

interface Layer {
  readonly handle: { readonly name: string };
}

/** The middleware of Express, first to last. Express 4 throws at a look at `router`. */
function layersOf(server: { _router?: { stack?: Layer[] }; router?: { stack?: Layer[] } }): Layer[] {
  return ('lazyrouter' in server ? server._router : server.router)?.stack ?? [];
}

/** The place after the last JSON parser, and after any middleware right behind that which is known to judge no body. */
function afterJsonParser(layers: readonly Layer[]): number {
  const parser = layers.findLastIndex(({ handle }) => handle.name === 'jsonParser');
  const other = layers.findIndex(({ handle }, index) => index > parser && !INDIFFERENT.test(handle.name));
  return parser < 0 || other < 0 ? layers.length : other;
}

/** Whether an app on Express has so far given `use` anything that would see a body which its own JSON parser has read. */
export function usesAfterJsonParser(server: object): boolean {
  const layers = layersOf(server);
  return afterJsonParser(layers) < layers.length;
}

/** Has the middleware that `mount` adds to Express run right after its JSON parser. */
export async function mountAfterJsonParser(server: object, mount: () => Promise<void>): Promise<void> {
  const layers = layersOf(server);
  const [count, place] = [layers.length, afterJsonParser(layers)];
  await mount();
  layers.splice(place, 0, ...layers.splice(count));
}
