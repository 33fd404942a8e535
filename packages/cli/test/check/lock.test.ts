import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import * as unnoted from 'entt-models';
import { compare } from '../../src/check/compare';
import { parseLock, printLock } from '../../src/check/lock';
import { spell } from '../../src/check/spelling';
import { entt, lockOf } from './support';

/** From text, so that the compiler of these tests has no part in a hash. */
const code = (source: string) => new Function(`return ${source}`)();

function everything() {
  const { defineModel, enumOf, Integer, unionOf } = entt;
  const same = code('(value) => value');
  const [A, B] = ['a', 'b'].map((kind) => defineModel('Option', { kind: enumOf([kind]) }, { rest: Integer }));
  const json: any = unionOf(String, [() => json]);
  const fields: any = {
    id: { type: BigInt, rules: [entt.min(1n), entt.when(same, entt.max(9)), same], serialize: ['staff'] },
    name: {
      type: entt.normalized(String, entt.trim),
      from: ['name', 'old.na\\.me'],
      set: same,
      default: 'x',
    },
    at: { type: entt.timestamp('s'), optional: true, nullable: true, default: code('() => new Date()') },
    choice: unionOf(A, B, { otherwise: defineModel('Other', { kind: String }) }),
    byDay: entt.mapOf(entt.setOf(entt.Bytes), { keys: entt.DateOnly }),
    pair: entt.tupleOf(enumOf([2, 1], { open: true }), { rest: entt.fallback(Boolean, false) }),
    price: entt.codec({ name: 'price', wire: Number, is: same, decode: same, encode: same }),
    tags: { type: [String], rules: entt.each(entt.pattern(/^a/i), entt.oneOf(['b', 'a'])) },
    json,
  };
  const options = {
    migrations: [same],
    unknownKeys: 'reject',
    contexts: { staff: { optional: ['tags'] } },
  } as const;
  return { Everything: defineModel('Everything', fields, options as any), List: [A] };
}

test('a lock of version 1 still opens, matches its models, and is written byte for byte', () => {
  const text = readFileSync(new URL('version-1.lock.json', import.meta.url), 'utf8');
  const lock = lockOf(everything());
  expect(compare(parseLock(text, 'the lock'), lock)).toEqual([]);
  expect(printLock(lock)).toBe(text);
});

test('the order of fields, rules and members leaves no trace', () => {
  const [one, other] = [(items: any[]) => items, (items: any[]) => items.reverse()].map((order) => {
    const a = { type: entt.enumOf(order([1, 2])), rules: order([entt.min(1), entt.max(2)]) };
    return printLock(
      lockOf({
        M: entt.defineModel(
          'M',
          Object.fromEntries(
            order([
              ['a', a],
              ['b', String],
            ]),
          ),
        ),
      }),
    );
  });
  expect(other).toBe(one);
});

test.each([
  [
    `a => { return {'k': f(a, 'x', 1.0)} }`,
    `(a) => {\r\n /** Why. */ return ({ k: f(a, "x", 1,), }); // So.\n}`,
  ],
  ['(a) => (0, text_1.f)(a) + exports.B', '(a) => f(a) + limits_2.B'],
  ['({ decode(a) { return a } }).decode', '({ decode (a) {\n return a; } }).decode'],
])('%s is the same function as %s', (one, other) => expect(spell(code(one))).toBe(spell(code(other))));

test.each([
  ['(a) => (a + 1) * 2', '(a) => a + 1 * 2'],
  [`(a) => a === 'x y'`, `(a) => a === 'xy'`],
  [`(a) => a === 'b'`, '(a) => a === b'],
  ['(a) => /x /.test(a)', '(a) => /x/.test(a)'],
  ['(a) => `${a} `', '(a) => `${a}`'],
  ['(a) => a.b()', '(a) => a.b'],
  ['([, a]) => a', '([a]) => a'],
  ['(v_1, v_2) => v_1.a', '(v_1, v_2) => v_2.a'],
  ['({ decode(a) { return 1 } }).decode', '({ decode(a) { return 2 } }).decode'],
  ['Number', 'String'],
])('%s is another function than %s', (one, other) => expect(spell(code(one))).not.toBe(spell(code(other))));

test.each([
  ['<<<<<<< HEAD\n{}', 'it has a merge conflict'],
  ['null', 'it is no lock'],
  ['{ "lockVersion": 2 }', 'Upgrade entt-models'],
  ['{ "lockVersion": 1, "models": {}, "exports": { "A": { "uses": ["store"] } } }', 'the uses of A must be'],
  [
    '{ "lockVersion": 1, "models": {}, "exports": { "A": { "uses": [], "type": { "kind": "model" } } } }',
    'a part of A is missing',
  ],
])('the lock %s is refused', (text, words) => expect(() => parseLock(text, 'the lock')).toThrow(words));

test('a rule or a type whose arguments were not seen is refused', () => {
  for (const a of [{ type: Number, rules: unnoted.min(1) }, { type: unnoted.coerced(Number) }])
    expect(() => lockOf({ M: entt.defineModel('M', { a }) })).toThrow(
      'M.a has a type or a rule that was not made by',
    );
});

test('a model that would throw at its first use in a context has no lock', () => {
  const contexts = { edit: { rules: { a: entt.notNull() } } };
  const M = entt.defineModel('M', { a: entt.fallback(String, null) }, { contexts });
  expect(() => lockOf({ M })).toThrow('the value of fallback breaks a rule');
});
