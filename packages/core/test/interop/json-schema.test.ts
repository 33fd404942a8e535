import { describe, expect, test } from '@jest/globals';
// prettier-ignore
import {
  before, codec, defineModel, each, email, Entity, EnTT, enumOf, equalTo, forbidden, greaterThan, Integer, integer, length, lessThan,
  mapOf, max, maxLength, min, minLength, noneOf, notNull, nullable, oneOf, parsePatch, pattern, present, Property, safeParse, serialize, toJsonSchema,
  identifier, setOf, uuid, tupleOf, unionOf, Unknown, url, Validate, when, type JsonSchemaOptions, type TypeSpec,
} from 'entt-models';
import { Customer, Line, Order } from '../support/order';
import { TARGETS, validatorFor } from './ajv';

const holding = (prop: any) => defineModel('Model', { a: prop }) as any;
const propertyOf = (prop: any, options?: JsonSchemaOptions) =>
  (toJsonSchema(holding(prop), options) as any).properties.a;
const UUID = '123e4567-e89b-12d3-a456-426614174000';
const openApi = { target: 'openapi-3.0' } as const;

test('the input schema says what parse reads', () => {
  expect(toJsonSchema(Order)).toEqual({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    type: 'object',
    properties: {
      id: { type: 'integer' },
      created_at: {
        anyOf: [
          { type: 'string', format: 'date-time' },
          { type: 'string', format: 'date' },
        ],
      },
      customer: { $ref: '#/$defs/Customer' },
      lines: { type: 'array', items: { $ref: '#/$defs/Line' }, default: [] },
    },
    required: ['id', 'created_at', 'customer'],
    $defs: {
      Customer: {
        type: 'object',
        properties: {
          name: { type: 'string', minLength: 1 },
          email: { type: 'string', format: 'email', maxLength: 254 },
          password: { type: 'string' },
        },
        required: ['name'],
      },
      Line: {
        type: 'object',
        properties: { quantity: { type: 'integer', minimum: 1, default: 1 }, price: { type: 'number' } },
        required: ['price'],
      },
    },
  });
});

test('the output schema says what serialize writes', () => {
  const schema: any = toJsonSchema(Order, { io: 'output' });
  expect(schema.required).toEqual(['id', 'createdAt', 'customer', 'lines', 'total']);
  expect(Object.keys(schema.$defs.Customer.properties)).toEqual(['name', 'email']);
});

describe.each(TARGETS)('in %s, Ajv and safeParse agree on', (target) => {
  const Cat = defineModel('Cat', { kind: { type: enumOf(['cat']), default: 'cat' } });
  const Dog = defineModel('Dog', { kind: enumOf(['dog']) });

  // prettier-ignore
  test.each<[string, object, unknown[], unknown[]]>([
    ['two rules with one keyword', { type: String, rules: [minLength(1), length(2), pattern(/a/), pattern(/b/)] }, ['ab'], ['a', 'aa', 'abc']],
    ['an open bound beside a closed one', { type: Number, rules: [min(2), greaterThan(1), lessThan(5), max(9), integer()] }, [2, 4], [1, 2.5, 5]],
    ['rules on each option of a union', { type: unionOf(String, [Number]), rules: minLength(2) }, ['ab', [1, 2]], ['a', [1]]],
    ['each, nested', { type: mapOf([nullable(Number)]), rules: each(each(notNull(), min(1))) }, [{ k: [1] }], [{ k: [0] }, { k: [null] }]],
    ['a Set', { type: setOf(Number), rules: [present(), each(min(1))] }, [[1, 1]], [[], [0]]],
    ['the keys of a Map', { type: mapOf(Number), rules: [present(), maxLength(1)] }, [{ a: 1 }], [{}, { a: 1, b: 1 }]],
    ['blank text', { type: String, rules: present() }, [' a'], ['', ' \n']],
    ['a UUID', { type: String, rules: uuid() }, [UUID], ['a', `urn:uuid:${UUID}`]],
    ['an identifier', { type: String, rules: identifier() }, ['größe'], ['', '1a', 'a-b', 'class']],
    ['a boolean that must be true', { type: Boolean, rules: equalTo(true) }, [true], [false]],
    ['choices that JSON cannot carry', { type: String, rules: oneOf(['a', NaN, 2n ** 64n]) }, ['a'], [`${2n ** 64n}`]],
    ['each on a tuple', { type: tupleOf(Number, Number), rules: each(min(1)) }, [[1, 1]], [[1, 0], [1]]],
    ['each on one value or a list', { type: unionOf(String, [String]), rules: each(email()) }, ['a@b.c', ['a@b.c']], ['a', ['a']]],
    ['present on a nullable, optional field', { type: [String], nullable: true, optional: true, rules: present() }, [['a']], [null, undefined, []]],
    ['a nullable model', { type: Line, nullable: true }, [null, { price: 1 }], [{}, 5]],
    ['a nullable enumeration with rules', { type: enumOf(['a', 'b', 'c']), nullable: true, rules: [oneOf(['a', 'b']), noneOf(['b'])] }, [null, 'a'], ['b', 'c']],
    ['a nullable union', { type: unionOf(Number, Boolean), nullable: true }, [null, 1, true], ['a', {}]],
    ['a forbidden date', { type: Date, optional: true, nullable: true, rules: forbidden() }, [undefined, null], ['2027-01-05T10:00:00Z']],
    ['choices for any value', { type: Unknown, rules: oneOf(['a', 1]) }, ['a', 1, null], ['b', []]],
    ['a default that breaks its own rule', { type: String, default: '', rules: minLength(1) }, ['a'], [undefined]],
    ['a tag with a default, beside a scalar', { type: unionOf(Cat, Dog, Number) }, [1, { kind: 'cat' }, { kind: 'dog' }], [{}, { kind: 'cow' }]],
  ])('%s', (_, prop, good, bad) => {
    const Model = holding(prop);
    const validate = validatorFor(Model, { target });
    const verdicts = (values: unknown[]) => values.map((a) => (a === undefined ? {} : { a })).map((input) => [validate(input), safeParse(Model, input).ok]);
    expect(verdicts(good)).toEqual(good.map(() => [true, true]));
    expect(verdicts(bad)).toEqual(bad.map(() => [false, false]));
  });

  test('a required field with several places', () => {
    const Model = holding({ type: String, from: ['name', 'user.name'] });
    const inputs = [
      { name: 'a' },
      { user: { name: 'a' } },
      { name: 'a', user: null },
      { user: {} },
      { user: 5 },
      { name: 5 },
    ];
    const expected = [true, true, true, false, false, false];
    expect([
      inputs.map(validatorFor(Model, { target })),
      inputs.map((input) => safeParse(Model, input).ok),
    ]).toEqual([expected, expected]);
  });

  test('a patch', () => {
    const inputs = [
      {},
      { customer: { email: null } },
      { lines: [{ price: 1 }] },
      { customer: { name: null } },
      { lines: [{}] },
      { id: 'a' },
    ];
    expect(inputs.map(validatorFor(Order, { target, patch: true }))).toEqual([
      true,
      true,
      true,
      false,
      false,
      false,
    ]);
    for (const input of inputs.slice(0, 3)) expect(() => parsePatch(Order, input)).not.toThrow();
    for (const input of inputs.slice(3)) expect(() => parsePatch(Order, input)).toThrow('Invalid Order');
  });
});

describe('what JSON Schema cannot say is left out, never guessed at', () => {
  const upper = codec({
    name: 'code',
    wire: String,
    is: Array.isArray,
    decode: (text) => text.split(','),
    encode: String,
  });

  test.each<[string, TypeSpec, any]>([
    ['a function', String, () => false],
    ['when', String, when(() => true, minLength(1))],
    ['a pattern with a flag', String, pattern(/a/i)],
    ['a pattern that is no Unicode pattern', String, pattern(new RegExp('\\-'))],
    ['a part of a text', String, oneOf('abc')],
    ['a date', Date, before(new Date(0))],
    ['a bigint', BigInt, equalTo(5)],
    ['an infinite bound', Number, max(Infinity)],
    ['the decoded value of a codec', [upper], each(maxLength(1))],
  ])('%s', (_, type, rules) => {
    expect(propertyOf({ type, rules })).toEqual(propertyOf({ type }));
  });

  test('the input of a set hook or a mapping', () => {
    const prop = { type: String, rules: maxLength(1) };
    expect(propertyOf({ ...prop, set: (text: string) => text.trim() })).toEqual({ type: 'string' });
    expect(propertyOf({ ...prop, deserialize: String })).toEqual({});
    expect(propertyOf({ ...prop, deserialize: String }, { io: 'output' })).toEqual({
      type: 'string',
      maxLength: 1,
    });
  });

  test('the schemes and hosts of a URL', () => {
    expect(propertyOf({ type: String, rules: url() })).toEqual({ type: 'string', format: 'uri' });
  });
});

test('typeof becomes a type', () => {
  class Legacy extends EnTT {
    @Validate({ type: 'number' }) size: any;
    @Validate({ type: 'object' }) listOrObject: any = null;
  }
  expect(toJsonSchema(Legacy)).not.toHaveProperty('properties.listOrObject.anyOf');
  expect(toJsonSchema(Legacy)).toMatchObject({
    properties: { size: { type: 'number' } },
    required: ['size'],
  });
});

describe('a default', () => {
  let counter = 0;

  test('is shown as input spells it', () => {
    expect(propertyOf({ type: BigInt, default: 5n }).default).toBe('5');
    expect(propertyOf({ type: String, nullable: true, default: null }).default).toBeNull();
  });

  test.each([
    ['it differs by instance', { type: Number, default: () => counter++ }],
    ['it is the time', { type: Date, default: () => new Date() }],
    ['its field is hidden', { type: String, default: 'secret', serialize: false }],
  ])('is not shown if %s', (_, prop) => {
    expect(propertyOf(prop)).not.toHaveProperty('default');
  });
});

describe('definitions', () => {
  test('a model may hold itself', () => {
    class Tree extends EnTT {
      @Property([() => Tree]) children!: Tree[];
    }
    const tree = {
      type: 'object',
      properties: { children: { type: 'array', items: { $ref: '#/$defs/Tree' } } },
      required: ['children'],
    };
    expect(toJsonSchema(Tree, openApi)).toEqual({ ...tree, $defs: { Tree: tree } });
  });

  test('a type may be made of itself', () => {
    const Nested: TypeSpec = unionOf(Number, [() => Nested]);
    expect(
      [
        [1, [[2]]],
        [1, [['a']]],
      ].map(validatorFor(Nested)),
    ).toEqual([true, false]);
  });

  test('two classes of one name get one each, under names that a $ref can carry', () => {
    const [first, second] = [String, Number].map((type) => defineModel('Page<a/b>', { type }));
    expect(Object.keys(toJsonSchema(tupleOf(first, second, first)).$defs!)).toEqual([
      'Page_a_b_',
      'Page_a_b_2',
    ]);
    expect(validatorFor(tupleOf(first, second))([{ type: 'a' }, { type: 1 }])).toBe(true);
  });

  test('one class in two contexts gets two, which the caller may name and place', () => {
    const Team = defineModel(
      'Team',
      { id: Number, name: String },
      { contexts: { short: { include: ['id'] } } },
    );
    const Match = defineModel(
      'Match',
      { home: Team, away: Team },
      { contexts: { list: { nested: { away: 'short' } } } },
    );
    const name: JsonSchemaOptions['name'] = (model, { context = '' }) => model.name + context;
    expect(toJsonSchema(Match, { context: 'list', name, refPrefix: '#/components/schemas/' })).toMatchObject({
      properties: {
        home: { $ref: '#/components/schemas/Team' },
        away: { $ref: '#/components/schemas/Teamshort' },
      },
      $defs: { Team: { required: ['id', 'name'] }, Teamshort: { required: ['id'] } },
    });
  });

  test('editing one result changes no later one', () => {
    const prop = { type: String, rules: oneOf(['a']) };
    propertyOf(prop).enum.push('b');
    expect(propertyOf(prop).enum).toEqual(['a']);
  });
});

describe('OpenAPI 3.0', () => {
  test('spells null, open bounds, examples and described references in its own way', () => {
    expect(propertyOf({ type: Integer, nullable: true, rules: greaterThan(0), example: 3 }, openApi)).toEqual(
      {
        type: 'integer',
        nullable: true,
        minimum: 0,
        exclusiveMinimum: true,
        example: 3,
      },
    );
    expect(propertyOf({ type: Customer, description: 'Who pays' }, openApi)).toEqual({
      description: 'Who pays',
      allOf: [{ $ref: '#/$defs/Customer' }],
    });
  });

  test('names the discriminator of subtypes', () => {
    @Entity({ subtypes: () => [Card, Cash] })
    class Payment extends EnTT {}
    class Card extends Payment {
      @Property(enumOf(['debit', 'credit'])) method!: string;
    }
    class Cash extends Payment {
      @Property(enumOf(['cash'])) method!: string;
    }
    const [card, cash] = ['#/$defs/Card', '#/$defs/Cash'];
    expect(toJsonSchema(Payment, openApi)).toMatchObject({
      oneOf: [{ $ref: card }, { $ref: cash }],
      discriminator: { propertyName: 'method', mapping: { debit: card, credit: card, cash } },
    });
  });

  test('leaves fields alone that are named like keywords', () => {
    const Model = defineModel('Model', { examples: String, prefixItems: String, $ref: String });
    expect(Object.keys(toJsonSchema(Model, openApi).properties!)).toEqual([
      'examples',
      'prefixItems',
      '$ref',
    ]);
  });
});

test.each<[any, string]>([
  [{ target: 'draft-04' }, 'target must be'],
  [{ io: 'both' }, 'io must be'],
  [{ context: 'edit' }, 'Order has no context "edit"'],
])('the options %j are refused', (options, words) => {
  expect(() => toJsonSchema(Order, options)).toThrow(words);
});

test('the rules of a getter and a setter are shown, and Ajv agrees with parse', () => {
  class Account extends EnTT {
    private cents = 0;
    @Property(Number) @Validate(min(0)) get balance() {
      return this.cents;
    }
    set balance(cents: number) {
      this.cents = cents;
    }
  }
  for (const options of [{}, { patch: true }, { io: 'output' } as const])
    expect(JSON.stringify(toJsonSchema(Account, options))).toContain('"minimum":0');
  const inputs = [{ balance: -1 }, { balance: 0 }];
  expect(inputs.map((input) => validatorFor(Account)(input))).toEqual([false, true]);
  expect(inputs.map((input) => safeParse(Account, input).ok)).toEqual([false, true]);
});

describe('a chain of 1,000 models', () => {
  let Link: any = defineModel('Link', { size: Number }, { contexts: { brief: { exclude: ['size'] } } });
  for (let count = 1; count < 1000; count++)
    Link = defineModel('Link', { next: { type: Link, optional: true } });

  test('has a definition for each, in the context and the form that was asked for', () => {
    const { $defs } = toJsonSchema(Link, { context: 'brief', patch: true }) as any;
    expect(Object.keys($defs)).toHaveLength(999);
    expect($defs.LinkPatch500.properties.next.anyOf[0]).toEqual({ $ref: '#/$defs/LinkPatch501' });
    expect($defs.LinkPatch1000).toEqual({ type: 'object', properties: {} });
  });

  test('is loaded, checked and written, as deep as the data goes', () => {
    const options = { limits: { depth: 200 } };
    let input = {};
    for (let level = 0; level < 150; level++) input = { next: input };
    expect(serialize(Link.parse(input, options).validate(options), options)).toEqual(input);
  });
});

test('a number in the name of a definition is never one that another model has as its own', () => {
  const models = ['Part', 'Part2', 'Part', 'Part3', 'Part'].map((name) => defineModel(name, {}));
  expect(Object.keys(toJsonSchema(tupleOf(...models)).$defs as object)).toEqual([
    'Part',
    'Part2',
    'Part3',
    'Part32',
    'Part4',
  ]);
});
