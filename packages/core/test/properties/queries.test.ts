import { parse as parseQueryString } from 'node:querystring';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { defineModel, equals, Integer, parse, recordOf, safeParse, Unknown } from 'entt-models';
import { holds } from './cases';
import { mutated } from './damage';
import { outcomeOf, portrait } from './outcomes';

const query = { source: 'query' } as const;

/** The text at the ends of a nested value. */
function textsIn(value: unknown): string[] {
  return typeof value === 'string' ? [value] : Object.values(value as object).flatMap(textsIn);
}

describe('the query reader', () => {
  const Range = defineModel('Range', { from: Date, weight: Number });
  const Search = defineModel('Search', {
    text: String,
    exact: Boolean,
    big: BigInt,
    sizes: [Integer],
    ranges: [Range],
  });
  const searches = fc.record({
    text: fc.string({ unit: 'grapheme', minLength: 1 }).filter((text) => text.trim() !== ''),
    exact: fc.boolean(),
    big: fc.bigInt().map(String),
    sizes: fc.array(fc.maxSafeInteger(), { minLength: 1 }),
    ranges: fc.array(
      fc.record({
        from: fc.date({ noInvalidDate: true }).map((date) => date.toISOString()),
        weight: fc.double({ noNaN: true, noDefaultInfinity: true }).map((weight) => weight || 0),
      }),
      { minLength: 1, maxLength: 12 },
    ),
  });

  test('gives the same model as JSON does, however lists are spelt and the query is held', () => {
    holds(fc.tuple(searches, fc.constantFrom('sizes', 'sizes[]', 'sizes[#]')), ([search, list]) => {
      const { sizes, ranges, ...scalars } = search;
      const pairs = [
        ...Object.entries(scalars),
        ...sizes.map((size, index) => [list.replace('#', String(index)), size]),
        ...ranges
          .flatMap((range, index) =>
            Object.entries(range).map(([key, value]) => [`ranges[${index}][${key}]`, value]),
          )
          .reverse(),
      ].map((pair) => pair.map(String));
      const form = new FormData();
      for (const [name, value] of pairs) form.append(name, value);
      const text = new URLSearchParams(pairs).toString();
      for (const input of [new URLSearchParams(text), parseQueryString(text), form]) {
        expect(equals(Search.parse(input, query), Search.parse(search))).toBe(true);
      }
    });
  });

  test('loses no value and changes no prototype, whatever the names', () => {
    const piece = fc.constantFrom(
      'a',
      'b',
      '0',
      '[',
      ']',
      '[]',
      '[a]',
      '[0]',
      '[length]',
      '__proto__',
      '[__proto__]',
      '[constructor]',
      '[prototype]',
      'toString',
    );
    const names = fc.array(
      fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join('')),
      { maxLength: 8 },
    );
    const before = portrait(Reflect.ownKeys(Object.prototype));
    holds(names, (each) => {
      const pairs = each.map((name, index) => [name, `v${index}`]);
      const value = parse(recordOf(Unknown), new URLSearchParams(pairs), query);
      expect(textsIn(value).sort()).toEqual(pairs.map(([, text]) => text));
      expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
      expect(portrait(Reflect.ownKeys(Object.prototype))).toBe(before);
      expect(outcomeOf(() => Search.parse(new URLSearchParams(pairs), query)).issues).not.toHaveLength(0);
    });
  });

  test('reads a number only from decimal digits, and then as the platform does', () => {
    holds(mutated(fc.double().map(String), '0159.,-+exXb_ ٣'), (text) => {
      const result = safeParse(Number, text, query);
      const isDecimal = text.trim() !== '' && !/[xb]/i.test(text) && Number.isFinite(+text);
      expect(result.ok ? result.value : 'refused').toBe(isDecimal ? +text : 'refused');
    });
  });
});
