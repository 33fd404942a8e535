import { misuse } from '../issues/errors';
import { isPlain, toList } from '../shared/objects';
import type { JsonSchema } from '../types/type';
import { addKeywords, besideNull } from './describe';

type Rewrite = (schema: JsonSchema) => JsonSchema;

/** Derives another dialect from a draft 2020-12 document. */
export function toDialect(document: JsonSchema, target: string): JsonSchema {
  if (target === 'draft-2020-12')
    return { $schema: 'https://json-schema.org/draft/2020-12/schema', ...document };
  if (target === 'draft-07')
    return { $schema: 'http://json-schema.org/draft-07/schema#', ...rewriteAll(document, toDraft7) };
  if (target === 'openapi-3.0') return rewriteAll(document, toOpenApi);
  if (target === 'openapi-3.1') return document;
  return misuse(`target must be 'draft-2020-12', 'draft-07', 'openapi-3.0' or 'openapi-3.1'`);
}

/** Rewrites every schema in a document, from the leaves up. Keywords that hold data are left alone. */
function rewriteAll(schema: JsonSchema, rewrite: Rewrite): JsonSchema {
  const inner = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(inner) : isPlain(value) ? rewriteAll(value, rewrite) : value;
  const entries = Object.entries(schema).map(([keyword, value]) => {
    if (keyword === 'properties' || keyword === '$defs') {
      return [
        keyword,
        Object.fromEntries(Object.entries(value as JsonSchema).map(([key, each]) => [key, inner(each)])),
      ];
    }
    return [
      keyword,
      /^(items|prefixItems|additionalProperties|not|(all|any|one)Of)$/.test(keyword) ? inner(value) : value,
    ];
  });
  return rewrite(Object.fromEntries(entries) as JsonSchema);
}

/** In older dialects, a `$ref` silences the keywords beside it. */
function isolateRef({ $ref, ...rest }: JsonSchema): JsonSchema {
  if (!$ref) return rest;
  return Object.keys(rest).length ? { ...rest, allOf: [{ $ref }, ...toList(rest.allOf)] } : { $ref };
}

function toDraft7({ prefixItems, ...rest }: JsonSchema): JsonSchema {
  return isolateRef(
    prefixItems
      ? { ...rest, items: prefixItems, ...('items' in rest && { additionalItems: rest.items }) }
      : rest,
  );
}

function toOpenApi({ prefixItems, examples, const: only, ...schema }: JsonSchema): JsonSchema {
  for (const keyword in schema) if (/^(content[EMS]|propertyNames)/.test(keyword)) delete schema[keyword];
  if (only !== undefined) schema.enum = [only];
  if (prefixItems) schema.items = { anyOf: [prefixItems, schema.items ?? []].flat() };
  if (schema.type === 'array') schema.items ??= {};
  if (examples) schema.example = (examples as unknown[])[0];
  for (const bound of ['minimum', 'maximum']) {
    const exclusive = `exclusiveM${bound.slice(1)}`;
    const limit = schema[exclusive];
    if (typeof limit !== 'number') continue;
    delete schema[exclusive];
    addKeywords(schema, { [bound]: limit, [exclusive]: true });
  }
  const { anyOf, ...rest } = schema;
  const other = besideNull(schema);
  return other ? { ...orNull(other), ...rest } : isolateRef(schema);
}

/** OpenAPI 3.0 has no null type. Its `nullable` widens the `type` beside it, and no other keyword or schema. */
function orNull(schema: JsonSchema): JsonSchema {
  const { type, enum: values, anyOf, ...rest } = schema;
  if (type && !anyOf && !['allOf', 'oneOf', 'not'].some((keyword) => keyword in rest))
    return {
      ...schema,
      nullable: true,
      ...(!!values && { enum: [...new Set([...(values as unknown[]), null])] }),
    };
  const options = anyOf && Object.keys(schema).length === 1 ? (anyOf as unknown[]) : [schema];
  return { anyOf: [...options, { type: 'object', nullable: true, enum: [null] }] };
}
