import { Logger } from '@nestjs/common';
import { DefinitionError, type Issue } from 'entt-models';
import { attachParts, parsedBodyOf, type PlatformRequest } from '../peers/platforms';
import { remember, type Class } from '../shared';
import { changesFor, JsonPatchOperation, notForJsonPatch } from './json-patch';
import { hasContent, JSON_PATCH, mediaTypeOf, MERGE_PATCH } from './media-types';
import { Parameter, type Source, type Surroundings } from './parameter';
import { readBound, type Binding } from './read-bound';
import type { RequestScope } from './request-validator';
import { formOf, uploadsIn } from './uploads';

type Read = (request: PlatformRequest, scope: RequestScope) => unknown;

/** The parts of a request are read once, however many parameters take from them. */
const attached = new WeakMap<PlatformRequest, Promise<unknown>>();

/** Gives the function that reads a parameter out of a request's body, by the media type of that. */
export function bodyReaderOf(binding: Binding): Read {
  const { parameter } = binding;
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
    if (body === undefined && request.parts) {
      // No guard has seen these parts, so only a type with files asks for them. Its siblings have been called by the next tick.
      body = await (uploads.size
        ? remember(attached, request, () => attachParts(request))
        : Promise.resolve().then(() => attached.get(request)));
    }
    if (body === undefined && uploads.size)
      throw new DefinitionError(
        'Nothing has read this upload. Give the route a FileInterceptor or one of its relatives',
      );
    return readParsed(await formOf(request, body, uploads, !!binding.sharesFiles), 'form', request, scope);
  };

  return (request, scope) => {
    const mediaType = mediaTypeOf(request);
    if (mediaType.startsWith('multipart/')) return readMultipart(request, scope);
    const body = parsedBodyOf(request);
    if (parameter.declared.patch && body !== undefined) {
      if (mediaType === JSON_PATCH) return readOperations(binding, body, scope);
      if (mediaType === MERGE_PATCH) return readBound(binding, body, 'json', merging(scope), scope.app);
    }
    return readParsed(
      body,
      mediaType === 'application/x-www-form-urlencoded' ? 'form' : 'json',
      request,
      scope,
    );
  };
}

function merging(scope: RequestScope): Surroundings {
  return {
    options: { ...scope.options, records: 'merge' },
    exceptionFor: (issues) => scope.exceptionFor(issues),
  };
}

/** A client that has sent a body should not be told only that one is required. */
function explaining(request: PlatformRequest, scope: RequestScope): Surroundings {
  if (!hasContent(request)) return scope;
  const cause = `this route reads no body of type ${mediaTypeOf(request) || 'none'}`;
  const explain = (issue: Issue): Issue => ({ ...issue, message: `${issue.message} (${cause})` });
  return { options: scope.options, exceptionFor: (issues) => scope.exceptionFor(issues.map(explain)) };
}

const HOW_TO_TAKE =
  'A JSON Patch was refused. To take one, give the handler a @Validator(). Beside a guard, an interceptor or a middleware, ' +
  'give its pipe jsonPatch: true too, once you are sure that none of them judges a body by its keys.';

const explained = new WeakSet<Parameter>();

async function readOperations(
  { parameter, takesJsonPatch }: Binding,
  list: unknown,
  scope: RequestScope,
): Promise<object> {
  if (!takesJsonPatch?.(scope.app)) {
    if (parameter.declared.jsonPatch === undefined && !explained.has(parameter))
      new Logger('EnTT').warn(HOW_TO_TAKE);
    explained.add(parameter);
    throw notForJsonPatch();
  }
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
