import { describe, expect, test } from '@jest/globals';
import * as entt from 'entt-models';
import { defineModel, email, lowerCase, normalized, nullable, parse, trim, upperCase } from 'entt-models';
import { codesFrom, refusalOf } from '../support/issues';

const Address = normalized(String, trim, lowerCase);
const RAW = ' Sales@Example.com ';
const CLEAN = 'sales@example.com';

describe.each([
  ['built-in steps', [trim, lowerCase], 0],
  ['a step of your own', [trim, lowerCase], 1],
])('with %s', (_, builtIn, runs) => {
  let seen: string[] = [];
  const spy = (text: string) => (seen.push(text), text);
  const type = normalized(String, ...builtIn, ...(runs ? [spy] : []));
  const Contact = defineModel('Contact', { address: { type, rules: email(), optional: true } });
  const Casting = defineModel('Casting', { address: { type, cast: true, optional: true } });
  class Mailer {
    @entt.Params(type) send(address: string) {
      return { address };
    }
  }

  test.each<[string, (address: string) => { address?: string }]>([
    ['parse', (address) => Contact.parse({ address })],
    ['parseJson', (address) => Contact.parseJson(JSON.stringify({ address }))],
    ['create', (address) => Contact.create({ address })],
    ['cast', (address) => Contact.cast({ address })],
    ['patch', (address) => Contact.create({}).patch({ address })],
    ['parsePatch', (address) => Contact.parsePatch({ address })],
    ['parsePatch and patch', (address) => Contact.create({}).patch(Contact.parsePatch({ address }))],
    ['a query', (address) => Contact.parse(new URLSearchParams({ address }), { source: 'query' })],
    ['a form', (address) => Contact.parse({ address }, { source: 'form' })],
    ['a load of a cast field', (address) => Casting.parse({ address })],
    ['an assignment to a cast field', (address) => Object.assign(Casting.create({}), { address })],
    ['@Params', (address) => new Mailer().send(address)],
  ])('%s normalizes once, before the rules', (_name, load) => {
    seen = [];
    expect(load(RAW).address).toBe(CLEAN);
    expect(seen).toHaveLength(runs);
  });

  test('a value that a rule then refuses is still normalized once', () => {
    seen = [];
    expect(codesFrom(Contact, { address: ' x ' })).toEqual(['address: invalidEmail']);
    expect(seen).toHaveLength(runs);
  });

  test('checking, copying and writing leave a stored value alone', () => {
    const contact = Object.assign(Contact.create({}), { address: RAW });
    seen = [];
    expect([contact.valid, entt.clone(contact).address, contact.serialize()]).toEqual([
      false,
      RAW,
      { address: RAW },
    ]);
    expect(seen).toEqual([]);
  });

  test('no step sees null or a value of another type', () => {
    seen = [];
    expect(codesFrom([type], [null, 1, undefined])).toEqual(['0: cantBeNull', '1: wrongType', '2: required']);
    expect(Contact.cast({ address: 1 }).address).toBe(1);
    expect(seen).toEqual([]);
  });
});

test('it nests in collections and unions, and wraps them', () => {
  expect(parse(entt.setOf(normalized(String, upperCase)), ['a', 'A'])).toEqual(new Set(['A']));
  expect(parse([entt.unionOf(Address, Number)], [RAW, 1])).toEqual([CLEAN, 1]);
  expect(parse([normalized(entt.unionOf(Number, String, nullable(Boolean)), String)], [1, null])).toEqual([
    '1',
    null,
  ]);
  expect(
    parse(
      normalized([Number], (list) => [...list].sort()),
      [2, 1],
    ),
  ).toEqual([1, 2]);
  expect(
    parse(
      normalized(() => Address, upperCase),
      ' a',
    ),
  ).toBe('A');
});

test('a list with a bad item is not given to the steps', () => {
  const Sorted = normalized([String], (list) => list.map(trim));
  expect(codesFrom(Sorted, ['a', 1])).toEqual(['1: wrongType']);
});

test('a step may give null where the type allows it, and later steps are skipped', () => {
  const Note = defineModel('Note', {
    text: normalized(nullable(String), trim, (text) => text || null, upperCase),
  });
  expect([' ', null, 'a'].map((text) => Note.parse({ text }).text)).toEqual([null, null, 'A']);
});

test('a patch gives a normalized model to its steps whole', () => {
  const Range = defineModel('Range', { low: Number, high: Number });
  const ordered = normalized(Range, ({ low, high }) =>
    Range.create({ low: Math.min(low, high), high: Math.max(low, high) }),
  );
  const filter = defineModel('Filter', { range: ordered }).parse({ range: { low: 1, high: 2 } });
  expect(filter.patch({ range: { low: 9, high: 3 } }).range).toMatchObject({ low: 3, high: 9 });
  expect(() => filter.patch({ range: { low: 10 } })).toThrow('range.high: is required');
});

test('a patch that merges by key refuses a normalized record, and so loses none of its entries', () => {
  const Shelf = defineModel('Shelf', { stock: normalized(entt.recordOf(Number), (stock) => stock) });
  const shelf = Shelf.parse({ stock: { a: 1 } });
  expect(() => shelf.patch({ stock: { b: 2 } }, { records: 'merge' })).toThrow('cannot be merged by key');
  expect(shelf.patch({ stock: { b: 2 } }).stock).toEqual({ b: 2 });
});

describe('a step that goes wrong', () => {
  test.each<[string, (text: string) => any, string]>([
    ['throws', decodeURIComponent, 'unreadable'],
    ['gives nothing', () => undefined, 'unreadable'],
    ['gives null', () => null, 'cantBeNull'],
    ['gives another type', (text) => text.length, 'wrongType'],
  ])('is an issue if it %s', (_, step, code) => {
    expect(codesFrom(defineModel('Page', { slug: normalized(String, step) }), { slug: '%' })).toEqual([
      `slug: ${code}`,
    ]);
  });

  test('fails even a cast, where the raw text would pass for a normalized one', () => {
    const Page = defineModel('Page', { slug: normalized(String, decodeURIComponent) });
    expect(refusalOf(() => Page.cast({ slug: '%' })).issues).toMatchObject([{ code: 'unreadable' }]);
  });

  test('is refused if it is async, or no function', () => {
    for (const steps of [[], ['trim'], [async (text: string) => text]])
      expect(() => normalized(String, ...(steps as any[]))).toThrow(entt.DefinitionError);
    expect(() =>
      parse(
        normalized(String, (text): any => Promise.resolve(text)),
        '',
      ),
    ).toThrow('promise');
  });
});

test('the field keeps the schema of its type and rules', () => {
  const schemaWith = (type: entt.TypeSpec) =>
    entt.toJsonSchema(defineModel('Contact', { to: { type: [type], rules: entt.each(email()) } }));
  expect(schemaWith(Address)).toEqual(schemaWith(String));
  expect(JSON.stringify(schemaWith(Address))).toContain('"format":"email"');
});
