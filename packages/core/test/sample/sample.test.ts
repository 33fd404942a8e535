import { describe, expect, jest, test } from '@jest/globals';
import { Decimal } from 'decimal.js';
import { z } from 'zod';
import * as entt from 'entt-models';
import { defineModel, issuesOf, sample, serialize } from 'entt-models';
import { LEAVES } from '../laws/shapes';

const { after, before, each, email, Integer, length, max, maxLength, min, minLength, multipleOf, pattern } =
  entt;
const { present, rule, unique, when } = entt;

const SEEDS = [...Array(Number(process.env.FUZZ_CASES ?? 12)).keys()];
const THIRTY = [...Array(30).keys()];
const samples = (type: any, options = {}): any[] => SEEDS.map((seed) => sample(type, { seed, ...options }));
const holding = (type: any, ...rules: any[]) => defineModel('Holder', { value: { type, rules } });
const valuesOf = (type: any, ...rules: any[]) => samples(holding(type, ...rules)).map(({ value }) => value);
const own = { code: 'own', message: 'is wrong' };
const day = (text: string) => new Date(text);

const decimal = entt.codec({
  name: 'decimal',
  wire: String,
  is: (value) => value instanceof Decimal,
  decode: (text) => new Decimal(text),
  encode: String,
});

describe('every sample is valid, and comes back from its wire form', () => {
  const leaves = Object.entries(LEAVES).filter(([name]) => !/^(instance|money|file)$/.test(name));
  test.each<[string, any, ...any[]]>([
    ...leaves.map(([name, { type, rules = [] }]): [string, any, ...any[]] => [name, type, ...rules]),
    ['a long text', String, minLength(5000)],
    ['a pattern of a length', String, pattern(/^[A-Z]+-\d+$/), length(40)],
    ['a pattern that leaves room', String, pattern(/^ab/), minLength(30)],
    ['several patterns', String, pattern(/[A-Z]/), pattern(/\d{2}/), pattern(/[^\w ]/), length(8)],
    ['look-aheads', String, pattern(/^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)(?=.*[!@#$%]).{8,}$/)],
    ['a pattern with flags and words of its own', String, pattern(/^\p{Script=Greek}{3}$/iu, own)],
    ['a short address', String, email(), maxLength(8)],
    ['a long address', String, email(own), minLength(100)],
    ['an address at a domain', String, email(), pattern(/@acme\.test$/)],
    ['a URL of another scheme', String, entt.url({ schemes: ['git+ssh'] }), minLength(60)],
    ['a URL with a start', String, entt.url(), pattern(/^https:\/\/example\.net\/a/)],
    ['a UUID of a version', String, entt.uuid({ version: 7, ...own })],
    ['an IPv6 address', String, entt.ip({ version: 6 })],
    ['a long identifier', String, entt.identifier(), length(50)],
    ['a part of a text', String, entt.oneOf('xyz'), length(1)],
    [
      'two steps in a narrow range',
      Number,
      multipleOf(0.07),
      multipleOf(0.03),
      entt.greaterThan(1000),
      max(1000.3),
    ],
    ['a tiny range', Number, entt.greaterThan(1e-30), entt.lessThan(2e-30)],
    ['a range past exact integers', Number, entt.greaterThan(1e300, own)],
    ['a negative range', Integer, entt.lessThan(-1e9), multipleOf(997)],
    ['a whole number with a fractional step', Integer, multipleOf(2.5), min(1), max(5)],
    ['bigint bounds', BigInt, entt.greaterThan(2n ** 100n, own), max(2n ** 100n + 9n), multipleOf(7n)],
    ['a bigint that is one value', BigInt, entt.equalTo(2n ** 70n)],
    ['a decimal', decimal, min(5000), max(5001), multipleOf(0.25)],
    ['a millisecond', Date, after(new Date(10), own), before(new Date(12), own)],
    ['a day', entt.DateOnly, after(day('1815-03-01T10:00Z')), before(day('1815-03-03'))],
    [
      'the next hour',
      Date,
      after(() => new Date(Date.now() + 60_000)),
      before(() => new Date(Date.now() + 3_600_000)),
    ],
    ['many bytes', entt.Bytes, length(300)],
    ['every member once', [entt.enumOf([...'abcdefghij'])], unique(), length(10)],
    ['a large Set', entt.setOf(String), minLength(100)],
    [
      'items with distinct keys',
      [defineModel('Row', { id: Integer })],
      unique((row) => row.id),
      minLength(40),
    ],
    ['fussy items', [Integer], each(rule('own', (n) => n % 10 === 3)), minLength(40)],
    ['items of items', [[String]], each(present(), each(entt.uuid())), present()],
    ['keys of a type', entt.recordOf(Boolean, { keys: entt.DateOnly }), minLength(5)],
    ['every key', entt.mapOf(Boolean, { keys: entt.enumOf([1, 2, 3]) }), length(3)],
    ['rules under a condition', String, when(() => true, pattern(/^x\d{9}$/), maxLength(10))],
    ['a union with one option that can pass', entt.unionOf(Boolean, Number, String), entt.uuid()],
    ['further items', entt.tupleOf(Date, { rest: Integer }), minLength(9)],
    [
      'items that are dropped if bad',
      entt.skipInvalid([Integer]),
      each(rule('own', (n) => n % 5 === 0)),
      length(9),
    ],
    ['an untyped value', entt.Unknown, min(1e6), entt.notNull()],
    ['a schema of another library', String, z.string().regex(/^x\d{9}$/)],
    [
      'items of a format',
      [String],
      each(entt.standardSchema(entt.fromJsonSchema({ format: 'duration' }))),
      length(9),
    ],
  ])('%s', (_name, type, ...rules) => {
    const Holder = holding(type, ...rules);
    for (const instance of samples(Holder)) {
      expect(issuesOf(instance)).toEqual([]);
      expect(entt.safeParse(Holder, JSON.parse(entt.stringify(instance))).ok).toBe(true);
    }
  });

  test('a file', () => {
    const files = samples(entt.fileOf({ maxSize: 3, types: ['image/*', 'application/pdf'] }));
    expect(new Set(files.map(({ type }) => type))).toEqual(new Set(['image/png', 'application/pdf']));
    expect(Math.max(...files.map(({ size }) => size))).toBe(3);
  });
});

describe('values vary', () => {
  test('a field is there, absent or null, and a bound is met', () => {
    const Model = defineModel('Model', {
      n: { type: Integer, optional: true, nullable: true, rules: [min(3), max(9000)] },
    });
    const values = [...Array(100).keys()].map((seed) => sample(Model, { seed }).n);
    expect(values).toEqual(expect.arrayContaining([undefined, null, 3, 9000]));
    expect(new Set(values).size).toBeGreaterThan(30);
  });

  test('each option of a union and each subtype is drawn', () => {
    @entt.Entity({ subtypes: () => [Circle, Square] })
    class Shape {}
    class Circle extends Shape {
      @entt.Property(entt.enumOf(['circle'])) kind!: 'circle';
    }
    class Square extends Shape {
      @entt.Property(entt.enumOf(['square'])) kind!: 'square';
    }
    const classes = samples(entt.unionOf(Shape, String)).map((value) => value.constructor);
    expect(new Set(classes)).toEqual(new Set([Circle, Square, String]));
  });
});

describe('a seed', () => {
  const now = () => new Date();
  const Event = defineModel('Event', {
    createdAt: { type: Date, optional: true, default: now, rules: before(now) },
    dueAt: { type: Date, rules: after(now) },
    born: { type: entt.DateOnly, rules: before(() => new Date(Date.now() - 18 * 365 * 86_400_000)) },
  });

  test('gives the same value on another day', () => {
    const [first, second] = ['2027-01-05', '2031-07-19'].map((today) => {
      jest.useFakeTimers({ now: day(today) });
      return serialize(samples(Event));
    });
    jest.useRealTimers();
    expect(second).toEqual(first);
  });

  test('may be text, and is new for each call if there is none', () => {
    const Id = holding(String, entt.uuid());
    expect(sample(Id, { seed: 'a' })).toEqual(sample(Id, { seed: 'a' }));
    expect(sample(Id, { seed: 'a' })).not.toEqual(sample(Id, { seed: 'b' }));
    expect(sample(Id)).not.toEqual(sample(Id));
    expect(() => sample(Id, { seed: NaN })).toThrow('a number or text');
  });
});

describe('a model', () => {
  test('with 30 fussy fields and a rule on the whole has samples', () => {
    const fussy = { type: Integer, rules: rule('own', (n) => n % 20 === 7) };
    const fields = Object.fromEntries(THIRTY.map((index) => [`f${index}`, fussy]));
    const Model = defineModel(
      'Model',
      { ...fields, from: Date, to: Date },
      { rules: [({ from, to }) => from < to] },
    );
    expect(samples(Model).flatMap((each) => issuesOf(each))).toEqual([]);
  });

  test('has exactly one of each group of alternatives', () => {
    const groups = [[...'abcdefgh'], [...'ijk'], [...'lmn'], [...'opq']] as [string, string][];
    const fields = Object.fromEntries(groups.flat().map((name) => [name, { type: Boolean, optional: true }]));
    const Model = defineModel('Model', fields, { rules: groups.map((names) => entt.exactlyOneOf(...names)) });
    for (const each of samples(Model)) expect(Object.keys(serialize(each))).toHaveLength(4);
  });

  test('has other keys if it has a type for them, and never needs a fallback', () => {
    const rules = rule('own', (n) => n % 5 === 1);
    const Model = defineModel(
      'Model',
      { n: { type: entt.fallback(Integer, () => Date.now() * 5 + 1), rules } },
      { rest: Boolean },
    );
    const written = serialize(samples(Model));
    expect(written.filter(({ n }: any) => n > 1e10)).toEqual([]);
    expect(written.flatMap(Object.values)).toContain(true);
  });

  test('meets conditions on other fields', () => {
    const isCard = (_: unknown, { method }: any) => method === 'card';
    const Payment = defineModel('Payment', {
      method: entt.enumOf(['card', 'cash']),
      card: {
        type: String,
        optional: true,
        rules: [
          when(isCard, present(), pattern(/^\d{16}$/)),
          when((_, p) => !isCard(_, p), entt.forbidden()),
        ],
      },
    });
    const shapes = samples(Payment).map(({ method, card }) => `${method} ${card?.length}`);
    expect(new Set(shapes)).toEqual(new Set(['card 16', 'cash undefined']));
  });

  test('has its hidden, read-only and mapped fields, and has been through its set functions once', () => {
    const Model = defineModel('Model', {
      secret: { type: String, serialize: false, deserialize: false, readOnly: true },
      code: { type: String, set: (text) => `${text}!`, rules: pattern(/^[^!]*!$/) },
      cents: { type: Integer, from: { path: 'price', map: (price: number) => price * 100 } },
    });
    for (const each of samples(Model)) {
      expect({ ...each }).toEqual({
        secret: expect.any(String),
        code: expect.stringMatching(/^[^!]*!$/),
        cents: expect.any(Number),
      });
    }
  });

  test('has the fields and rules of a context', () => {
    const Team = defineModel(
      'Team',
      { id: Integer, name: String },
      { contexts: { create: { exclude: ['id'], rules: { name: length(33) } } } },
    );
    const League = defineModel('League', { team: Team, other: defineModel('Other', { a: Boolean }) });
    for (const { team } of samples(League, { context: 'create' }))
      expect([team.id, team.name.length]).toEqual([undefined, 33]);
    expect(() => sample(League, { context: 'creat' })).toThrow('League has no context "creat"');
  });

  test('takes each fake, which may read other fields', () => {
    const User = defineModel('User', {
      again: {
        type: String,
        fake: (user: any) => user.password,
        rules: (value, user) => value === user.password,
      },
      password: { type: String, rules: minLength(12) },
      role: { type: String, optional: true, fake: 'guest' },
    });
    for (const user of samples(User)) expect([user.again, user.role]).toEqual([user.password, 'guest']);
  });

  test('takes an example, and then a default, only where nothing else passes', () => {
    const rules = (value: string) => value === 'GB82 WEST';
    const Model = defineModel('Model', {
      iban: { type: String, optional: true, example: 'GB82 WEST', rules: [present(), rules] },
      price: { type: LEAVES.money.type, example: '5c' },
      fixed: { type: String, default: 'GB82 WEST', rules },
      free: { type: String, example: 'Example', default: 'Default' },
    });
    const { free, ...rest } = serialize(sample(Model, { seed: 1 }));
    expect(rest).toEqual({ iban: 'GB82 WEST', price: '5c', fixed: 'GB82 WEST' });
    expect(free).toMatch(/^[a-z ]*$/);
  });

  test('passes services to its rules, and leaves async ones out only when told to', () => {
    const Model = holding(
      Boolean,
      (value: boolean, _: unknown, { services }: any) => value === services.wanted,
      async () => false,
    );
    const services = { wanted: true };
    expect(samples(Model, { services, skipAsync: true }).every(({ value }) => value)).toBe(true);
    expect(() => sample(Model, { services, seed: 1 })).toThrow('has an async rule');
  });
});

describe('recursion', () => {
  test('ends in a tree, and in a union with one way out', () => {
    const Tree: any = defineModel('Tree', {
      children: { type: [() => Tree], rules: maxLength(50) },
      twin: { type: () => Tree, nullable: true },
    });
    const term = () => entt.unionOf(...operators, Integer);
    const operators: any[] = THIRTY.map((index) =>
      defineModel(`Op${index}`, { a: () => term(), b: () => term(), c: () => term() }),
    );
    const json: any = entt.unionOf(
      Integer,
      entt.tupleOf(
        () => json,
        () => json,
        () => json,
      ),
    );
    const sizes = [Tree, operators[0], json].flatMap((type) =>
      samples(type).map((each) => entt.stringify(each).length),
    );
    expect(Math.max(...sizes)).toBeGreaterThan(200);
    expect(Math.max(...sizes)).toBeLessThan(20_000);
  });

  test('with no finite value is an error, unless the value can do without it', () => {
    const Ring: any = defineModel('Ring', {
      name: String,
      links: { type: [() => Ring], rules: minLength(1) },
    });
    expect(() => sample(Ring)).toThrow('Ring.links has no finite value');
    expect(new Set(valuesOf(entt.unionOf(Ring, Boolean)))).toEqual(new Set([true, false]));
    expect(valuesOf([Ring]).flat()).toEqual([]);
  });
});

describe('what cannot be met', () => {
  const Line = defineModel('Line', {
    sku: { type: String, rules: rule('checksum', () => false, { message: 'has a bad checksum' }) },
  });

  const seal = entt.codec({
    name: 'seal',
    wire: String,
    is: () => false,
    decode: () => undefined,
    encode: String,
  });

  test('is an error that names the field, the rule, the fix and the seed', () => {
    const Order = defineModel('Order', { lines: { type: [Line], rules: present() } });
    expect(() => sample(Order, { seed: 4 })).toThrow(entt.DefinitionError);
    expect(() => sample(Order, { seed: 4 })).toThrow(
      /Order\.lines\[0\]\.sku .* "has a bad checksum" \(checksum\).* a fake or an example.*seed 4/,
    );
  });

  test.each<[string, any, ...any[]]>([
    ['must be at', Integer, min(5), max(4)],
    ['must be an instance of URL', entt.instanceOf(URL)],
    ['must be a valid seal', seal],
    [
      'threw Error: down',
      String,
      () => {
        throw new Error('down');
      },
    ],
  ])('%s', (words, type, ...rules) => {
    for (const seed of SEEDS) expect(() => sample(holding(type, ...rules), { seed })).toThrow(words);
  });

  test('is a fake that breaks a rule', () => {
    const Model = defineModel('Model', { name: { type: String, fake: 'x', rules: minLength(2) } });
    expect(() => sample(Model)).toThrow('Model.name has a fake that fails the rule "must have a length of');
  });

  test('is left out where it may be', () => {
    const Order = defineModel('Order', { line: { type: Line, optional: true }, lines: [Line] });
    expect(serialize(sample(Order, { seed: 1 }))).toEqual({ lines: [] });
  });
});

describe('a type from a JSON Schema', () => {
  const text = { type: 'string', pattern: '^[a-f]{9}$' };
  const node = { type: 'object', required: ['a', 'b'], properties: { a: { $ref: '#' }, b: { $ref: '#' } } };
  test.each<[string, object]>([
    [
      'an object',
      {
        type: 'object',
        required: ['id', 'x'],
        properties: {
          id: { type: 'string', format: 'uuid' },
          no: false,
          n: { type: ['integer', 'null'], minimum: 5e5 },
        },
      },
    ],
    [
      'other keys',
      {
        type: 'object',
        minProperties: 3,
        patternProperties: { '^x-\\d+$': text },
        additionalProperties: false,
      },
    ],
    [
      'dependent keys',
      { type: 'object', properties: { a: text, b: text }, dependentRequired: { a: ['b'] }, maxProperties: 2 },
    ],
    [
      'a list',
      { type: 'array', prefixItems: [{ const: { a: 1 } }], items: text, minItems: 20, uniqueItems: true },
    ],
    ['contains', { type: 'array', contains: text, minContains: 2 }],
    [
      'allOf and not',
      { allOf: [{ type: 'integer', multipleOf: 7 }, { minimum: 1e4 }], not: { multipleOf: 2 } },
    ],
    [
      'a condition',
      {
        type: 'object',
        required: ['k', 'v'],
        if: { properties: { k: { const: 1 } } },
        then: { properties: { v: text } },
        else: { properties: { v: { const: 0 } } },
      },
    ],
    ['recursion', { oneOf: [node, { ...node, required: ['a', 'b', 'c'] }, text] }],
    [
      'formats',
      {
        type: 'array',
        minItems: 5,
        prefixItems: ['ipv6', 'time', 'duration', 'uri-reference', 'json-pointer'].map((format) => ({
          type: 'string',
          format,
        })),
      },
    ],
  ])('%s', (_name, schema) => {
    const type = entt.fromJsonSchema(schema);
    const values = samples(type);
    expect(values.filter((value) => !entt.safeParse(type, value).ok)).toEqual([]);
    expect(new Set(values.map((value) => JSON.stringify(value))).size).toBeGreaterThan(5);
  });

  test('that has no finite value is an error', () => {
    expect(() => sample(entt.fromJsonSchema(node))).toThrow('has no finite value');
  });
});

test('a date follows another that has to be in the future', () => {
  const Booking = entt.defineModel(
    'Booking',
    { start: { type: Date, rules: entt.after(() => new Date()) }, end: Date },
    { rules: [({ start, end }: any) => end > start] },
  );
  for (const seed of [1, 2, 3]) expect(+entt.sample(Booking, { seed }).end).toBeGreaterThan(Date.now());
});
