import { describe, expect, test } from '@jest/globals';
import { Decimal } from 'decimal.js';
// prettier-ignore
import {
  after, before, check, codec, create, DefinitionError, defineModel, each, email, enumOf, equalTo, greaterThan,
  identifier, instanceOf, integer, issuesOf, length, lessThan, mapOf, max, maxLength, min, minLength, noneOf, nullable,
  oneOf, pattern, present, sameInstant, setOf, unionOf, Unknown, url, uuid, when, type Rule, type TypeSpec,
} from 'entt-models';
import { brief, codesFrom, issuesFrom } from '../support/issues';
import { Line } from '../support/order';

class Money {
  constructor(readonly cents: number) {}
}

class Bag {
  constructor(private readonly items: unknown[]) {}
  get size() {
    return this.items.length;
  }
  [Symbol.iterator]() {
    return this.items.values();
  }
}

const wrapping = (type: new (wire: any) => unknown, wire: TypeSpec) =>
  codec({
    name: type.name,
    wire,
    is: (value) => value instanceof type,
    decode: (each) => new type(each),
    encode: String,
  });

const DecimalType = wrapping(Decimal, String);
const MoneyType = wrapping(Money, Number);
const BagType = wrapping(Bag, [Unknown]);
const NOON = new Date('2027-01-05T12:00:00Z');

const modelOf = (type: TypeSpec, rules: Rule): any => defineModel('Item', { a: { type, rules } });

/** A value of each type, and the family of rules that can judge it. */
const VALUES: [name: string, type: TypeSpec, value: unknown, kinds: string[]][] = [
  ['String', String, 'a', ['text', 'length']],
  ['Number', Number, 1, ['number']],
  ['BigInt', BigInt, 1n, ['number']],
  ['Boolean', Boolean, true, []],
  ['Date', Date, NOON, ['date']],
  ['an enumeration', enumOf(['a']), 'a', ['text', 'length']],
  ['a nullable String', nullable(String), 'a', ['text', 'length']],
  ['a list', [String], ['a'], ['length']],
  ['a Set', setOf(String), new Set(['a']), ['length']],
  ['a Map', mapOf(String), new Map([['a', 'a']]), ['length']],
  ['Object', Object, { a: 1 }, ['length']],
  ['a model', Line, Line.create({ price: 1 }), []],
  ['a Decimal', DecimalType, new Decimal(1), ['number']],
  ['a value class', MoneyType, new Money(1), []],
  ['a collection class', BagType, new Bag([1]), ['length']],
  ['a typed array', instanceOf(Uint8Array), new Uint8Array(1), ['length']],
  ['an ArrayBuffer', instanceOf(ArrayBuffer), new ArrayBuffer(1), ['length']],
  ['a File', instanceOf(File), new File(['a'], 'a.txt'), []],
  ['a URL', instanceOf(URL), new URL('https://example.com'), []],
];

// prettier-ignore
const RULES: Record<string, Rule[]> = {
  number: [min(0), max(0), greaterThan(0), lessThan(0), integer(), equalTo(1), oneOf([1]), noneOf([1]), noneOf([2])],
  text: [pattern(/a/), email(), uuid(), identifier(), url(), equalTo('a'), oneOf('abc'), noneOf(['b']), noneOf({ 1: 1 })],
  length: [minLength(1), maxLength(0), length(1)],
  date: [before(NOON), after(() => NOON), sameInstant(NOON)],
};

describe.each(VALUES)('on %s', (_, type, a, kinds) => {
  const outcomeOf = (declared: TypeSpec, rule: Rule) => {
    try {
      issuesOf(Object.assign(new (modelOf(declared, rule))(), { a }));
      return 'judged';
    } catch (error) {
      return error instanceof DefinitionError && error.message.startsWith('Item.a: the rule')
        ? 'refused'
        : error;
    }
  };

  test.each(Object.entries(RULES))('a %s rule judges the value or refuses the declaration', (kind, rules) => {
    const expected = kinds.includes(kind) ? 'judged' : 'refused';
    expect(rules.map((rule) => outcomeOf(type, rule))).toEqual(rules.map(() => expected));
  });

  test('no rule refuses a field that allows other kinds of value too', () => {
    const outcomes = Object.values(RULES)
      .flat()
      .flatMap((rule) => [Unknown, unionOf(type, Boolean)].map((open) => outcomeOf(open, rule)));
    expect(new Set(outcomes)).toEqual(new Set(['judged']));
  });
});

describe('a refusal', () => {
  test('names the field, the rule, the kind of value and the fix', () => {
    expect(() => modelOf(MoneyType, min(0)).parse({ a: 5 })).toThrow(
      'Item.a: the rule "must be at least 0" cannot judge Money values. Use a rule for that type',
    );
  });

  test('reaches inside each and when, a context, and the rules on a whole model', () => {
    expect(() => modelOf([Date], each(noneOf([0]))).parse({ a: [NOON] })).toThrow('cannot judge Date');
    expect(() =>
      modelOf(
        [String],
        when(() => true, noneOf(['a'])),
      ).parse({ a: ['a'] }),
    ).toThrow('cannot judge Array');
    const InContext = defineModel(
      'Item',
      { a: Number },
      { contexts: { new: { rules: { a: noneOf(['1']) } } } },
    );
    expect(() => InContext.parse({ a: 1 }, { context: 'new' })).toThrow('Item.a: the rule');
    expect(() => defineModel('Item', {}, { rules: [noneOf(['a'])] }).parse({})).toThrow('Item: the rule');
  });

  test('stops each from taking a collection of another class for one item', () => {
    expect(() => modelOf(BagType, each(maxLength(1))).parse({ a: ['long'] })).toThrow(
      'Item.a: each() cannot judge Bag',
    );
    expect(() => create(modelOf(instanceOf(Uint8Array), each(present())), { a: new Uint8Array(1) })).toThrow(
      'each() cannot judge Uint8Array',
    );
  });

  test('is never caused by bad input', () => {
    expect(codesFrom(modelOf(Number, min(1)), { a: 'text' })).toEqual(['a: wrongType']);
    expect(codesFrom(modelOf([Number], each(min(1))), { a: ['text'] })).toEqual(['a.0: wrongType']);
    expect(brief(issuesOf(modelOf(MoneyType, min(1)).cast({ a: 'text' })))).toEqual(['a: wrongType']);
    for (const type of [Unknown, unionOf(Number, String), enumOf([1, 'text'])])
      expect(codesFrom(modelOf(type, min(1)), { a: 'text' })).toEqual(['a: notGreaterThanOrEqualTo']);
    expect(codesFrom(modelOf(Object, each(min(1))), { a: { b: 'text' } })).toEqual([
      'a.b: notGreaterThanOrEqualTo',
    ]);
  });
});

test('in a union, an issue says nothing untrue about a value that the rule cannot judge', () => {
  expect(issuesFrom(modelOf(unionOf(MoneyType, String), min(0)), { a: 5 })).toMatchObject([
    { code: 'notGreaterThanOrEqualTo', message: 'is of a kind that cannot be checked' },
  ]);
});

test.each<[string, Rule, string[], string[]]>([
  ['min', min(0), ['5.00', '0', '-0'], ['-5.00', '-1e-400', 'NaN']],
  ['max', max(0.1), ['0.1'], ['0.10000000000000000001', 'Infinity']],
  ['greaterThan', greaterThan(0), ['1e-400'], ['0']],
  ['lessThan', lessThan(2n ** 64n), ['18446744073709551615.9'], ['18446744073709551616']],
  ['no limit', max(Infinity), ['1e400'], []],
  ['integer', integer(), ['0', '-12.000', '1e40'], ['0.5', '1.00000000000000000001', 'Infinity']],
  ['equalTo', equalTo(5), ['5.00'], ['5.00000000000000000001']],
  ['noneOf', noneOf([0, 13n]), ['0.01'], ['0.00', '13']],
])('a Decimal is judged exactly: %s', (_, rule, good, bad) => {
  const Model = modelOf(DecimalType, rule);
  expect([...good, ...bad].filter((a) => Model.safeParse({ a }).ok)).toEqual(good);
});

test('binary data and collections of any class have a length, and may be empty', () => {
  for (const value of [new Uint8Array(2), new ArrayBuffer(2), new Bag([1, 2]), new URLSearchParams('a&b')])
    expect(brief(check(value, present(), length(2), maxLength(1)))).toEqual([': isTooLong']);
  for (const value of [new Uint8Array(0), new ArrayBuffer(0), new Bag([]), new File([], '')])
    expect(brief(check(value, present()))).toEqual([': cantBeEmpty']);
  expect(check(new File([], 'empty.txt'), present())).toEqual([]);
});

test('noneOf refuses null if null is among its choices', () => {
  const Model = defineModel('Item', {
    a: { type: String, nullable: true, optional: true, rules: noneOf([null, '']) },
  });
  expect([{ a: null }, { a: '' }, { a: 'a' }, {}].map((input) => Model.safeParse(input).ok)).toEqual([
    false,
    false,
    true,
    true,
  ]);
});

test('the result of a regular expression is no verdict', () => {
  expect(() => check('abc', (text) => text.match(/b/))).toThrow('use its test method');
});
