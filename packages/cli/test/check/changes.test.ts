import { describe, expect, test } from '@jest/globals';
import { z } from 'zod';
import { compare } from '../../src/check/compare';
import { reportOf } from '../../src/check/report';
import { samplesOf, tryMigrations } from '../../src/check/samples';
import { entt, lockOf } from './support';

const { defineModel, enumOf, Integer, max, maxLength, min, pattern, unionOf } = entt;

const model = (fields: object, options = {}): any => defineModel('M', fields as any, options);
const withField = (type: unknown, options = {}) => model({ a: { type, ...options } });
const withRules = (type: unknown, ...rules: unknown[]) => withField(type, { rules });
const tagged = (kind: string, fields = {}, key = 'kind') =>
  defineModel(kind, { [key]: enumOf([kind]), ...fields });
const [A, B, C] = ['A', 'B', 'C'].map((kind) => tagged(kind));
const step = (data: object) => data;
const scaled = { type: Number, deserialize: (b: number, own: any) => (own.a === 'JPY' ? b : b * 100) };
const text = { type: String, optional: true };

function family(...kinds: string[]) {
  const Base: any = defineModel('Base', {}, { subtypes: () => subtypes });
  const subtypes = kinds.map((kind) =>
    Object.defineProperty(
      class extends Base {
        static props = { kind: enumOf([kind]) };
      },
      'name',
      { value: kind },
    ),
  );
  return withField(Base);
}

const findingsOf = (old: unknown, next: unknown) => compare(lockOf({ M: old }), lockOf({ M: next }));

function expectOnly(verdict: string, old: unknown, next: unknown, words: string) {
  const findings = findingsOf(old, next);
  expect(reportOf(findings, [])).toContain(words);
  expect(findings.map((each) => each.verdict)).toContain(verdict);
}

describe('a change that breaks something is named, with what it breaks', () => {
  test.each<[string, unknown, unknown]>([
    [
      'M.a now has Open as 1, which was 0',
      withField(enumOf({ Open: 0, Paid: 1 })),
      withField(enumOf({ Paid: 0, Open: 1 })),
    ],
    [
      'M.a now prefers another of its keys',
      withField(String, { from: ['x', 'y'] }),
      withField(String, { from: ['y', 'x'] }),
    ],
    [
      'M.a is now read-only, so a patch of it is refused (input)',
      withField(String),
      withField(String, { readOnly: true }),
    ],
    [
      'M.b is new here, and is required (stored data, input)',
      model({ a: String }),
      model({ a: String, b: String }),
    ],
    [
      'M.b is new here, and is required',
      model({ a: String }),
      model({ a: String, b: { type: String, default: '', rules: entt.present() } }),
    ],
    ['M.a is now required (stored data, input)', withField(String, { default: 'x' }), withField(String)],
    ['M.a is now required (stored data, input)', model({ a: text }), withField(String)],
    ['M.a may now be absent (output)', withField(String), model({ a: text })],
    [
      'M.a no longer takes null (stored data, input)',
      withField(String, { nullable: true }),
      withField(String),
    ],
    [
      'M.a may now be null (output)',
      withRules(entt.nullable(String), entt.notNull()),
      withField(entt.nullable(String)),
    ],
    ['M.a changed from Number to Integer (stored data, input)', withField(Number), withField(Integer)],
    ['M.a changed from Integer to Number (output)', withField([Integer]), withField([Number])],
    ['M.a no longer takes "y" (stored data, input)', withField(enumOf(['x', 'y'])), withField(enumOf(['x']))],
    ['M.a may now be "y" (output)', withField(enumOf(['x'])), withField(enumOf(['x', 'y']))],
    [
      'M.a may now have values that oneOf([1]) did not allow (output)',
      withRules(Number, entt.oneOf([1])),
      withField(Number),
    ],
    ['M.a has the new or tighter rule max(4)', withRules(Integer, max(5)), withRules(Integer, max(4))],
    ['tighter rule lessThan(5)', withRules(Integer, max(5)), withRules(Integer, entt.lessThan(5))],
    [
      'tighter rule each(maxLength(1))',
      withRules([String], entt.each(maxLength(2))),
      withRules([String], entt.each(maxLength(1))),
    ],
    ['tighter rule pattern(/x/)', withField(String), withRules(String, pattern(/x/))],
    ['tighter rule url()', withRules(String, entt.url({ allowLocal: true })), withRules(String, entt.url())],
    [
      'M has the new or tighter rule exactlyOneOf("a", "b")',
      model({ a: text, b: text }),
      model({ a: text, b: text }, { rules: [entt.exactlyOneOf('a', 'b')] }),
    ],
    [
      'M.a is gone (stored data, input, output)\n    If it was renamed, give the new field the alias "a"',
      model({ a: text }),
      model({ b: text }),
    ],
    [
      'M.aKey is no longer read from "aKey"',
      model({ aKey: text }),
      model({ aKey: text }, { naming: 'snake_case' }),
    ],
    [
      'M.a is now read into b',
      model({ a: text, b: text }),
      model({ a: { ...text, alias: 'b' }, b: { ...text, alias: 'a' } }),
    ],
    ['M now refuses unknown keys', model({}), model({}, { unknownKeys: 'reject' })],
    ['M no longer keeps unknown keys', model({}, { unknownKeys: 'keep' }), model({})],
    ['M.* changed from Number to Integer', model({}, { rest: Number }), model({}, { rest: Integer })],
    [
      'M.a is no longer coerced',
      withField(entt.coerced(() => entt.nullable(Integer))),
      withField(entt.nullable(Integer)),
    ],
    [
      'M.a is now told apart by type, and was by kind',
      withField(unionOf(A, B)),
      withField(unionOf(tagged('A', {}, 'type'), tagged('B', {}, 'type'))),
    ],
    ['M.a no longer takes B (kind "B")', withField(unionOf(A, B, C)), withField(unionOf(A, C))],
    [
      'M.a has its options in another order',
      withField(unionOf(Date, String)),
      withField(unionOf(String, Date)),
    ],
    ['M.a no longer takes C (kind "C")', family('A', 'B', 'C'), family('A', 'B')],
    ['M.a may now be C (kind "C") (output)', family('A', 'B'), family('A', 'B', 'C')],
    ['M has lost a migration', model({}, { migrations: [step, step] }), model({}, { migrations: [step] })],
    [
      'M no longer has its version in "_v"',
      model({}, { migrations: [step] }),
      model({}, { migrations: [step], versionKey: 'v' }),
    ],
    ['M.a is no longer written as "a" (output)', withField(String), withField(String, { serialize: false })],
    [
      'M.a was hidden, and is now written (output in the context "staff")',
      model({ a: { ...text, serialize: false } }, { contexts: { staff: {} } }),
      model({ a: { ...text, serialize: ['staff'] } }),
    ],
    [
      'tighter rule min(1) (input in the context "edit")',
      model({ a: Integer }, { contexts: { edit: {} } }),
      model({ a: Integer }, { contexts: { edit: { rules: { a: min(1) } } } }),
    ],
    [
      'MPick.a has the new or tighter rule max(4)',
      ...([5, 4].map((limit) =>
        entt.pick<any, any>(model({ a: { type: Integer, rules: max(limit) }, b: String }), ['a']),
      ) as [any, any]),
    ],
  ])('%s', (words, old, next) => expectOnly('break', old, next, words));

  test('a model that is no longer exported', () => {
    expect(reportOf(compare(lockOf({ A }), lockOf({ Renamed: A })), [])).toContain('A is no longer exported');
  });
});

test.each<[string, unknown]>([
  ['coerced', entt.coerced(entt.fallback(Integer, 0))],
  ['nullable', entt.nullable(entt.coerced(entt.fallback(Integer, 0)))],
  ['jsonText', entt.jsonText(entt.fallback([Integer], []))],
  ['delimited', entt.delimited(entt.fallback([Integer], []))],
  ['normalized', entt.normalized(entt.fallback(String, ''), entt.trim)],
])('a new field whose fallback is inside %s is not required', (_, b) => {
  const next = model({ a: String, b });
  expect(next.safeParse({ a: '' }, { onIssue() {} }).ok).toBe(true);
  expect(findingsOf(model({ a: String }), next)).toEqual([]);
});

describe('what cannot be judged is said', () => {
  const codec = (decode: (text: string) => unknown) =>
    entt.codec({ name: 'c', wire: String, is: Array.isArray, decode, encode: String });
  const pair = (
    make: (code: any) => unknown,
    one: unknown = (a: any) => a,
    other: unknown = (a: any) => !a,
  ) => [make(one), make(other)] as [unknown, unknown];
  test.each<[string, unknown, unknown]>([
    ['M.b is loaded in another order', model({ a: String, b: scaled }), model({ b: scaled, a: String })],
    ['M.a has another default', model({ a: text }), withField(entt.fallback(String, ''))],
    [
      'M.a may now let other values go',
      ...([3, 9].map((most) =>
        withRules(entt.skipInvalid([Integer]), entt.each(max(most)), maxLength(2)),
      ) as [unknown, unknown]),
    ],
    ['M.a is now jsonText (input)', withField([String]), withField(entt.jsonText([String]))],
    [
      'M.a is now coerced',
      withField(unionOf(Number, String)),
      withField(entt.coerced(unionOf(Number, String))),
    ],
    ['M.a has a new or changed rule of your own', ...pair((code) => withRules(String, code))],
    ['rule of your own', ...pair((code) => entt.partial(withRules(String, code)))],
    ['rule of your own', ...pair((code) => model({}, { rules: [code] }))],
    [
      'rule of your own',
      ...pair(
        (code) => model({ a: String }, { contexts: { edit: { rules: { a: code } } } }),
        z.string().min(1),
        z.string().min(2),
      ),
    ],
    ['rule when(..., ["min", 1])', ...pair((code) => withRules(Number, entt.when(code, min(1))))],
    ['rule unique(...)', ...pair((code) => withRules([Number], entt.unique(code)))],
    [
      'rule pattern(/x/)',
      ...pair((code) => withRules(String, pattern(code, { message: 'is bad' })), /x/i, /x/),
    ],
    ['M.a has a changed "set"', ...pair((set) => withField(Boolean, { set }))],
    ['M.a has a changed "from"', ...pair((deserialize) => withField(Boolean, { deserialize }))],
    ['M.a has a changed "to"', ...pair((serialize) => withField(Boolean, { serialize }))],
    [
      'MPartial.a has a changed "setter"',
      ...pair((set) =>
        entt.partial(
          model(
            { a: String },
            { methods: Object.defineProperty({}, 'a', { get() {}, set, enumerable: true }) },
          ),
        ),
      ),
    ],
    ['for codec', ...pair((code) => withField(codec(code)))],
    [
      'for normalized',
      ...pair((code) => withField(entt.normalized(String, code)), entt.trim, entt.lowerCase),
    ],
    [
      'for fromJsonSchema',
      ...pair((schema) => withField(entt.fromJsonSchema(schema)), { minimum: 1 }, { minimum: 2 }),
    ],
    ['M.a has another pick function', ...pair((pick) => withField(unionOf(A, B, { pick })))],
    ['M.a has another default', ...pair((value) => withField(Integer, { default: value }), 1, 2)],
    [
      'M.a has another default',
      ...pair(
        (code) => withField(Number, { default: code }),
        () => Date.now(),
        () => Math.random(),
      ),
    ],
    ['M has a migration that was edited', ...pair((code) => model({}, { migrations: [code] }))],
    [
      'M.a is now read, where it was ignored',
      ...pair((deserialize) => model({ a: { ...text, deserialize } }), false, true),
    ],
    [
      'M.a now takes the key "a", where old data may have anything',
      ...pair((fields) => model(fields, { unknownKeys: 'keep' }), {}, { a: text }),
    ],
  ])('%s', (words, old, next) => {
    expectOnly('unknown', old, next, words);
    expect(findingsOf(old, old)).toEqual([]);
  });
});

describe('a safe change passes', () => {
  const Tree = (fields: object) => {
    const Node: any = model({ children: [() => Node], ...fields });
    return Node;
  };
  test.each<[string, unknown, unknown]>([
    ['a zone for a time that has none', withField(Date), withField(entt.dateTime({ assume: 'utc' }))],
    [
      'a local host in a URL',
      withRules(String, entt.url()),
      withRules(String, entt.url({ allowLocal: true })),
    ],
    ['a Map in place of a record', withField(entt.recordOf(String)), withField(entt.mapOf(String))],
    ['a new optional field', Tree({}), Tree({ b: text })],
    ['a new field with a default', model({}), withField(Date, { default: () => new Date() })],
    ['a first default', withField(String), withField(String, { default: 'x' })],
    ['a looser rule', withRules(BigInt, entt.greaterThan(1n), max(5)), withRules(BigInt, min(1))],
    [
      'other words',
      withRules(String, maxLength(2)),
      withField(String, { label: 'A', rules: maxLength(2, { message: 'is long' }) }),
    ],
    [
      'a property renamed under its old key',
      model({ a: String }),
      model({ b: { type: String, alias: 'a' } }),
    ],
    [
      'a member of an open enum',
      withField(enumOf(['x'], { open: true })),
      withField(enumOf(['x', 'y'], { open: true })),
    ],
    ['tagged options in another order', withField(unionOf(A, B)), withField(unionOf(B, A))],
    ['a tolerant read', withField([Integer]), withField(entt.skipInvalid([entt.coerced(Integer)]))],
    [
      'a nested class renamed',
      withField(defineModel('Old', { a: String })),
      withField(defineModel('New', { a: String })),
    ],
  ])('%s', (_name, old, next) => expect(findingsOf(old, next)).toEqual([]));
});

test('a new migration answers for stored data, inside its model too, but not for what a patch sends', () => {
  const findings = findingsOf(
    model({ inner: defineModel('Inner', { a: String }) }),
    model({ inner: defineModel('Inner', { b: String }) }, { migrations: [step] }),
  );
  const verdicts = new Set(findings.map(({ place, use, verdict }) => `${place} ${use} ${verdict}`));
  expect([...verdicts].sort()).toEqual([
    'Inner.a input break',
    'Inner.a output break',
    'Inner.a stored migrated',
    'Inner.b input migrated',
    'Inner.b stored migrated',
    'M input migrated',
    'M stored migrated',
  ]);
});

test('a migration that drops a field which has not changed is a break', () => {
  const [Old, ...versions] = [[], [step], [({ a }: any) => ({ a })]].map((migrations) =>
    model({ a: String, b: text }, { migrations }),
  );
  const lock = lockOf({ M: Old });
  const old = { ...lock, exports: { M: { ...lock.exports.M, samples: samplesOf(Old, entt) } } };
  const faults = versions.map((M) => {
    const next = lockOf({ M });
    return tryMigrations(old, next, compare(old, next), new Map([['M', M]]), entt).map(
      ({ change }) => change,
    );
  });
  expect(faults).toEqual([[], ['does not open whole after the migration: b is lost']]);
});
