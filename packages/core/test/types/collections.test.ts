import { describe, expect, test } from '@jest/globals';
import {
  create,
  EnTT,
  Integer,
  issuesOf,
  mapOf,
  nullable,
  parse,
  Property,
  recordOf,
  serialize,
  setOf,
  tupleOf,
  unionOf,
  Unknown,
  type Type,
  type TypeSpec,
} from 'entt-models';
import { Decimal } from 'decimal.js';
import { brief, codesFrom, issuesFrom } from '../support/issues';
import { Line } from '../support/order';

class Shelf extends EnTT {
  @Property([[Integer]]) grid: number[][] = [];
  @Property([nullable(Date)]) dates: (Date | null)[] = [];
  @Property(recordOf(Line)) byName: Record<string, Line> = {};
  @Property(mapOf(mapOf(Line))) byRegion = new Map<string, Map<string, Line>>();
  @Property(setOf(BigInt)) ids = new Set<bigint>();
  @Property(tupleOf(String, Date), { optional: true }) stamp?: [string, Date];
}

const line = { quantity: 1, price: 2 };
const json = {
  grid: [[1], [], [2, 3]],
  dates: [null, '2027-01-05T00:00:00.000Z'],
  byName: { a: line },
  byRegion: { north: { b: line } },
  ids: ['1', '2'],
  stamp: ['seen', '2027-01-05T00:00:00.000Z'],
};

describe('collections in a model', () => {
  test('become real lists, Maps and Sets, and give the same JSON back', () => {
    const shelf = Shelf.parse(json);
    expect(shelf.byRegion.get('north')!.get('b')).toBeInstanceOf(Line);
    expect(shelf.byName.a).toBeInstanceOf(Line);
    expect(shelf.ids).toEqual(new Set([1n, 2n]));
    expect(shelf.dates).toEqual([null, new Date('2027-01-05')]);
    expect(shelf.stamp![1]).toBeInstanceOf(Date);
    expect(shelf.valid).toBe(true);
    expect(shelf.serialize()).toStrictEqual(json);
  });

  test('share nothing with the input', () => {
    expect(Shelf.parse(json).grid[0]).not.toBe(json.grid[0]);
  });

  test('report each bad part at its path', () => {
    const input = {
      grid: [[1, null], 'x'],
      dates: [1],
      byName: { a: { price: 'x' }, b: [] },
      byRegion: { north: { b: {} }, south: 1 },
      ids: ['1', 'x'],
      stamp: [1, 2],
    };
    expect(codesFrom(Shelf, input)).toEqual([
      'grid.0.1: cantBeNull',
      'grid.1: wrongType',
      'dates.0: wrongType',
      'byName.a.price: wrongType',
      'byName.b: wrongType',
      'byRegion.north.b.price: required',
      'byRegion.south: wrongType',
      'ids.1: wrongType',
      'stamp.0: wrongType',
      'stamp.1: wrongType',
    ]);
  });

  test('of the wrong shape say which is wanted', () => {
    const issues = issuesFrom(Shelf, { grid: {}, byName: [], byRegion: [], ids: {}, stamp: 'x' });
    expect(issues.map(({ message }) => message)).toEqual([
      'must be a list',
      'must be an object',
      'must be an object',
      'must be a list',
      'must be a list of 2 items',
    ]);
  });

  test('must be of their runtime class in an instance', () => {
    const shelf = Object.assign(new Shelf(), { byRegion: {}, ids: [] });
    expect(issuesOf(shelf).map(({ message }) => message)).toEqual([
      'must be a Map with text keys',
      'must be a Set',
    ]);
  });
});

test('a tuple has its length exactly', () => {
  expect(issuesFrom(tupleOf(String), ['a', 'b'])).toMatchObject([
    { message: 'must be a list of 1 item', params: { length: 1 } },
  ]);
  expect(codesFrom(tupleOf(String, String), ['a'])).toEqual([': wrongType']);
});

test('a hole in a list is a missing item', () => {
  expect(codesFrom([String], new Array(1))).toEqual(['0: required']);
});

test('a Map or Set is accepted as input, but only with text keys', () => {
  expect(create(mapOf(Line), new Map([['a', line]])).get('a')).toBeInstanceOf(Line);
  expect(parse(setOf(Integer), new Set([1]))).toEqual(new Set([1]));
  expect(
    codesFrom(
      mapOf(Integer),
      new Map<unknown, number>([
        ['a', 1],
        [1, 1],
      ]),
    ),
  ).toEqual([': wrongType']);
});

test('a type may be made of itself', () => {
  const Nest: Type = unionOf(Integer, [() => Nest]);
  class Holder extends EnTT {
    @Property(Nest) nest: unknown;
  }
  const input = { nest: [1, [[[[[[2]]]]]]] };
  expect(serialize(Holder.parse(input))).toEqual(input);
  expect(codesFrom(Holder, { nest: [['x']] })).toEqual(['nest.0.0: wrongType']);
});

test('a list may be made of nothing but itself', () => {
  const Nest: TypeSpec = [() => Nest];
  expect(codesFrom(Nest, [[], [[1]]])).toEqual(['1.0.0: wrongType']);
});

describe('Unknown and Object', () => {
  test('plain data is copied', () => {
    const input = { a: [{ b: null }] };
    expect(parse(Unknown, input)).toEqual(input);
    expect((parse(Object, input) as any).a[0]).not.toBe(input.a[0]);
  });

  test('an instance of any other class is kept as it is', () => {
    const values = [new Decimal('0.1'), new Map([[1, 2]]), new Set([1]), new Date(0), new Uint8Array(1)];
    (parse(Unknown, values) as unknown[]).forEach((value, index) => expect(value).toBe(values[index]));
  });

  test.each([[[]], ['a'], [new Date(0)]])('%p is not an Object', (input) => {
    expect(issuesFrom(Object, input)).toMatchObject([{ message: 'must be an object' }]);
  });

  test('a model is checked wherever it sits', () => {
    const bad = Line.cast({ price: 'x' });
    expect(brief(issuesOf({ list: [bad], map: new Map([['k', bad]]), set: new Set([bad]) }))).toEqual([
      'list.0.price: wrongType',
      'map.k.price: wrongType',
      'set.0.price: wrongType',
    ]);
  });
});
