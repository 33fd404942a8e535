// Random schemas, and values from so small a world that many of them fit.
import fc from 'fast-check';

const KEYS = ['a', 'b', 'a_b', 'kind', 'errors'];
const key = fc.constantFrom(...KEYS);
const keys = fc.uniqueArray(key, { maxLength: 2 });
const scalar = fc.constantFrom<unknown>(
  '',
  'a',
  'ab',
  '😀',
  '2027-01-05',
  0,
  1,
  2,
  1.5,
  -1,
  true,
  false,
  null,
);
const small = fc.integer({ min: 0, max: 2 });
const plain = { noNullPrototype: true };
const some = (model: Record<string, fc.Arbitrary<unknown>>) =>
  fc.record(model, { requiredKeys: [], ...plain });
const rarely = <T>(arbitrary: fc.Arbitrary<T>) =>
  fc.oneof({ weight: 4, arbitrary: fc.constant({}) }, arbitrary);
const merged = (...parts: fc.Arbitrary<object>[]) =>
  fc.tuple(...parts).map((all) => Object.assign({}, ...all));
const typed = (type: string) => fc.constantFrom({ type }, { type }, { type }, { type: [type, 'null'] });
const one = (model: Record<string, fc.Arbitrary<unknown>>) =>
  fc.oneof(...Object.entries(model).map(([name, value]) => value.map((drawn) => ({ [name]: drawn }))));

const leaf = fc.oneof(
  merged(typed('string'), rarely(some({ minLength: small, maxLength: small, pattern: fc.constant('^a') }))),
  merged(typed('string'), some({ format: fc.constantFrom('date', 'uri-reference') })),
  merged(
    fc.oneof(typed('integer'), typed('number')),
    rarely(some({ minimum: small, exclusiveMaximum: small, multipleOf: fc.constant(2) })),
  ),
  merged(
    one({ enum: fc.uniqueArray(scalar, { minLength: 1, maxLength: 3 }), const: scalar }),
    rarely(typed('string')),
  ),
  fc.constantFrom<unknown>(
    {},
    true,
    false,
    { type: 'boolean' },
    { type: 'null' },
    { type: ['string', 'integer'], minLength: 1 },
    { minimum: 1 },
  ),
);

/** `Base` never leads to `Node` for the same value, which would be a loop. */
const reference = (...names: string[]) =>
  fc.constantFrom(...names.map((name) => ({ $ref: `#/$defs/${name}` })));

function part(depth: number): fc.Arbitrary<unknown> {
  return depth
    ? fc.oneof(leaf, leaf, reference('Base', 'Node'), whole(depth - 1, true))
    : fc.oneof(leaf, leaf, reference('Base', 'Node'));
}

function fields(depth: number) {
  const inner = part(depth);
  return merged(
    fc.record({ properties: fc.dictionary(key, inner, { maxKeys: 3, ...plain }), required: keys }, plain),
    rarely(one({ additionalProperties: fc.oneof(fc.boolean(), inner) })),
    rarely(
      one({
        minProperties: small,
        dependentRequired: fc.dictionary(key, keys, { maxKeys: 1, ...plain }),
        patternProperties: inner.map((schema) => ({ '^a': schema })),
        not: keys.map((required) => ({ type: 'object', required })),
        unevaluatedProperties: fc.constant(false),
      }),
    ),
  );
}

const whole = (depth: number, mayInherit: boolean): fc.Arbitrary<object> => {
  const inner = part(depth);
  const object = merged(typed('object'), fields(depth));
  const base = mayInherit ? reference('Base') : object;
  const several = (arbitrary: fc.Arbitrary<unknown>) => fc.array(arbitrary, { minLength: 1, maxLength: 3 });
  const combined = (options: fc.Arbitrary<unknown>) =>
    one({ allOf: options, anyOf: options, oneOf: options });
  const list = merged(
    typed('array'),
    some({ items: inner }),
    rarely(some({ minItems: small, maxItems: small })),
    // Ajv is wrong about some of these together.
    rarely(one({ uniqueItems: fc.constant(true), contains: leaf, prefixItems: several(leaf) })),
  );
  const tagged = fc.tuple(object, object).map((options) => ({
    oneOf: options.map((option, index) => ({
      ...option,
      properties: { ...option.properties, kind: { const: index } },
      required: ['kind'],
    })),
  }));
  return fc.oneof(
    object,
    list,
    tagged,
    fc.tuple(base, object).map((allOf) => ({ allOf })),
    combined(several(fc.oneof(leaf, object, list, base))),
    merged(
      object,
      combined(
        several(
          fc.oneof(
            fields(0),
            key.map((name) => ({ required: [name] })),
          ),
        ),
      ),
    ),
  );
};

export const schemas = fc
  .tuple(whole(1, true), whole(0, false), whole(1, true))
  .map(([root, Base, Node]) => ({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    type: 'object',
    properties: { value: root },
    required: ['value'],
    $defs: { Base, Node },
  }));

const nested = (item: fc.Arbitrary<unknown>) =>
  fc.oneof(scalar, fc.array(item, { maxLength: 2 }), {
    weight: 3,
    arbitrary: fc.dictionary(key, item, { maxKeys: 4, ...plain }),
  });

export const values = nested(fc.oneof(scalar, nested(scalar))).map((value) => ({ value }));
