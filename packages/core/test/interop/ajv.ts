import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { toJsonSchema, type JsonSchemaOptions, type TypeSpec } from 'entt-models';

export const TARGETS = ['draft-2020-12', 'draft-07', 'openapi-3.0', 'openapi-3.1'] as const;

/** All that a Schema Object of OpenAPI 3.0 may hold, and `$defs`, which the caller moves to the components. */
const OPENAPI_KEYWORDS = (
  '$ref $defs type format enum nullable default description example deprecated readOnly discriminator allOf anyOf oneOf not items ' +
  'properties additionalProperties required pattern minimum maximum exclusiveMinimum exclusiveMaximum minLength ' +
  'maxLength minItems maxItems minProperties maxProperties multipleOf uniqueItems'
).split(' ');

/** Holds a schema to the rules of OpenAPI 3.0, and respells the few keywords that Ajv does not read in that way. */
export function fromOpenApi(schema: any): any {
  if (typeof schema !== 'object') return schema;
  const { example, discriminator, ...result } = schema;
  const keywords = Object.keys(schema);
  const faults = [
    ...keywords.filter((keyword) => !OPENAPI_KEYWORDS.includes(keyword)),
    schema.$ref && keywords.length > 1 && 'a sibling of $ref',
    schema.type === 'array' &&
      (!schema.items || Array.isArray(schema.items)) &&
      'a list without one items schema',
    schema.type === 'null' && 'the type null',
  ].filter(Boolean);
  for (const [flag, bound] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ]) {
    if (!(flag in schema)) continue;
    if (schema[flag] !== true) faults.push(`a numeric ${flag}`);
    result[flag] = schema[bound];
  }
  if (faults.length) throw new Error(`Not OpenAPI 3.0: ${faults.join(', ')}`);
  for (const key of ['items', 'additionalProperties', 'not'])
    if (key in schema) result[key] = fromOpenApi(schema[key]);
  for (const key of ['allOf', 'anyOf', 'oneOf'])
    if (key in schema) result[key] = schema[key].map(fromOpenApi);
  for (const key of ['properties', '$defs'].filter((each) => each in schema))
    result[key] = Object.fromEntries(
      Object.entries(schema[key]).map(([name, each]) => [name, fromOpenApi(each)]),
    );
  return result;
}

const settings = { ownProperties: true, strictTypes: false, strictTuples: false, code: { optimize: false } };
const [modern, classic] = [new Ajv2020(settings), new Ajv(settings)];
for (const ajv of [modern, classic]) addFormats(ajv).addFormat('idn-email', /^\S+@\S+$/);
// It only tells which option of a `oneOf` to try first.
modern.removeKeyword('discriminator').addKeyword('discriminator');

/** Ajv's validator for the schema of a type. Compiling checks the schema against its dialect's meta-schema. */
export function validatorFor(type: TypeSpec, options: JsonSchemaOptions = {}) {
  const { target = 'draft-2020-12' } = options;
  const schema = JSON.parse(JSON.stringify(toJsonSchema(type, options)));
  const validate = (/2020|3\.1/.test(target) ? modern : classic).compile(
    target === 'openapi-3.0' ? fromOpenApi(schema) : schema,
  );
  return (input: unknown) => validate(input);
}
