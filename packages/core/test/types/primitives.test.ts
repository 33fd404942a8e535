import { describe, expect, test } from '@jest/globals';
import { create, enumOf, Integer, parse, serialize, tryParse, type TypeSpec } from 'entt-models';
import { codesFrom, issuesFrom, refusalOf } from '../support/issues';

const query = { source: 'query' } as const;

describe('JSON is not coerced', () => {
  test.each<[TypeSpec, unknown, string]>([
    [String, 75, 'must be a string'],
    [Number, '2', 'must be a number (send it without quotes)'],
    [Number, NaN, 'must be a number'],
    [Number, Infinity, 'must be a number (it is too large to be exact)'],
    [Integer, 1.5, 'must be an integer'],
    [Integer, 'one', 'must be an integer'],
    [Integer, 2 ** 53, 'must be an integer (it is too large to be exact)'],
    [Boolean, 'true', 'must be true or false'],
    [Boolean, 0, 'must be true or false'],
    [String, ['a'], 'must be a string'],
  ])('%# refuses %p', (type, input, message) => {
    expect(issuesFrom(type, input)).toMatchObject([{ code: 'wrongType', path: [], message }]);
  });

  test.each<[TypeSpec, unknown]>([
    [String, ''],
    [String, ' a '],
    [Number, -1.5],
    [Integer, Number.MAX_SAFE_INTEGER],
    [Boolean, false],
  ])('%# keeps its own kind of value', (type, input) => {
    expect(parse(type, input)).toBe(input);
  });

  test('null and undefined have their own codes', () => {
    expect(issuesFrom(String, null)).toMatchObject([{ code: 'cantBeNull', message: 'must not be null' }]);
    expect(issuesFrom(String, undefined)).toMatchObject([{ code: 'required', message: 'is required' }]);
  });

  test('the issue says what was expected', () => {
    expect(issuesFrom(Integer, 'x')[0].params).toEqual({ expected: 'an integer', kind: 'integer' });
  });
});

describe('text from a query', () => {
  test.each(['false', '0', 'off', 'No', ' false '])('%p is false', (text) => {
    expect(parse(Boolean, text, query)).toBe(false);
  });

  test.each(['TRUE', 'on', '1', 'yes'])('%p is true', (text) => {
    expect(parse(Boolean, text, query)).toBe(true);
  });

  test.each(['banana', 'truest', 'not true', '10', 'offer', 'go off'])('%p is no boolean', (text) => {
    expect(codesFrom(Boolean, text, query)).toEqual([': wrongType']);
  });

  test.each([
    [' 12 ', 12],
    ['-1.25', -1.25],
    ['+3', 3],
    ['.25', 0.25],
    ['5.', 5],
    ['1E+10', 1e10],
    ['25e-2', 0.25],
  ])('%p is the number %p', (text, number) => {
    expect(parse(Number, text, query)).toBe(number);
  });

  test.each(['0x10', '12abc', 'a12', '1,5', 'Infinity', '1 000', '1_000', '-', '.'])(
    '%p names the cause',
    (text) => {
      expect(issuesFrom(Number, text, query)[0].message).toBe(
        'must be a number (use decimal digits, with a point for a fraction)',
      );
    },
  );

  test('a number is never rounded to fit', () => {
    expect(issuesFrom(Integer, '1.5', query)[0].message).toBe('must be an integer');
    expect(issuesFrom(Integer, '9007199254740993', query)[0].message).toContain('too large');
    expect(issuesFrom(Number, '1e999', query)[0].message).toContain('too large');
  });

  test('a string keeps its spaces, and a value that needs no conversion passes', () => {
    expect(parse(String, ' a ', query)).toBe(' a ');
    expect(parse(Number, 5, query)).toBe(5);
  });
});

describe('BigInt', () => {
  test('is read from digits or from an exact number, and written as text', () => {
    expect(parse([BigInt], ['9007199254740993', '-12', 5, 7n])).toEqual([9007199254740993n, -12n, 5n, 7n]);
    expect(serialize(9007199254740993n, { as: BigInt })).toBe('9007199254740993');
  });

  test('a number that has lost digits is refused, with the way out', () => {
    expect(issuesFrom(BigInt, JSON.parse('9007199254740993'))[0].message).toContain('send it as text');
  });

  test.each(['', '1.5', '0x1', '1n', ' 1', 1.5, true])('%p is refused', (input) => {
    expect(issuesFrom(BigInt, input)).toMatchObject([{ message: 'must be a whole number' }]);
  });

  test('create takes only a bigint', () => {
    expect(create(BigInt, 1n)).toBe(1n);
    expect(refusalOf(() => create(BigInt, 1 as any)).message).toContain('a bigint');
  });
});

describe('enumOf', () => {
  enum Level {
    Low,
    High = 5,
  }
  enum Colour {
    Red = 'red',
    Green = 'Red',
  }

  test('names the allowed values', () => {
    expect(parse(enumOf(['a', 1, true]), 1)).toBe(1);
    expect(issuesFrom(enumOf(['a', 1, true]), '1')[0].message).toBe('must be one of "a", 1, true');
    expect(issuesFrom(enumOf(['cat']), 'dog')[0].message).toBe('must be "cat"');
  });

  test('takes the members of a TypeScript enum, never their names', () => {
    expect(parse([enumOf(Level)], [0, 5])).toEqual([Level.Low, Level.High]);
    expect(codesFrom(enumOf(Level), 'Low')).toEqual([': wrongType']);
    expect(parse([enumOf(Colour)], ['red', 'Red'])).toEqual([Colour.Red, Colour.Green]);
  });

  test('finds a number or boolean member by its text', () => {
    expect(parse([enumOf([5, false, 'x'])], ['5', 'false', ' x '], query)).toEqual([5, false, 'x']);
    expect(codesFrom(enumOf([5]), '6', query)).toEqual([': wrongType']);
  });

  test.each([[[]], [[{}]], [['a', NaN]], [[null]]])('%j is misuse', (members) => {
    expect(() => enumOf(members as any)).toThrow('enumOf needs one or more');
  });
});

describe('tryParse', () => {
  test('converts what is safe to convert', () => {
    expect(tryParse('1', Number)).toBe(1);
    expect(tryParse('2027-01-05', Date)).toEqual(new Date('2027-01-05T00:00:00Z'));
  });

  test('gives anything else back', () => {
    expect(tryParse('1', Date)).toBe('1');
    expect(tryParse('', Number)).toBe('');
    expect(tryParse(1, String)).toBe(1);
    expect(tryParse(1, [Number])).toBe(1);
  });
});

test.each([
  [Number, '2'],
  [Boolean, 'true'],
])('a quoted value in a declared place points to coerced: %p', (type, text) => {
  expect(issuesFrom([type], [text])[0].message).toContain('send it without quotes, or declare coerced()');
});

test('a value that lost its + in a URL is not taken for another', () => {
  const Grade = enumOf(['A', 'A+', 'B']);
  expect(codesFrom(Grade, 'A ', query)).toEqual([': wrongType']);
  expect([parse(Grade, 'B ', query), parse(Integer, ' 5', query)]).toEqual(['B', 5]);
});

test('the advice on an integer never leads to a fraction', () => {
  expect(issuesFrom(Integer, 'abc', query)[0].message).toBe('must be an integer (use decimal digits)');
  expect(issuesFrom(Integer, '1.5')[0].message).toBe('must be an integer');
});
