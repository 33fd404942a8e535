import { describe, expect, test } from '@jest/globals';
import { defineModel, fromJsonSchema, noneOf, toJsonSchema } from 'entt-models';
import { TARGETS, validatorFor } from '../interop/ajv';

describe('toJsonSchema of a type from a schema', () => {
  const tree = (leaf: string) =>
    fromJsonSchema({
      $id: 'https://example.com/tree',
      $ref: '#/$defs/Tree',
      $defs: { Tree: { anyOf: [{ type: leaf }, { type: 'array', items: { $ref: 'tree' } }] } },
    });

  test.each(TARGETS)('keeps the definitions of two fields apart in %s', (target) => {
    const isValid = validatorFor(defineModel('Wood', { a: tree('string'), b: tree('number') }), { target });
    expect([isValid({ a: [['x']], b: [[1]] }), isValid({ a: [[1]], b: 1 })]).toEqual([true, false]);
    expect([[['x']], [[1]]].map(validatorFor(tree('string'), { target }))).toEqual([true, false]);
  });

  test('has the rules of the field too', () => {
    const type = fromJsonSchema({ type: 'string' });
    const isValid = validatorFor(defineModel('Box', { value: { type, rules: [noneOf(['a'])] } }));
    expect(['a', 'b', 1, null].map((value) => isValid({ value }))).toEqual([false, true, false, false]);
  });

  test('keeps the standard notes, and no format that is not checked', () => {
    const type = fromJsonSchema({ title: 'Day', default: 'a', format: 'date', 'x-a': 1 }, { formats: false });
    expect(toJsonSchema(type, { target: 'openapi-3.1' })).toEqual({ title: 'Day', default: 'a' });
  });

  test('leaves out what a target cannot say, and what depends on that', () => {
    const closed = { patternProperties: { '^a': {} }, additionalProperties: false };
    const type = fromJsonSchema({
      minProperties: 1,
      ...closed,
      not: closed,
      oneOf: [closed, { minItems: 1 }],
    });
    expect(toJsonSchema(type, { target: 'openapi-3.0' })).toEqual({
      minProperties: 1,
      anyOf: [{}, { minItems: 1 }],
    });
  });
});
