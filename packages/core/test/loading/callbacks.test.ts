import { describe, expect, test } from '@jest/globals';
import {
  cast,
  codec,
  create,
  DefinitionError,
  defineModel,
  email,
  EnttValidationError,
  parse,
  parsePatch,
  patch,
  serialize,
  unionOf,
} from 'entt-models';
import { brief, codesFrom, issuesFrom, refusalOf } from '../support/issues';

const trim = (text: string) => text.trim();
const model = (field: object): any => defineModel('Thing', { field: { type: String, ...field } as any });

describe('a function that was not written for null', () => {
  test.each(['set', 'get', 'serialize', 'deserialize'])('leaves it as it is: %s', (option) => {
    const thing = model({ nullable: true, [option]: trim }).parse({ field: null });
    expect([thing.field, serialize(thing)]).toEqual([null, { field: null }]);
    thing.field = 'a';
    thing.field = null;
    expect(thing.field).toBeNull();
  });

  test('and one that has a use for null still gets it', () => {
    expect(model({ nullable: true, set: (text: any) => text ?? 'none' }).parse({ field: null }).field).toBe(
      'none',
    );
  });

  test('a get function leaves an absent field absent', () => {
    expect(model({ optional: true, get: trim }).parse({}).field).toBeUndefined();
  });
});

describe('a set function', () => {
  const throwing = (error: (text: string) => unknown) =>
    model({
      set: (text: string) => {
        throw error(text);
      },
    });

  test.each<[string, (text: string) => unknown, object]>([
    ['its own words', () => new Error('is sold out'), { code: 'unreadable', message: 'is sold out' }],
    [
      'words that repeat the value',
      (text) => new Error(`${text.toUpperCase()} is bad`),
      { message: 'could not be read' },
    ],
    ['an error of the engine', () => new TypeError('x is not a function'), { message: 'could not be read' }],
    ['what is no error', () => null, { message: 'could not be read' }],
    [
      'a code of its own',
      () => new EnttValidationError({ type: 'soldOut', message: 'is gone' }),
      { code: 'soldOut' },
    ],
  ])('that throws %s gives an issue', (_, error, issue) => {
    expect(issuesFrom(throwing(error), { field: 'secret' })).toMatchObject([{ path: ['field'], ...issue }]);
  });

  test('fails a lenient load too, which has nowhere to keep the refusal', () => {
    refusalOf(() =>
      cast(
        throwing(() => new Error('no')),
        { field: 'a' },
      ),
    );
  });

  test('is not given a list with a bad item', () => {
    const Tags = model({ type: [String], set: (tags: string[]) => tags.map(trim) });
    expect(codesFrom(Tags, { field: ['a', 1] })).toEqual(['field.1: wrongType']);
  });

  test('must give a value of the type', () => {
    expect(codesFrom(model({ set: () => {} }), { field: 'a' })).toEqual(['field: required']);
    expect(codesFrom(model({ set: Number }), { field: '1' })).toEqual(['field: wrongType']);
  });

  test('is left out of create on request', () => {
    expect(create(model({ set: trim }), { field: ' a ' }, { hooks: false })).toEqual({ field: ' a ' });
  });
});

describe('parsePatch', () => {
  test('judges and gives what a trimming set function makes', () => {
    const User = model({ set: trim, rules: email() });
    expect(parsePatch(User, { field: ' a@example.com ' })).toEqual({ field: 'a@example.com' });
    expect(brief(refusalOf(() => parsePatch(User, { field: ' a ' })).issues)).toEqual([
      'field: invalidEmail',
    ]);
  });

  test('gives the value as it was sent if converting it twice would change it', () => {
    const Login = model({ set: (text: string) => `#${text}` });
    const changes = parsePatch(Login, { field: 'b' });
    const login = () => Login.parse({ field: 'a' });
    expect([patch(login(), changes).field, Object.assign(login(), changes).field]).toEqual(['#b', '#b']);
  });

  test('leaves a set function that reads a field which was not sent to patch', () => {
    const Gauge = defineModel('Gauge', {
      most: Number,
      level: {
        type: Number,
        set: (level: number, gauge: any) => Math.min(level, gauge.most),
        rules: (level) => level < 9,
      },
    });
    expect(Gauge.parse({ most: 5, level: 1 }).patch(Gauge.parsePatch({ level: 20 })).level).toBe(5);
    expect(Gauge.parsePatch({ most: 3, level: 20 })).toEqual({ most: 3, level: 3 });
  });
});

describe('nothing waits for a function, so', () => {
  test.each(['serialize', 'deserialize', 'set', 'equals'])('an async %s is refused', (option) => {
    expect(() => model({ [option]: async (value: unknown) => value }).parse({ field: 'a' })).toThrow(
      'Thing.field: only a rule may be async',
    );
  });

  test('one that gives a promise is refused', () => {
    const later = (value: unknown) => Promise.resolve(value);
    expect(() => model({ deserialize: later }).parse({ field: 'a' })).toThrow(DefinitionError);
    expect(() => parse(codec({ name: 'x', is: () => false, decode: later, encode: String }), 1)).toThrow(
      DefinitionError,
    );
  });
});

test('create reads the members of another model that it does not declare', () => {
  const Entity = defineModel('Entity', { id: Number });
  const View = defineModel('View', { id: Number, name: String });
  expect({ ...View.create(Object.assign(Entity.create({ id: 1 }), { name: 'a' })) }).toEqual({
    id: 1,
    name: 'a',
  });
});

test.each([
  ['parse', 'validate', (options: any) => parse(Number, 1, options)],
  ['parse', 'ids', (options: any) => parse(Number, 1, options)],
  ['parse', 'blanks', (options: any) => parse(Number, 1, options)],
  ['cast', 'into', (options: any) => cast(Number, 1, options)],
  ['limits', 'deep', (options: any) => parse(Number, 1, { limits: options })],
])('%s refuses the option %s, which it would ignore', (_, name, call) => {
  expect(() => call({ [name]: false })).toThrow(`no option "${name}"`);
});

test('create refuses a source, as it converts nothing', () => {
  expect(() => create(Number, 1, { source: 'query' } as any)).toThrow('use parse');
});

test.each(['constructor', 'toString', '__proto__'])('pick is not fooled by looking up %s', (kind) => {
  const table: any = { thing: model({}) };
  const union = unionOf(table.thing, { pick: (input) => table[input.kind] });
  expect(codesFrom(union, { kind, field: 5 })).toEqual([': unknownSubtype']);
});

test('a codec is held to its own test of what decode gives', () => {
  const Amount = codec({ name: 'amount', wire: String, is: Number.isFinite, decode: Number, encode: String });
  expect([parse(Amount, '5'), codesFrom(Amount, 'many')]).toEqual([5, [': wrongType']]);
});

test('a default that reads the input is refused, as it runs first', () => {
  const User = defineModel('User', {
    name: String,
    slug: { type: String, default: (user: any) => user.name.trim() },
  });
  expect(() => User.parse({ name: 'a' })).toThrow(
    'The function that fills slug failed: it runs before any input',
  );
});
