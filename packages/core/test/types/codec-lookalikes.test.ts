import { describe, expect, test } from '@jest/globals';
import {
  cast,
  clone,
  codec,
  create,
  defineModel,
  nullable,
  parse,
  patch,
  serialize,
  tupleOf,
} from 'entt-models';
import { codesFrom, refusalOf } from '../support/issues';

const Cents = codec({
  name: 'amount',
  wire: Number,
  is: (value) => typeof value === 'number',
  decode: (euros) => (euros < 0 ? undefined : Math.round(euros * 100)),
  encode: (cents: number) => cents / 100,
});
const Price = defineModel('Price', {
  cents: { type: Cents, cast: true },
  parts: { type: [Cents], default: [50] },
});
const price = () => Price.parse({ cents: 19.99 });

describe('a codec whose values look like its wire data', () => {
  test('decodes whatever JSON carries', () => {
    expect([price().cents, price().parts, serialize(price())]).toEqual([
      1999,
      [50],
      { cents: 19.99, parts: [0.5] },
    ]);
    expect({ ...patch(price(), { cents: 1, parts: [2] }) }).toEqual({ cents: 100, parts: [200] });
    expect(parse(Price, { cents: '1.5' }, { source: 'query' }).cents).toBe(150);
  });

  test('does not decode a runtime value again', () => {
    const copies = [
      create(Price, { cents: 1999 }),
      clone(price()),
      parse(Price, price()),
      cast(Price, price()),
    ];
    expect(copies.map(({ cents }) => cents)).toEqual([1999, 1999, 1999, 1999]);
    expect(price().patch(Price.parsePatch({ cents: 2 })).cents).toBe(200);
    expect([
      Object.assign(price(), { cents: 5 }).cents,
      Object.assign(price(), { cents: '5' }).cents,
    ]).toEqual([5, 500]);
  });

  test('decodes the plain number of another model', () => {
    expect(parse(Price, defineModel('Offer', { cents: Number }).create({ cents: 2 })).cents).toBe(200);
  });

  test('does not let a lenient load keep wire data that would pass for a value', () => {
    expect(refusalOf(() => cast(Price, { cents: -1 })).issues[0].path).toEqual(['cents']);
    expect(cast(Price, { cents: 'free' }).valid).toBe(false);
  });
});

test('a client cannot send the runtime form of a plain object', () => {
  const Point = codec({
    name: 'point',
    wire: tupleOf(Number, Number),
    is: (value) => 'x' in (value as object),
    decode: ([x, y]) => ({ x, y }),
    encode: ({ x, y }) => [x, y],
  });
  expect(parse(Point, [1, 2])).toEqual({ x: 1, y: 2 });
  expect([codesFrom(Point, { x: 'unchecked' }), codesFrom(Point, 'text')]).toEqual([
    [': wrongType'],
    [': wrongType'],
  ]);
});

test('a wire type that takes null hands it to decode', () => {
  const Count = codec({
    name: 'count',
    wire: nullable(Number),
    is: (value) => typeof value === 'number',
    decode: (count) => count ?? Infinity,
    encode: (count: number) => (count === Infinity ? null : count),
  });
  expect(parse(Count, serialize(Infinity, { as: Count }))).toBe(Infinity);
});
