import { isIP } from 'node:net';
import { describe, expect, test } from '@jest/globals';
import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import * as entt from 'entt-models';
import { Bytes, check, parseJson, safeParse, serialize } from 'entt-models';
import { validatorFor } from '../interop/ajv';
import { holds } from './cases';
import { mutated } from './damage';
import { outcomeOf, portrait } from './outcomes';

// Each reader is held to an implementation that shares nothing with it.

const Exact = Decimal.clone({ precision: 1000 });
const passes = (value: unknown, rule: entt.Rule) => !check(value, rule).length;

describe('parseJson', () => {
  const literals = fc.stringMatching(/^-?(0|[1-9]\d{0,30})(\.(\d{1,20}|0{1,20}))?([eE][+-]?\d{1,2})?$/, {
    size: 'medium',
  });
  const texts = fc
    .array(fc.oneof(literals, fc.constantFrom(...'"\\:,[ \n')))
    .map((pieces) => JSON.stringify(pieces.join('')));
  const { json } = fc.letrec<{ json: string }>((tie) => ({
    json: fc.oneof(
      { maxDepth: 3 },
      literals,
      texts,
      fc.array(tie('json'), { maxLength: 3 }).map((items) => `[${items.join(' ,\n')}]`),
      fc
        .array(fc.tuple(texts, tie('json')), { maxLength: 3 })
        .map((pairs) => `{${pairs.map((pair) => pair.join(':'))}}`),
    ),
  }));
  const Row = entt.tupleOf(entt.Unknown, BigInt, entt.Unknown);

  test('gives a BigInt the value that decimal.js reads, or refuses a fraction', () => {
    holds(fc.tuple(json, literals, json), (parts) => {
      const exact = new Exact(parts[1]);
      expect(outcomeOf(() => parseJson(Row, `[${parts}]`)).value?.[1]).toBe(
        exact.isInteger() ? BigInt(exact.toFixed()) : undefined,
      );
    });
  });

  test('gives every other place what JSON.parse does, and refuses the same texts', () => {
    const Beside = entt.tupleOf(BigInt, entt.Unknown);
    holds(fc.oneof(json, mutated(json, '"\\01e.-:, ')), (rest) => {
      const text = `[12345678901234567890,[${rest}]]`;
      let expected: unknown;
      try {
        expected = [12345678901234567890n, JSON.parse(text)[1]];
      } catch {
        expected = 'invalidJson';
      }
      const { value, issues } = outcomeOf(() => parseJson(Beside, text));
      expect(portrait(value ?? issues![0].code)).toBe(portrait(expected));
    });
  });
});

test('Bytes reads and writes as Buffer does, and takes just the texts that its schema does', () => {
  const fitsSchema = validatorFor(Bytes);
  const encoded = fc
    .tuple(fc.uint8Array(), fc.constantFrom('base64', 'base64url'))
    .map(([bytes, how]) => Buffer.from(bytes).toString(how));
  holds(fc.oneof(encoded, mutated(encoded, 'A9+/-_= \né')), (text) => {
    const result = safeParse(Bytes, text);
    expect(result.ok).toBe(fitsSchema(text));
    if (result.ok)
      expect(serialize(result.value, { as: Bytes })).toBe(Buffer.from(text, 'base64').toString('base64'));
  });
});

test('ip agrees with Node', () => {
  const addresses = fc.oneof(fc.ipV4(), fc.ipV6());
  holds(fc.oneof(addresses, mutated(addresses, '0259afg:. ')), (text) => {
    expect([passes(text, entt.ip({ version: 4 })), passes(text, entt.ip({ version: 6 }))]).toEqual([
      isIP(text) === 4,
      isIP(text) === 6,
    ]);
  });
});

test('isoDate and isoDateTime agree with Ajv, which also takes a short offset', () => {
  const instants = fc
    .date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true })
    .map((date) => date.toISOString());
  const texts = fc
    .tuple(instants, fc.constantFrom('Z', '+02:00', undefined))
    .map(([iso, zone]) => (zone ? iso.replace('Z', zone) : iso.slice(0, 10)));
  for (const rules of [entt.isoDate(), entt.isoDateTime()]) {
    const fitsSchema = validatorFor(entt.defineModel('Event', { at: { type: String, rules } }));
    holds(fc.oneof(texts, mutated(texts, '012369-:.TZ+')), (at) => {
      expect(passes(at, rules)).toBe(fitsSchema({ at }) && !/T.*[+-]\d\d(\d\d)?$/.test(at));
    });
  }
});

test('multipleOf agrees with decimal.js', () => {
  const decimals = (most: number) =>
    fc
      .tuple(fc.integer({ min: 1, max: most }), fc.integer({ min: -25, max: 25 }))
      .map((parts) => +parts.join('e'));
  holds(
    fc.tuple(fc.oneof(decimals(1e6), fc.double({ noNaN: true, noDefaultInfinity: true })), decimals(64)),
    ([value, step]) => {
      expect(passes(value, entt.multipleOf(step))).toBe(new Exact(value).mod(step).isZero());
    },
  );
});

test('unique finds a repeat just where equals does', () => {
  const { value } = fc.letrec<{ value: unknown }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(0, '0', null),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom('0', '1'), tie('value'), { maxKeys: 2 }),
    ),
  }));
  holds(fc.array(value, { maxLength: 4 }), (items) => {
    const hasRepeat = items.some((item, index) =>
      items.slice(0, index).some((other) => entt.equals(item, other)),
    );
    expect(passes(items, entt.unique())).toBe(!hasRepeat);
  });
});
