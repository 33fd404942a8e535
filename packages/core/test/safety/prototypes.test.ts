import { afterEach, describe, expect, test } from '@jest/globals';
import { clone, defineModel, equals, Integer, mapOf, recordOf, stringify, Unknown } from 'entt-models';
import { codesFrom } from '../support/issues';

const KEYS = ['__proto__', 'constructor', 'prototype', 'toString'];
const PAYLOAD = '{"polluted":1,"prototype":{"polluted":1}}';

const Venue = defineModel('Venue', { floor: Integer });
const Open = defineModel('Open', { venue: Venue }, { unknownKeys: 'keep' });

afterEach(() => {
  for (const shared of [{}, [], Object, Object.prototype.toString, Venue, new Venue(), Open, new Open()]) {
    expect('polluted' in shared).toBe(false);
  }
});

describe.each(KEYS)('the key %s', (key) => {
  /** Only `JSON.parse` makes an own `__proto__`. */
  const holding = (value: string, rest = '') => JSON.parse(`{${rest}"${key}":${value}}`);

  test('is dropped from input like any unknown key, or refused like one', () => {
    const venue = Venue.parse(holding(PAYLOAD, '"floor":1,'));
    expect(Object.getPrototypeOf(venue)).toBe(Venue.prototype);
    expect(Object.entries(venue)).toEqual([['floor', 1]]);
    expect(codesFrom(Venue, holding('1', '"floor":1,'), { unknownKeys: 'reject' })).toEqual([
      `${key}: unknownKey`,
    ]);
  });

  test('supplies no field and skips no check', () => {
    expect(codesFrom(Venue, holding('{"floor":1}'))).toEqual(['floor: required']);
    expect(codesFrom(Open, { venue: holding('null', '"floor":"x",') })).toEqual(['venue.floor: wrongType']);
  });

  test.each([
    ['a record', recordOf(Unknown), recordOf(Integer)],
    ['a Map', mapOf(Unknown), mapOf(Integer)],
    ['an untyped value', Unknown, recordOf(Integer)],
  ])('is ordinary data in %s', (_, loose, strict) => {
    const holder = defineModel('Holder', { data: loose }).parse({ data: holding(PAYLOAD) });
    for (const each of [holder, clone(holder)]) {
      expect(stringify(each)).toBe(`{"data":{"${key}":${PAYLOAD}}}`);
      expect('polluted' in (each.data as object)).toBe(false);
    }
    expect(codesFrom(strict, holding('"x"'))).toEqual([`${key}: wrongType`]);
  });

  test('changes nothing in a patch, a merge or a deserialize', () => {
    const input = { venue: holding(PAYLOAD, '"floor":2,') };
    const fresh = () => Open.parse({ venue: { floor: 1 } });
    for (const { venue } of [fresh().patch(input), fresh().merge(input), fresh().deserialize(input)]) {
      expect(Object.getPrototypeOf(venue)).toBe(Venue.prototype);
      expect(Object.entries(venue)).toEqual([['floor', 2]]);
    }
  });

  test('is ordinary data in a query string', () => {
    const query = new URLSearchParams(`venue[floor]=1&${key}[polluted]=1&venue[${key}][polluted]=1`);
    const open = Open.parse(query, { source: 'query' });
    expect(stringify(open)).toBe(`{"venue":{"floor":1},"${key}":{"polluted":"1"}}`);
  });

  test('is kept as an extra without hiding a member', () => {
    const parsed = Open.parse(holding(PAYLOAD, '"venue":{"floor":1},'));
    const patched = Open.parse({ venue: { floor: 1 } }).patch(holding(PAYLOAD));
    for (const open of [parsed, patched, clone(parsed)]) {
      expect([Object.getPrototypeOf(open), open.constructor, String(open)]).toEqual([
        Open.prototype,
        Open,
        '[object Object]',
      ]);
      expect(JSON.stringify(open)).toBe(`{"venue":{"floor":1},"${key}":${PAYLOAD}}`);
    }
  });

  test('can be a wire name, and is absent when it is only inherited', () => {
    const Aliased = defineModel('Aliased', { size: { type: Integer, alias: key } });
    expect(stringify(Aliased.parse(holding('5')))).toBe(`{"${key}":5}`);
    expect(codesFrom(Aliased, {})).toEqual(['size: required']);
  });
});

describe('an inherited member', () => {
  test('is not read from the prototype of an input', () => {
    expect(codesFrom(Venue, Object.create({ floor: 1 }))).toEqual(['floor: required']);
  });

  test('is not read from Object.prototype, even if it got there after the first parse', () => {
    Venue.parse({ floor: 1 });
    Object.defineProperty(Object.prototype, 'floor', { value: 1, configurable: true, writable: true });
    try {
      expect(codesFrom(Venue, {})).toEqual(['floor: required']);
    } finally {
      Reflect.deleteProperty(Object.prototype, 'floor');
    }
  });

  test('is not the value of a field that has its name', () => {
    const Odd = defineModel('Odd', {
      valueOf: { type: String, optional: true },
      toString: String,
    } as object as never);
    expect(codesFrom(Odd, {})).toEqual(['toString: required']);
    expect(stringify(Odd.parse({ toString: 'a' }))).toBe('{"toString":"a"}');
  });
});

test("a key that imitates Vue's proxy flag is ordinary data", () => {
  const Holder = defineModel('Holder', { data: Unknown });
  const json = '{"data":{"__v_raw":{"a":1},"b":2}}';
  const holder = Holder.parseJson(json);
  expect(stringify(clone(holder))).toBe(json);
  expect(equals(holder, Holder.parse({ data: { a: 1 } }))).toBe(false);
  holder.watch(() => {});
  expect(stringify(holder)).toBe(json);
});
