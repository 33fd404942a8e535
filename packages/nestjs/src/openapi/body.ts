import type { JsonSchema } from 'entt-models';
import { fileTypesIn } from '../models';
import type { EnTTPipeOptions } from '../options';
import { declared, replace } from '../peers/metadata';
import { CONSUMES, type Entry } from '../peers/swagger';
import type { App } from '../request/app';
import { JsonPatchOperation } from '../request/json-patch';
import { JSON_PATCH, MERGE_PATCH } from '../request/media-types';
import type { Binding } from '../request/read-bound';
import { isObject, type Members } from '../shared';
import type { Variant } from './components';
import type { Operation } from './operation';

const JSON_TYPE = 'application/json';
const MULTIPART = 'multipart/form-data';

/** Swagger shows one schema for all media types of a body. This carries the others through it. */
const MORE_CONTENT = 'x-more-content';

export function variantOf({ declared: { context, patch } }: { declared: EnTTPipeOptions }): Variant {
  return { io: 'input', context, patch };
}

/** Gives the entry for the parameters in a body, and names its media types, unless `@ApiConsumes` does. */
export function describeBody(
  bindings: readonly Binding[],
  operation: Operation,
  app: App | undefined,
): Entry {
  const parameters = bindings.map(({ parameter }) => parameter);
  const schemas = parameters.map((parameter) =>
    parameter.key === undefined
      ? operation.refer(parameter.type, variantOf(parameter))
      : operation.spellOut(parameter.type, variantOf(parameter)),
  );
  const { controller, handler } = operation.route;
  const written = [controller, handler].flatMap((target) => declared<string[]>(CONSUMES, target) ?? []);
  const hasFiles = parameters.some(({ type }) => fileTypesIn(type).length);
  const needsFiles = hasFiles && schemas.some((schema) => requiresFile(schema, operation));
  const mediaTypes = [
    ...(needsFiles ? [] : [JSON_TYPE]),
    ...(hasFiles ? [MULTIPART] : []),
    ...(parameters.some(({ declared }) => declared.patch) ? [MERGE_PATCH] : []),
  ];
  if (!written.length && String(mediaTypes) !== JSON_TYPE) replace(CONSUMES, mediaTypes, handler);
  const showsJsonPatch =
    bindings.some(({ takesJsonPatch }) => takesJsonPatch?.(app)) &&
    (!written.length || written.includes(JSON_PATCH));
  return {
    in: 'body',
    required: parameters.some(({ declared }) => !declared.optional),
    schema: schemas.length > 1 ? { allOf: schemas } : schemas[0]!,
    ...(showsJsonPatch && {
      [MORE_CONTENT]: { [JSON_PATCH]: { schema: operation.refer([JsonPatchOperation], { io: 'input' }) } },
    }),
  };
}

/** `open` are the schemas that lead to this one. */
function requiresFile(given: JsonSchema, operation: Operation, open: readonly JsonSchema[] = []): boolean {
  const schema = operation.resolve(given);
  if (open.includes(schema)) return false;
  const requires = (inner: JsonSchema | undefined): boolean =>
    !!inner && requiresFile(inner, operation, [...open, schema]);
  const options = (schema.anyOf ?? schema.oneOf) as JsonSchema[] | undefined;
  if (options && !schema.properties) return options.every(requires);
  const { required = [], properties = {} } = schema as {
    required?: string[];
    properties?: Record<string, JsonSchema>;
  };
  return (
    schema.format === 'binary' ||
    requires(schema.items as JsonSchema | undefined) ||
    required.some((key) => requires(properties[key]))
  );
}

interface Documented {
  readonly requestBody?: Members;
  readonly parameters?: readonly Members[];
}

/** Finishes the `content` of bodies and parameters, which cannot be said whole in Swagger's terms. */
export function withContent<T>(document: T): T {
  const { paths = {} } = document as { paths?: Record<string, Record<string, Documented>> };
  for (const { requestBody, parameters = [] } of Object.values(paths).flatMap(
    Object.values,
  ) as Documented[]) {
    // Swagger 7 adds an empty schema, and a parameter may not have both.
    for (const parameter of parameters) if (parameter.content) delete parameter.schema;
    if (!isObject(requestBody?.[MORE_CONTENT])) continue;
    requestBody.content = { ...(requestBody.content as object), ...requestBody[MORE_CONTENT] };
    delete requestBody[MORE_CONTENT];
  }
  return document;
}
