import { describe, expect, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import * as entt from 'entt-models';
import { defineModel, fromJsonSchema, parse, serialize } from 'entt-models';
import { messages as german } from '../../src/locales/de';
import { brief, codesFrom, issuesFrom, refusalOf } from '../support/issues';

const codes = (schema: object | boolean, input: unknown) => codesFrom(fromJsonSchema(schema), input);
const words = (schema: object, input: unknown) =>
  issuesFrom(fromJsonSchema(schema), input).map(({ path, message }) => `${path.join('.')}: ${message}`);

const Limits = fromJsonSchema<{ low: number; high?: number }>({
  type: 'object',
  properties: { low: { type: 'integer', minimum: 0 }, high: { type: 'integer' } },
  required: ['low'],
  additionalProperties: false,
});
const Sensor = defineModel('Sensor', { limits: { type: Limits, alias: 'range' } });

describe('a value of a JSON Schema', () => {
  test('is a copy of the input, with the stated type', () => {
    const input = { low: 1 };
    const value = parse(Limits, input);
    expect(value).toEqual(input);
    expect(value).not.toBe(input);
    expectTypeOf(value).toEqualTypeOf<{ low: number; high?: number }>();
    expectTypeOf(parse(fromJsonSchema({}), 1)).toBeUnknown();
  });

  test('gets no default', () => {
    expect(parse(fromJsonSchema({ properties: { a: { default: 1 } } }), {})).toEqual({});
  });

  test('is only what JSON can carry', () => {
    const odd = [new Date(), NaN, 1n, new Map(), () => {}, Sensor.parse({ range: { low: 1 } }), undefined];
    expect(codes(true, odd)).toEqual([...[0, 1, 2, 3, 4, 5].map((at) => `${at}: wrongType`), '6: required']);
    expect(codes({ required: ['a'] }, { a: undefined })).toEqual(['a: required']);
  });

  test('has __proto__ and constructor as data', () => {
    const type = fromJsonSchema(
      JSON.parse('{"properties":{"__proto__":{"required":["a"]}},"required":["constructor"]}'),
    );
    expect(codesFrom(type, JSON.parse('{"__proto__":{}}'))).toEqual([
      'constructor: required',
      '__proto__.a: required',
    ]);
    const text = '{"__proto__":{"a":1},"constructor":1}';
    for (const source of ['json', 'query'] as const)
      expect(JSON.stringify(parse(type, JSON.parse(text), { source }))).toBe(text);
  });

  test('goes by the limits of the call', () => {
    const Nest = fromJsonSchema({ type: 'array', items: { $ref: '#' } });
    const cycle: unknown[] = [];
    cycle.push(cycle);
    expect(issuesFrom(Nest, cycle)).toMatchObject([{ code: 'tooDeep' }]);
    expect(codesFrom(Nest, [[[]]], { limits: { depth: 2 } })).toEqual(['0.0: tooDeep']);
    expect(codesFrom(Nest, [1, 2, 3], { limits: { issues: 1 } })).toEqual([
      '0: wrongType',
      ': tooManyIssues',
    ]);
  });

  test('is too deep, and nothing worse, where the longest chains use up the stack', () => {
    let schema: object = { additionalProperties: { $ref: '#' } };
    for (let level = 0; level < 62; level++) schema = { dependentSchemas: { a: schema } };
    const nested = (depth: number): unknown => (depth ? { a: nested(depth - 1) } : 1);
    expect(codes(schema, nested(8))).toEqual([]);
    expect(() => codes(schema, nested(64))).not.toThrow();
    expect(codes(schema, nested(250))).toEqual([': tooDeep']);
  });

  test.each(['allOf', 'anyOf', 'oneOf'])(
    'is judged once by a schema that %s reaches in many ways',
    (keyword) => {
      let runs = 0;
      const formats = { never: () => (runs++, false) };
      const twice = { properties: { a: { $ref: '#' } } };
      const type = fromJsonSchema({ format: 'never', [keyword]: [twice, { ...twice }] }, { formats });
      const input = Array.from({ length: 60 }).reduce((a) => ({ a }), 'text');
      expect(issuesFrom(type, input)).toHaveLength(1);
      expect(runs).toBe(1);
      expect(entt.cast([type], [input])).toEqual([input]);
    },
  );
});

describe('as a field', () => {
  test('has issues under the name of the field, in parse, create and valid', () => {
    expect(issuesFrom(Sensor, { range: { low: -1 } })).toMatchObject([
      { code: 'notGreaterThanOrEqualTo', path: ['limits', 'low'], wirePath: ['range', 'low'] },
    ]);
    expect(brief(refusalOf(() => Sensor.create({ limits: {} as never })).issues)).toEqual([
      'limits.low: required',
    ]);
    const sensor = Sensor.parse({ range: { low: 1 } });
    sensor.limits.low = 0.5;
    expect(brief(entt.issuesOf(sensor))).toEqual(['limits.low: wrongType']);
  });

  test('keeps a bad value in a cast', () => {
    const sensor = entt.cast(Sensor, { range: { low: -1 } });
    expect([sensor.limits, sensor.valid]).toEqual([{ low: -1 }, false]);
  });

  test('is nullable if the schema allows null, and required either way', () => {
    const model = (schema: object) => defineModel('Box', { value: fromJsonSchema(schema) });
    expect(codesFrom(model({ type: ['string', 'null'] }), { value: null })).toEqual([]);
    expect(codesFrom(model({ type: 'string' }), { value: null })).toEqual(['value: cantBeNull']);
    expect(codesFrom(model({}), {})).toEqual(['value: required']);
  });

  test('is changed only as a whole', () => {
    const sensor = Sensor.parse({ range: { low: 1, high: 2 } });
    const refused = (edit: () => unknown) => brief(refusalOf(edit).issues);
    expect(refused(() => entt.patch(sensor, { range: { high: 3 } }))).toEqual(['limits.low: required']);
    expect(refused(() => entt.parsePatch(Sensor, { range: { high: 3 } }))).toEqual(['limits.low: required']);
    expect(refused(() => entt.applyDiff(sensor, [{ op: 'remove', path: '/range/low' }]))).toEqual([
      'limits.low: required',
    ]);
    expect(() => entt.patch(sensor, { range: { low: 0 } }, { records: 'merge' })).toThrow(
      'cannot be merged by key',
    );
    expect(sensor.limits).toEqual({ low: 1, high: 2 });
    entt.patch(sensor, { range: { low: 5 } });
    expect(serialize(sensor)).toEqual({ range: { low: 5 } });
  });

  test('writes a model that was assigned to it without its hidden fields', () => {
    const User = defineModel('User', { password: { type: String, serialize: false } });
    const sensor = Object.assign(Sensor.parse({ range: { low: 1 } }), {
      limits: User.parse({ password: 'a' }),
    });
    expect(JSON.stringify(sensor)).toBe('{"range":{}}');
  });

  test('leaves the values of other options of a union to those', () => {
    const Mixed = defineModel('Mixed', { items: [entt.unionOf(Limits, entt.recordOf(entt.timestamp('s')))] });
    const wire = { items: [{ low: 1 }, { since: 7 }] };
    expect(serialize(Mixed.parse(wire))).toEqual(wire);
  });
});

describe('issues', () => {
  test.each<[object, unknown, any, ...entt.RuleSpec[]]>([
    [{ type: 'integer' }, 0.5, entt.Integer],
    [{ type: ['string', 'number'] }, true, entt.unionOf(String, Number)],
    [{ type: 'string', enum: ['a', 'b'] }, 1, entt.enumOf(['a', 'b'])],
    [{ minLength: 2 }, '🐛', String, entt.minLength(2)],
    [{ maxItems: 0 }, [1], [Number], entt.maxLength(0)],
    [{ exclusiveMaximum: 1 }, 1, Number, entt.lessThan(1)],
    [{ multipleOf: 0.01 }, 0.075, Number, entt.multipleOf(0.01)],
    [{ uniqueItems: true }, [{ a: 0 }, { a: -0 }], [Object], entt.unique()],
    [{ format: 'uuid' }, 'a', String, entt.uuid()],
  ])('of %j are those of the built-in type or rule', (schema, value, type, ...rules) => {
    const issues = issuesFrom(fromJsonSchema(schema), value);
    expect(issues).toHaveLength(1);
    expect(issues).toEqual(entt.check(value, type, ...rules));
  });

  test.each<[object, unknown, string]>([
    [{ additionalProperties: false }, { a: 1 }, 'a: unknownKey'],
    [{ allOf: [{ properties: { a: {} } }], unevaluatedProperties: false }, { a: 1, b: 1 }, 'b: unknownKey'],
    [{ propertyNames: { maxLength: 1 } }, { ab: 1 }, 'ab: invalidKey'],
    [{ dependencies: { a: ['b'] } }, { a: 1 }, 'b: required'],
    [{ items: [true], additionalItems: false }, [1, 2], '1: forbidden'],
    [{ contains: { const: 1 } }, [2], ': notContains'],
    [{ not: { const: 1 } }, 1, ': contains'],
    [{ oneOf: [true, true] }, 1, ': unknownSubtype'],
    [{ allOf: [{ required: ['a'] }, { required: ['a'] }] }, {}, 'a: required'],
  ])('of %j have a code that catalogues translate', (schema, value, expected) => {
    const type = fromJsonSchema(schema);
    expect(codesFrom(type, value)).toEqual([expected]);
    expect(issuesFrom(type, value, { messages: german })[0].message).not.toBe(
      issuesFrom(type, value)[0].message,
    );
  });

  describe('of options', () => {
    const option = (method: string, ...required: string[]) => ({
      type: 'object',
      properties: { method: { const: method } },
      required,
    });
    const payment = {
      oneOf: [option('card', 'number', 'expiry'), option('cash'), { type: 'string', minLength: 2 }],
    };

    test('are those of the option with the right type or tag', () => {
      expect(codes(payment, 'a')).toEqual([': isTooShort']);
      expect(codes(payment, { method: 'card' })).toEqual(['number: required', 'expiry: required']);
    });

    test('list the types or the tags, if none is right', () => {
      expect(words(payment, 1)).toEqual([': must be an object or a string']);
      expect(words(payment, { method: 'gold' })).toEqual(['method: must be "card" or "cash"']);
    });

    test('are those of the option with the fewest faults, unless that is a tie', () => {
      expect(codes({ anyOf: [{ required: ['a', 'b'] }, { required: ['c'] }] }, {})).toEqual(['c: required']);
      expect(codes({ anyOf: [{ required: ['a'] }, { required: ['c'] }] }, {})).toEqual([': unknownSubtype']);
    });
  });
});

describe.each(['query', 'form'] as const)('text in a %s', (source) => {
  const read = (schema: object, text: string) =>
    parse(fromJsonSchema({ properties: { a: schema } }), new URLSearchParams(text), { source });
  const integers = { type: 'array', items: { type: 'integer' } };

  test.each<[object, string, unknown]>([
    [{ type: 'number' }, 'a=1.5', 1.5],
    [{ type: 'boolean' }, 'a=on', true],
    [{ type: 'string' }, 'a=1', '1'],
    [{}, 'a=1', '1'],
    [{ enum: ['all', 10] }, 'a=10', 10],
    [{ type: 'integer' }, 'a=', undefined],
    [integers, 'a=1', [1]],
    [integers, 'a=1&a=2', [1, 2]],
    [integers, 'a[1]=2&a[0]=1', [1, 2]],
    [{ type: 'array', items: { additionalProperties: integers } }, 'a[b]=1', [{ b: [1] }]],
    [{ allOf: [{ unevaluatedProperties: { type: 'number' } }] }, 'a[b]=1', { b: 1 }],
    [{ anyOf: [{ type: 'integer', minimum: 5 }, { type: 'string' }] }, 'a=7', 7],
    [{ anyOf: [{ type: 'integer', minimum: 5 }, { type: 'string' }] }, 'a=3', '3'],
  ])('is read as %j asks: %s', (schema, text, expected) => {
    expect(read(schema, text)).toEqual({ a: expected });
  });

  test.each<[object, string, string]>([
    [{ type: 'integer', minimum: 5 }, 'a=3', 'a: notGreaterThanOrEqualTo'],
    [{ type: 'integer' }, 'a=9007199254740993', 'a: wrongType'],
    [{ type: 'integer' }, 'a=1&a=2', 'a: wrongType'],
    [{ type: 'array', items: { $ref: '#/properties/a' } }, 'a=1', 'a.0: wrongType'],
  ])('is then judged by %j: %s', (schema, text, expected) => {
    expect(brief(refusalOf(() => read(schema, text)).issues)).toEqual([expected]);
  });
});
