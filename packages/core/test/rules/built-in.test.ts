import { describe, expect, test } from '@jest/globals';
// prettier-ignore
import {
  after, before, check, DefinitionError, email, equalTo, forbidden, greaterThan, identifier, Integer, integer, length,
  lessThan, max, maxLength, min, minLength, noneOf, notNull, oneOf, pattern, present, sameInstant, url, uuid,
  type Rule,
} from 'entt-models';
import { brief } from '../support/issues';
import { Line } from '../support/order';

const NOON = new Date('2027-01-05T12:00:00Z');
const ISO = NOON.toISOString();
const [EARLIER, LATER] = [new Date(+NOON - 1), new Date(+NOON + 1)];
const UUID = '123e4567-e89b-12d3-a456-426614174000';
const HUGE = 2n ** 64n;
const textLike = (text: string) => [text];

interface Case {
  name: string;
  make(options?: { code?: string | number; message?: string }): Rule;
  issue: [code: string, message: string, params?: object];
  good: unknown[];
  bad: unknown[];
}

// prettier-ignore
const CASES: Case[] = [
  { name: 'present', make: present, issue: ['cantBeEmpty', 'must not be empty'],
    good: [0, false, ' a', [undefined], { a: undefined }, new Set([1]), new Map([[1, 1]]), NOON, new Line()],
    bad: [null, undefined, '', ' \t\n', [], {}, new Set(), new Map()] },
  { name: 'notNull', make: notNull, issue: ['cantBeNull', 'must not be null'], good: [0, '', false, []], bad: [null, undefined] },
  { name: 'forbidden', make: forbidden, issue: ['forbidden', 'is not allowed'], good: [null], bad: [0, '', false] },
  { name: 'minLength', make: (o) => minLength(3, o), issue: ['isTooShort', 'must have a length of at least 3', { min: 3 }],
    good: ['abc', 'abcde', '🐛🐛a', '\uffff\uffff\uffff', [1, 2, 3], { a: 1, b: 1, c: 1 }, new Set([1, 2, 3]), new Map([[1, 1], [2, 2], [3, 3]])],
    bad: ['', 'ab', '🐛🐛', [1, 2], { a: 1 }, new Set([1]), 12345, new Uint8Array(2)] },
  { name: 'maxLength', make: (o) => maxLength(2, o), issue: ['isTooLong', 'must have a length of at most 2', { max: 2 }],
    good: ['', 'ab', '🐛🐛', [1, 2], {}], bad: ['abc', '🐛🐛a', [1, 2, 3], 1, NOON, new Uint8Array(3)] },
  { name: 'length', make: (o) => length(2, o), issue: ['wrongLength', 'must have a length of 2', { length: 2 }],
    good: ['ab', '🐛a', [1, 2]], bad: ['a', 'abc', '🐛', 2] },
  { name: 'min', make: (o) => min(1, o), issue: ['notGreaterThanOrEqualTo', 'must be at least 1', { min: 1 }],
    good: [1, 2, 1n], bad: [0.999, 0n, NaN, '5', true] },
  { name: 'max', make: (o) => max(1, o), issue: ['notLessThanOrEqualTo', 'must be at most 1', { max: 1 }],
    good: [1, 0, 1n], bad: [1.001, 2n, NaN, '0'] },
  { name: 'greaterThan', make: (o) => greaterThan(1, o), issue: ['notGreaterThan', 'must be greater than 1', { limit: 1 }],
    good: [1.001, 2n], bad: [1, 0, '5'] },
  { name: 'lessThan', make: (o) => lessThan(1, o), issue: ['notLessThan', 'must be less than 1', { limit: 1 }],
    good: [0.999, 0n], bad: [1, 2, '0'] },
  { name: 'a bigint bound', make: (o) => min(HUGE, o), issue: ['notGreaterThanOrEqualTo', `must be at least ${HUGE}`, { min: `${HUGE}` }],
    good: [HUGE, 1e20], bad: [HUGE - 1n] },
  { name: 'integer', make: integer, issue: ['notAnInteger', 'must be an integer'], good: [0, -3, 5n], bad: [1.5, NaN, Infinity, '1'] },
  { name: 'equalTo', make: (o) => equalTo(5, o), issue: ['notEqualTo', 'must be equal to 5', { expected: 5 }], good: [5, 5n], bad: [4, 6n, '5'] },
  { name: 'equalTo a text', make: (o) => equalTo('yes', o), issue: ['notEqualTo', 'must be equal to "yes"', { expected: 'yes' }], good: ['yes'], bad: ['y', true] },
  { name: 'equalTo a bigint', make: (o) => equalTo(HUGE, o), issue: ['notEqualTo', `must be equal to ${HUGE}`, { expected: `${HUGE}` }],
    good: [HUGE], bad: [HUGE + 1n, `${HUGE}`] },
  { name: 'before', make: (o) => before(NOON, o), issue: ['tooLate', `must be before ${ISO}`, { date: ISO }],
    good: [EARLIER, new Date(0)], bad: [NOON, LATER, new Date(NaN), 0] },
  { name: 'after', make: (o) => after(() => NOON, o), issue: ['tooEarly', `must be after ${ISO}`, { date: ISO }], good: [LATER], bad: [NOON, EARLIER, '2030-01-01'] },
  { name: 'sameInstant', make: (o) => sameInstant(NOON, o), issue: ['notAt', `must be at ${ISO}`, { date: ISO }], good: [new Date(ISO)], bad: [EARLIER, LATER, ISO] },
  { name: 'oneOf a list', make: (o) => oneOf(['s', 2], o), issue: ['notContains', 'must be one of "s", 2', { values: ['s', 2] }], good: ['s', 2, 2n], bad: ['S', '2', ''] },
  { name: 'oneOf a text', make: (o) => oneOf('red 12', o), issue: ['notContains', 'must be part of "red 12"', { values: 'red 12' }], good: ['red', 'd 1'], bad: ['blue', 12] },
  { name: 'oneOf an object', make: (o) => oneOf({ s: 'small' }, o), issue: ['notContains', 'must be one of "s"', { values: ['s'] }], good: ['s'], bad: ['small', 'toString'] },
  { name: 'noneOf a list', make: (o) => noneOf(['root', 0n], o), issue: ['contains', 'is one of the values that are not allowed'], good: ['roo', 1], bad: ['root', 0, 0n] },
  { name: 'noneOf a text', make: (o) => noneOf('root', o), issue: ['contains', 'is one of the values that are not allowed'], good: ['roots'], bad: ['roo'] },
  { name: 'noneOf an object', make: (o) => noneOf({ root: 1 }, o), issue: ['contains', 'is one of the values that are not allowed'], good: ['constructor'], bad: ['root'] },
  { name: 'pattern', make: (o) => pattern(/^a\d$/gi, o), issue: ['invalidFormat', 'must match /^a\\d$/gi', { pattern: '^a\\d$' }],
    good: ['a1', 'a1', 'A2'], bad: ['a', 'a12', textLike('a1')] },
  { name: 'email', make: email, issue: ['invalidEmail', 'must be an e-mail address'],
    good: ['a@b.c', "Sales.eu.o'k+tag@mail-1--eu.ex-am--ple.COM", `${'a'.repeat(242)}@example.com`],
    bad: ['', 'a@b', '@b.c', 'a..b@b.c', '.a@b.c', 'a@-b.c', 'a@b-.c', 'a@b.c-', 'a@b..c', 'a b@b.c', 'a@b.c\n', 'ü@b.c', `${'a'.repeat(243)}@example.com`, textLike('a@b.c')] },
  { name: 'uuid', make: uuid, issue: ['invalidUUID', 'must be a UUID'],
    good: [UUID, UUID.toUpperCase()], bad: [`${UUID}0`, `0${UUID}`, UUID.replaceAll('-', ''), UUID.replace('e', 'g'), textLike(UUID)] },
  { name: 'identifier', make: identifier, issue: ['invalidJavascriptIdentifier', 'must be a JavaScript identifier'],
    good: ['$', '_a1', 'größe', 'classy', 'a'], bad: ['', '1a', 'a-b', 'a b', 'await', 'finally', 'for', 'return', 'yield', textLike('a')] },
  { name: 'url', make: url, issue: ['invalidURL', 'must be a URL (http, https) on a public host', { schemes: ['http', 'https'] }],
    good: ['https://example.com'], bad: ['example.com', textLike('https://example.com')] },
];

describe.each(CASES)('$name', ({ name, make, issue: [code, message, params = {}], good, bad }) => {
  const rule = make();

  test('passes what it should', () => {
    expect(good.filter((value) => check(value, rule).length)).toEqual([]);
  });

  test('reports the rest, each in the same words', () => {
    const issue = { code, message, params, path: [], wirePath: [] };
    expect(bad.map((value) => check(value, rule))).toEqual(bad.map(() => [issue]));
  });

  test('takes a code and a message of the user', () => {
    expect(check(bad[0], make({ code: 0, message: 'no' }))).toMatchObject([
      { code: 0, message: 'no', params },
    ]);
  });

  test('skips null and undefined, unless it is about presence', () => {
    const count = /present|notNull/.test(name) ? 1 : 0;
    expect([check(null, rule).length, check(undefined, rule).length]).toEqual([count, count]);
  });
});

test('a moment given as a function is asked for at each check', () => {
  let now = EARLIER;
  const rule = before(() => now);
  expect(brief(check(NOON, rule))).toEqual([': tooLate']);
  now = LATER;
  expect(check(NOON, rule)).toEqual([]);
});

test('a rule keeps the limit that it was made with', () => {
  const [limit, choices] = [new Date(NOON), ['a']];
  const rules = [before(limit), oneOf(choices)];
  limit.setFullYear(2100);
  choices.push('b');
  expect(brief([...check(LATER, rules[0]), ...check('b', rules[1])])).toEqual([': tooLate', ': notContains']);
});

test('a length may be zero', () => {
  expect(check('', length(0), minLength(0), maxLength(0))).toEqual([]);
});

test.each<[() => unknown, string]>([
  [() => minLength(-1), 'a length must be a whole number'],
  [() => maxLength(1.5), 'a length must be a whole number'],
  [() => min('1' as any), 'the limit in "must be at least" has to be a number'],
  [() => lessThan(NaN), 'the limit in "must be less than" has to be a number'],
  [() => before(new Date(NaN)), 'the limit in "must be before" has to be a valid Date'],
  [() => after('2027-01-05' as any), 'has to be a valid Date'],
  [() => pattern('^a' as any), 'pattern needs a regular expression'],
  [() => oneOf(5 as any), 'the choices must be'],
  [() => noneOf(['a', NOON] as any), 'the choices must be'],
  [() => equalTo(NOON as any), 'the choices must be'],
])('a bad argument is refused when the rule is made: %s', (make, words) => {
  expect(make).toThrow(DefinitionError);
  expect(make).toThrow(words);
});

describe('check', () => {
  test('lists the issues of all its rules, in order', () => {
    expect(brief(check('a', minLength(2), maxLength(5), email()))).toEqual([
      ': isTooShort',
      ': invalidEmail',
    ]);
  });

  test('takes a type, and runs no rule on a value of another', () => {
    expect(brief(check('5', Number, min(9)))).toEqual([': wrongType']);
    expect(brief(check(5, Integer, min(9)))).toEqual([': notGreaterThanOrEqualTo']);
    expect(brief(check([1, '2'], [Number]))).toEqual(['1: wrongType']);
    expect(brief(check({ price: 1 }, Line))).toEqual([': wrongType']);
    expect(brief(check('text', Object))).toEqual([': wrongType']);
    expect(brief(check(null, String, present()))).toEqual([': cantBeEmpty']);
  });
});
