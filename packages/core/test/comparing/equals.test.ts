import { describe, expect, test } from '@jest/globals';
import Decimal from 'decimal.js';
import { codec, defineModel, equals, setOf, unionOf } from 'entt-models';
import { Part, part } from '../live/support';

class Spare extends Part {}

class Point {
  constructor(public x: number) {}
}

class Token {
  readonly #text: string;
  constructor(text: string) {
    this.#text = text;
  }
  text() {
    return this.#text;
  }
}

const kept = (input: object) => Part.parse(input, { unknownKeys: 'keep' });
const map = (entries: object) => new Map(Object.entries(entries));

function ring(...names: string[]) {
  const all = names.map(part);
  all.forEach((each, index) => (each.next = all[(index + 1) % all.length]));
  return all[0];
}

test.each<[string, unknown, unknown, unknown]>([
  ['numbers', NaN, NaN, 0],
  ['null', null, null, {}],
  ['dates', new Date(1), new Date(1), new Date(2)],
  ['lists, by item', [1, [2]], [1, [2]], [1, [3]]],
  ['lists, by length', [1], [1], [1, undefined]],
  ['a list and a record', [], [], { length: 0 }],
  ['records, in any order', { a: 1, b: 2 }, { b: 2, a: 1, c: undefined }, { a: 1, b: 2, c: null }],
  ['Maps, in any order', map({ a: [1], b: 2 }), map({ b: 2, a: [1] }), map({ a: [2], b: 2 })],
  ['Maps, by key', map({ a: 1, b: undefined }), map({ a: 1, b: undefined }), map({ a: 1, c: undefined })],
  ['Maps, by size', map({}), map({}), map({ a: 1 })],
  ['Sets, in any order', new Set([1, [2], [3]]), new Set([[3], [2], 1]), new Set([1, [2], [2]])],
  ['Sets, by size', new Set([1]), new Set([1]), new Set([1, 2])],
  ['instances, by field', part('a'), part('a'), part('b')],
  ['instances, by class', part(), part(), Spare.create()],
  ['an instance and a record', part(), part(), { ...part() }],
  ['instances, without local state', part(), Object.assign(part(), { local: 1 }), kept({ extra: 1 })],
  ['kept keys', kept({ a: 1 }), kept({ a: 1 }), kept({ a: 2 })],
  ['cycles', ring('a', 'b'), ring('a', 'b', 'a', 'b'), ring('a', 'b', 'a', 'c')],
  ['objects with equals', new Decimal('1.0'), new Decimal(1), new Decimal(2)],
  [
    'objects with toJSON',
    new URL('https://example.com'),
    new URL('https://example.com/'),
    new URL('https://example.org'),
  ],
  ['other objects, by key', new Point(1), new Point(1), new Point(2)],
])('compares %s', (_, value, same, different) => {
  expect([equals(value, same), equals(same, value)]).toEqual([true, true]);
  expect([equals(value, different), equals(different, value)]).toEqual([false, false]);
});

test("takes an object's own equals before its keys", () => {
  const always = (x: number) => Object.assign(new Point(x), { equals: () => true });
  expect(equals(always(1), always(2))).toBe(true);
});

test('objects that show nothing are equal only through their codec', () => {
  expect(equals(new Token('a'), new Token('a'))).toBe(false);
  const token = codec<Token>({
    name: 'token',
    is: (value) => value instanceof Token,
    decode: (text) => new Token(text),
    encode: (each) => each.text(),
  });
  const Key = defineModel('Key', { tokens: [token] });
  const [a, b, c] = ['a', 'a', 'b'].map((text) => Key.parse({ tokens: [text] }));
  expect([equals(a, b), equals(a, c)]).toEqual([true, false]);
});

test("a field's own equals decides, and is not given null or undefined", () => {
  const sameLength = (a: string, b: string) => a.length === b.length;
  const Tag = defineModel('Tag', { name: { type: String, optional: true, equals: sameLength } });
  const [a, b, long, none] = ['a', 'b', 'cc', undefined].map((name) => Tag.create({ name }));
  expect([equals(a, b), equals(a, long), equals(a, none), equals(none, a)]).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test('a guess that fails inside a Set does not count as a match later', () => {
  const [a, b] = [{ x: 1 }, { x: 2 }];
  expect(equals([a, new Set([a, { x: 2 }])], [b, new Set([b, { x: 1 }])])).toBe(false);
});

test('ends on a Set that holds itself', () => {
  const [a, b] = [new Set(), new Set()].map((set) => set.add(set));
  expect(equals(a, b)).toBe(true);
});

test('a value in a union is compared through its own codec', () => {
  const token = codec({
    name: 'token',
    is: (value) => value instanceof Token,
    decode: (text: string) => new Token(text),
    encode: (value: Token) => value.text(),
  });
  const point = codec({
    name: 'point',
    is: (value) => value instanceof Point,
    decode: (x: number) => new Point(x),
    encode: ({ x }: Point) => x,
  });
  const Key = defineModel('Key', { value: unionOf(point, token) });
  const key = (text: string) => Key.create({ value: new Token(text) });
  expect([equals(key('a'), key('a')), equals(key('a'), key('b'))]).toEqual([true, false]);
});

test('a member of a Set is not matched twice', () => {
  const shared = [1];
  const holding = (link: unknown) => Object.assign(part(), { link });
  expect(equals(holding(new Set([shared, [1]])), holding(new Set([shared, [2]])))).toBe(false);
});

describe('large Sets in another order', () => {
  const SIZE = 1000;
  const numbers = Array.from({ length: SIZE }, (_, n) => n);
  const reversed = [...numbers].reverse();
  let reads = 0;
  const counted = (n: number) => ({
    get n() {
      return (reads++, n);
    },
  });

  test.each<[string, (n: number) => unknown]>([
    ['dates', (n) => Object.assign(new Date(n), { getTime: () => counted(n).n, toJSON: () => counted(n).n })],
    ['lists', (n) => [[[counted(n)]]]],
    ['Sets', (n) => new Set([counted(n)])],
    ['models', (n) => Object.assign(part(), { link: counted(n) })],
    [
      'decimals',
      (n) => Object.assign(new Decimal(n), { equals: (other: Decimal) => other.eq(counted(n).n) }),
    ],
  ])('of %s are compared with a few reads of each member', (_, make) => {
    const setFrom = (list: number[]) => new Set(list.map(make));
    reads = 0;
    expect(equals(setFrom(numbers), setFrom(reversed))).toBe(true);
    expect(reads).toBeLessThan(10 * SIZE);
    expect(equals(setFrom(numbers), setFrom([1, ...reversed.slice(1)]))).toBe(false);
  });

  test("still go by a field's own equals and its codec", () => {
    const token = codec<Token>({
      name: 'token',
      is: (value) => value instanceof Token,
      decode: (text) => Object.assign(new Token(text), { serial: reads++ }),
      encode: (each) => each.text(),
    });
    const Key = defineModel('Key', { token, note: { type: String, equals: () => true } });
    const Ring = defineModel('Ring', { keys: setOf(Key) });
    const [a, b] = [numbers, reversed].map((list) =>
      Ring.parse({ keys: list.map((n, index) => ({ token: `${n}`, note: `${index}` })) }),
    );
    expect(equals(a, b)).toBe(true);
  });

  test('may hold cycles of different lengths', () => {
    const few = numbers.slice(0, 40).map(String);
    const [short, long] = [few.map((name) => ring(name)), few.map((name) => ring(name, name))];
    expect(equals(new Set(short), new Set(long.reverse()))).toBe(true);
  });
});
