import { describe, expect, test } from '@jest/globals';
import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import {
  cast,
  DefinitionError,
  fromJsonSchema,
  nullable,
  safeParse,
  toJsonSchema,
  type Type,
} from 'entt-models';
import { fromOpenApi, TARGETS } from '../interop/ajv';
import { holds } from './cases';

// Schemas and values are drawn from a few keys, numbers and texts, so that they often meet.

const among = fc.constantFrom<unknown[]>;
const key = fc.constantFrom('a', 'b', 'ab');
const keys = fc.uniqueArray(key, { maxLength: 2 });
const count = fc.nat(2);
const number = among(-1, 0, 1, 1.5, 2);
const byKey = <T>(item: fc.Arbitrary<T>, names: fc.Arbitrary<string> = key) =>
  fc.dictionary(names, item, { maxKeys: 2, noNullPrototype: true });
const simple = fc.oneof(number, among(null, true, false, '', 'a', 'ab', '1', '🐛'));
const around = (item: fc.Arbitrary<unknown>) =>
  fc.oneof(simple, fc.array(item, { maxLength: 3 }), byKey(item));
const values = fc.array(around(around(simple)), { minLength: 12, maxLength: 12 });
const typeName = among('null', 'boolean', 'integer', 'number', 'string', 'array', 'object');

type Draft = 'draft-07' | 'draft-2020-12';
type Groups = Record<string, fc.Arbitrary<unknown>>[];

/** Keywords in the groups that they come in. `part` is a schema for a part of the value, and `same` for the value. */
function groupsOf(draft: Draft, same: fc.Arbitrary<unknown>, part: fc.Arbitrary<unknown>): Groups {
  const some = (item: fc.Arbitrary<unknown>) => fc.array(item, { minLength: 1, maxLength: 3 });
  // prettier-ignore
  return [
    { type: typeName }, { type: fc.uniqueArray(typeName, { minLength: 1, maxLength: 3 }) },
    { const: around(simple) }, { enum: fc.uniqueArray(simple, { minLength: 1 }) },
    { minimum: number, exclusiveMinimum: number }, { maximum: number, exclusiveMaximum: number }, { multipleOf: among(0.5, 2) },
    { minLength: count, maxLength: count, pattern: among('^a', '^.$') },
    { minItems: count, maxItems: count, uniqueItems: fc.boolean() },
    { minProperties: count, maxProperties: count, required: keys }, { propertyNames: part },
    { properties: byKey(part), patternProperties: byKey(part, fc.constantFrom('^a', 'b$')), additionalProperties: part },
    { allOf: some(same) }, { anyOf: some(same) }, { oneOf: some(same) }, { not: same }, { if: same, then: same, else: same },
    ...(draft === 'draft-07'
      ? [{ items: fc.oneof(part, some(part)), additionalItems: part }, { contains: part }, { dependencies: byKey(fc.oneof(keys, same)) }]
      : [{ prefixItems: some(part), items: part }, { contains: part, minContains: count, maxContains: count },
         { dependentRequired: byKey(keys), dependentSchemas: byKey(same) }]),
  ] as Groups;
}

function schemas(draft: Draft, more: (part: fc.Arbitrary<unknown>) => Groups = () => []) {
  const level = (depth: number, leaf: fc.Arbitrary<unknown>): fc.Arbitrary<object> => {
    const same = depth ? fc.oneof(leaf, { weight: 4, arbitrary: level(depth - 1, leaf) }) : leaf;
    const part = fc.oneof({ weight: 5, arbitrary: same }, among({ $ref: '#' }));
    const groups = [...groupsOf(draft, same, part), ...more(part)];
    const group = fc.oneof(...groups.map((each) => fc.record(each, { requiredKeys: [] })));
    return fc.array(group, { minLength: 1, maxLength: 3 }).map((list) => {
      const schema = Object.assign({}, ...list);
      // For an empty list, Ajv's `contains` repeats its verdict on the list before.
      return 'contains' in schema && schema.minContains !== 0 ? { ...schema, minItems: 1 } : schema;
    });
  };
  const root = level(2, among(true, false, { $ref: '#/definitions/shared' }));
  return fc
    .tuple(root, level(1, fc.boolean()))
    .map(([schema, shared]) => ({ ...schema, definitions: { shared } }));
}

const unevaluated = (part: fc.Arbitrary<unknown>): Groups => [
  { unevaluatedItems: part, unevaluatedProperties: part },
];

const settings = { strict: false, allErrors: true, validateSchema: false, code: { optimize: false } };
const [classic, modern] = [new Ajv(settings), new Ajv2020(settings)];

function ajvFor(schema: object, target: string) {
  const ajv = /2020|3\.1/.test(target) ? modern : classic;
  const validate = ajv.compile(target === 'openapi-3.0' ? fromOpenApi(schema) : schema);
  ajv.removeSchema();
  return (value: unknown) => validate(value);
}

const verdicts = (type: Type, inputs: unknown[]) => inputs.map((input) => safeParse(type, input).ok);

const RUNS = Math.ceil(Number(process.env.FUZZ_CASES ?? 600) / 6);

describe.each(['draft-07', 'draft-2020-12'] as const)('a drawn schema of %s', (dialect) => {
  test('judges as Ajv does', () => {
    holds(
      fc.tuple(schemas(dialect), values),
      ([schema, inputs]) =>
        expect(verdicts(fromJsonSchema(schema, { dialect }), inputs)).toEqual(
          inputs.map(ajvFor(schema, dialect)),
        ),
      RUNS,
    );
  });

  test('is described to Ajv exactly in its own draft and in later ones, and never more narrowly', () => {
    holds(
      fc.tuple(schemas(dialect), values, fc.constantFrom(...TARGETS), fc.boolean()),
      ([schema, inputs, target, isNullable]) => {
        const own = fromJsonSchema(schema, { dialect });
        const type = isNullable ? nullable(own) : own;
        const ours = verdicts(type, inputs);
        const theirs = inputs.map(ajvFor(toJsonSchema(type, { target }), target));
        const isExact = target === dialect || /2020|3\.1/.test(target);
        expect(theirs).toEqual(isExact ? ours : ours.map((isValid, at) => isValid || theirs[at]));
      },
      RUNS,
    );
  });
});

// Ajv departs from the standard on what counts as evaluated, so these descriptions are read back in its place.
test('a drawn schema with unevaluated keywords is described exactly, or more widely in older targets', () => {
  holds(
    fc.tuple(schemas('draft-2020-12', unevaluated), values, fc.constantFrom(...TARGETS)),
    ([schema, inputs, target]) => {
      const type = fromJsonSchema(schema);
      const ours = verdicts(type, inputs);
      const again = verdicts(fromJsonSchema(toJsonSchema(type, { target }), { dialect: target }), inputs);
      expect(again).toEqual(
        /2020|3\.1/.test(target) ? ours : ours.map((isValid, at) => isValid || again[at]),
      );
    },
    RUNS,
  );
});

test('any JSON is refused as a schema, or gives a type that throws nothing', () => {
  const any = fc.constant(true);
  const names = [
    ...groupsOf('draft-07', any, any),
    ...groupsOf('draft-2020-12', any, any),
    ...unevaluated(any),
  ]
    .flatMap(Object.keys)
    .concat(
      '$ref $ref $dynamicRef $id $anchor $dynamicAnchor $defs $schema format nullable title a __proto__'.split(
        ' ',
      ),
    );
  const texts = among(
    '#',
    '#a',
    '#/$defs/a',
    '#/not',
    '#/enum/0',
    'a',
    'urn:a',
    'http://[',
    'object',
    'uri',
    '(',
  );
  const { junk } = fc.letrec<{ junk: unknown }>((tie) => ({
    junk: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(simple, texts, fc.boolean()),
      fc.array(tie('junk'), { maxLength: 2 }),
      { weight: 3, arbitrary: byKey(tie('junk'), fc.constantFrom(...names)) },
    ),
  }));
  const dialects = fc.constantFrom(undefined, ...TARGETS);
  const candidates = fc.oneof(
    fc.jsonValue(),
    { weight: 4, arbitrary: junk },
    schemas('draft-2020-12', unevaluated),
  );
  holds(fc.tuple(candidates, dialects, around(around(simple))), ([schema, dialect, input]) => {
    let type: Type;
    try {
      type = fromJsonSchema(schema as object, { dialect });
    } catch (error) {
      return expect(error).toBeInstanceOf(DefinitionError);
    }
    const result = safeParse(type, input, { source: 'query' });
    if (result.ok) expect(safeParse(type, result.value).ok).toBe(true);
    expect(cast([type], [input])).toEqual([input]);
    for (const target of TARGETS) toJsonSchema(type, { target });
  });
});
