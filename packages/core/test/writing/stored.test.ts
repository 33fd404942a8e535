import { afterEach, describe, expect, test } from '@jest/globals';
import {
  EnTT,
  Integer,
  Property,
  Unknown,
  changesOf,
  configure,
  defineModel,
  enumOf,
  equals,
  minLength,
  normalized,
  parse,
  serialize,
  storedAs,
  stringify,
  timestamp,
  unionOf,
} from 'entt-models';
import { codesFrom } from '../support/issues';

const stored = { io: 'stored' } as const;
const throughJson = (value: any) => parse(value.constructor, JSON.parse(stringify(value, stored)), stored);

const Account = defineModel(
  'Account',
  {
    id: { type: Integer, readOnly: true },
    priceCents: { type: Integer, from: { path: 'price', map: (euros: number) => euros * 100 } },
    secret: { type: String, serialize: false, set: (secret: string) => `h(${secret})` },
    role: { type: String, deserialize: false, default: 'member' },
    card: { type: String, to: { path: 'card', map: () => '****' } },
    weight: normalized(Integer, (kilos) => kilos * 1000),
    seenAt: timestamp('s'),
    motto: { type: String, optional: true, default: 'Onward' },
    blank: { type: String, default: '' },
  },
  {
    naming: 'snake_case',
    unknownKeys: 'keep',
    migrations: [({ pass, ...rest }) => ({ ...rest, secret: pass })],
  },
);
const account = () =>
  Object.assign(
    Account.parse({ _v: 2, id: 1, price: 5, secret: 'x', card: '4242', weight: 2, seen_at: 1.5, kept: [1] }),
    { role: 'admin' },
  ).patch({ motto: null });
const row = {
  id: 1,
  price: 500,
  secret: 'h(x)',
  role: 'admin',
  card: '4242',
  weight: 2000,
  seen_at: 1.5,
  blank: '',
  _v: 2,
  kept: [1],
};

afterEach(() => configure({ omitEmpty: false }));

test('has every stored field as it is held, and comes back equal', () => {
  configure({ omitEmpty: true });
  expect(serialize(account(), stored)).toEqual(row);
  expect(equals(throughJson(account()), account())).toBe(true);
});

test('is migrated and checked as it is loaded', () => {
  const { secret, _v, role, ...old } = row;
  expect(Account.parse({ ...old, pass: secret, motto: null }, stored)).toMatchObject({
    secret,
    role: 'member',
    motto: undefined,
  });
  expect(codesFrom(Account, { ...row, price: '5' }, stored)).toEqual(['priceCents: wrongType']);
});

test('goes by property names where two fields read one place', () => {
  const word = (index: number) => ({
    type: String,
    from: { path: 'name', map: (name: string) => name.split(' ')[index] },
  });
  const firm = defineModel('Firm', { first: word(0), last: word(1) }).parse({ name: 'Acme Ltd' });
  expect([serialize(firm, stored), equals(throughJson(firm), firm)]).toEqual([
    { first: 'Acme', last: 'Ltd' },
    true,
  ]);
});

test('tells the options of a union by a tag that is hidden or renamed', () => {
  const option = (kind: string) =>
    defineModel(kind, { kind: { type: enumOf([kind]), from: 'k', to: 'type' } });
  const [Cash, Card] = [option('cash'), option('card')];
  const sale = defineModel('Sale', { by: unionOf(Cash, Card) }).parse({ by: { k: 'card' } });
  expect(throughJson(sale)).toMatchObject({ by: expect.any(Card) });
});

test('holds a draft that is not valid, which cast opens', () => {
  const Draft = defineModel('Draft', { title: { type: String, rules: minLength(3) }, pages: Integer });
  const draft = Draft.create({ title: 'a' }, { validate: false });
  expect(equals(Draft.cast(serialize(draft, stored), stored), draft)).toBe(true);
});

describe('what would not come back equal is refused as it is written', () => {
  const Dot = defineModel('Dot', { x: Number });
  class Disc extends Dot {
    @Property(Number) r = 1;
  }
  class Login extends EnTT {
    #hash = '';
    @Property(String) get secret() {
      return this.#hash;
    }
    set secret(secret: string) {
      this.#hash = `h(${secret})`;
    }
  }

  test.each<[string, any, unknown, string]>([
    ['a subclass that is no subtype', [Dot], [Disc.create({ x: 1 })], 'value[0]'],
    ['text that reads as another option', unionOf(Date, String), '2027-01-05', 'value'],
    ['a Map with no type', Unknown, { a: new Map() }, 'value.a'],
    ['a setter that converts', Login, Login.create({ secret: 'x' }), 'value.secret'],
  ])('%s', (_, type, value, place) => {
    const box = defineModel('Box', { value: type }).create({ value });
    for (const root of [box, [box]])
      expect(() => serialize(root, stored)).toThrow(`${place} would not come back equal`);
  });
});

test('takes no option that would leave something out, or that is for a client', () => {
  for (const options of [{ omitEmpty: true }, { exclude: ['id'] }, { context: 'public' }])
    expect(() => serialize(account(), { ...stored, ...options } as object)).toThrow(`io: 'stored'`);
  expect(() => Account.parse({}, { ...stored, source: 'form' })).toThrow(`never for a client's input`);
});

test('storedAs converts both ways, and lets null through', () => {
  const { to, from } = storedAs([Account]);
  expect([to([account()]), to(null), from(null), to(undefined)]).toEqual([[row], null, null, undefined]);
  expect(equals(from([row]), [account()])).toBe(true);
});

describe('as input, a mapped field', () => {
  const toCents = { path: 'price', map: (euros: number) => euros * 100 };
  const asInput = (definition: object, price: unknown) => {
    const item = defineModel('Item', { price: definition as any }).parse({ price });
    return [() => serialize(item, { io: 'input', hidden: true }), () => changesOf(item)];
  };

  test('is refused if its mapping would convert it again', () => {
    for (const write of asInput({ type: Integer, from: toCents }, 5))
      expect(write).toThrow('would not read back');
  });

  test.each<[string, object, unknown, unknown]>([
    [
      'has an inverse',
      { type: Integer, from: toCents, to: { path: 'p', map: (cents: number) => cents / 100 } },
      5,
      5,
    ],
    ['changes nothing more', { type: String, deserialize: (text: string) => text.trim() }, ' a ', 'a'],
    [
      'makes a Date',
      { type: Date, deserialize: (time: number) => new Date(time) },
      0,
      '1970-01-01T00:00:00.000Z',
    ],
  ])('is written if its mapping %s', (_, definition, sent, price) => {
    for (const write of asInput(definition, sent)) expect(write()).toEqual({ price });
  });
});
