import { Ajv, type SchemaObject } from 'ajv';
import formats from 'ajv-formats';
import type { Parser } from '../contract.ts';

// No `removeAdditional`: it edits the input, which no contender may do.
export const ajv = new Ajv({ allErrors: true, allowUnionTypes: true });
formats.default(ajv, ['date-time', 'email']);

export const text: SchemaObject = { type: 'string' };
export const filledText: SchemaObject = { type: 'string', minLength: 1 };
export const number: SchemaObject = { type: 'number' };
export const integer: SchemaObject = { type: 'integer' };
export const boolean: SchemaObject = { type: 'boolean' };
export const date: SchemaObject = { type: 'string', format: 'date-time' };

export const list = (items: SchemaObject): SchemaObject => ({ type: 'array', items });
export const nullable = (schema: SchemaObject): SchemaObject => ({
  ...schema,
  type: [schema.type, 'null'].flat(),
});

export function object(
  required: Record<string, SchemaObject>,
  optional: Record<string, SchemaObject> = {},
): SchemaObject {
  return { type: 'object', properties: { ...required, ...optional }, required: Object.keys(required) };
}

export function parser(schema: SchemaObject): Parser {
  const validate = ajv.compile(schema);
  return (input) => {
    if (!validate(input)) throw new TypeError(ajv.errorsText(validate.errors));
    return input;
  };
}
