import { describe, expect, test } from '@jest/globals';
// prettier-ignore
import {
  defineModel, Entity, EnTT, greaterThan, Integer, modelFromJson, Property, toJsonSchema, tupleOf, type JsonSchemaOptions,
} from 'entt-models';
import { TARGETS, validatorFor } from './ajv';

const schemaOf = (field: object, options?: JsonSchemaOptions) =>
  (toJsonSchema(defineModel('Holder', { value: field }), options).properties as any).value;

describe('annotations', () => {
  @Entity({ description: 'A place to deliver to' })
  class Address extends EnTT {
    @Property(String) city!: string;
  }

  test.each(TARGETS)('are in the schema for %s', (target) => {
    const field = { type: String, deprecated: true, jsonSchema: { format: 'hostname' } };
    expect(schemaOf(field, { target })).toEqual({ type: 'string', deprecated: true, format: 'hostname' });
    expect(toJsonSchema(Address, { target }).description).toBe('A place to deliver to');
  });

  test('stand apart from a reference where they would be ignored beside it', () => {
    expect(schemaOf({ type: Address, deprecated: true }, { target: 'openapi-3.0' })).toEqual({
      deprecated: true,
      allOf: [{ $ref: '#/$defs/Address' }],
    });
  });

  test('describe one class, and not its subclasses', () => {
    expect(toJsonSchema(class Depot extends Address {})).not.toHaveProperty('description');
    expect(toJsonSchema(modelFromJson({ name: 'A', description: 'B', fields: {} })).description).toBe('B');
  });
});

describe('the keywords that a field gives', () => {
  test('describe a mapped field, and win over those that are derived', () => {
    expect(schemaOf({ type: Number, deserialize: Number, jsonSchema: { type: 'string' } })).toEqual({
      type: 'string',
    });
    expect(schemaOf({ type: Integer, default: 1, jsonSchema: { default: 2 } }).default).toBe(2);
  });

  test.each(TARGETS)('are translated for %s, and leave null allowed', (target) => {
    const jsonSchema = { type: 'integer', exclusiveMinimum: 0, const: 2 };
    const fits = validatorFor(defineModel('A', { value: { type: Number, nullable: true, jsonSchema } }), {
      target,
    });
    expect([2, null, 3].map((value) => fits({ value }))).toEqual([true, true, false]);
  });

  test('are copied', () => {
    const jsonSchema = { examples: ['a'] };
    schemaOf({ type: String, jsonSchema }).examples.push('b');
    expect(jsonSchema.examples).toEqual(['a']);
  });

  test('may be false, which leaves the field out and still lets it be sent', () => {
    const props = { name: String, trace: { type: String, jsonSchema: false } } as const;
    const Strict = defineModel('Strict', props, { unknownKeys: 'reject' });
    expect(JSON.stringify(toJsonSchema(Strict))).not.toContain('trace');
    expect(validatorFor(Strict)({ name: 'a', trace: 'b' })).toBe(true);
  });
});

describe('for client generators', () => {
  test.each(['openapi-3.0', 'openapi-3.1'] as const)('an Object has any keys in %s', (target) => {
    expect(toJsonSchema(Object, { target })).toEqual({ type: 'object', additionalProperties: true });
  });

  test.each([{ readOnly: true }, { set: false }])(
    'a field with %j is read-only in a patch alone',
    (options) => {
      expect(schemaOf({ type: String, ...options }, { patch: true })).toEqual({
        type: 'string',
        readOnly: true,
      });
      expect(schemaOf({ type: String, ...options })).toEqual({ type: 'string' });
    },
  );

  test('OpenAPI 3.1 has the keywords of draft 2020-12, and the one usual form of a value', () => {
    const Model = defineModel('Model', {
      at: { type: Date, nullable: true },
      weight: { type: Number, rules: greaterThan(0), example: 2 },
      pair: tupleOf(String, Integer),
    });
    const schema = toJsonSchema(Model, { target: 'openapi-3.1' });
    expect(schema).not.toHaveProperty('$schema');
    expect(schema.properties).toEqual({
      at: { anyOf: [{ type: 'string', format: 'date-time' }, { type: 'null' }] },
      weight: { type: 'number', exclusiveMinimum: 0, examples: [2] },
      pair: expect.objectContaining({ prefixItems: [{ type: 'string' }, { type: 'integer' }] }),
    });
  });
});
