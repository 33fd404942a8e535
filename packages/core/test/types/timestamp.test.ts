import { expect, test } from '@jest/globals';
import { before, defineModel, DefinitionError, parse, serialize, timestamp } from 'entt-models';
import { codesFrom, issuesFrom } from '../support/issues';

const MOMENT = new Date('2027-01-15T08:00:00Z');
const Token = defineModel('Token', {
  issued: timestamp('ms'),
  expires: { type: timestamp('s'), rules: before(new Date('2030-01-01')) },
});
const WIRE = { issued: 1_800_000_000_000, expires: 1_800_000_000 };

test('a number is a Date in the instance, in JSON and in a query', () => {
  const query = new URLSearchParams('issued=1800000000000&expires=1800000000');
  for (const token of [
    Token.parse(WIRE),
    Token.parse(query, { source: 'query' }),
    Token.create({ issued: MOMENT, expires: MOMENT }),
  ]) {
    expect(token).toMatchObject({ issued: MOMENT, expires: MOMENT });
    expect(token.serialize()).toEqual(WIRE);
  }
});

test('zero and times before 1970 are read', () => {
  expect(parse([timestamp('s')], [0, -1])).toEqual([new Date(0), new Date(-1000)]);
});

test('a fraction is read to the millisecond, and whole units are written', () => {
  const dates = parse([timestamp('s')], [1.001, -0.5]);
  expect([dates.map(Number), serialize(dates, { as: [timestamp('s')] })]).toEqual([
    [1001, -500],
    [1, -1],
  ]);
});

test.each([
  [WIRE.issued, "timestamp('ms')"],
  [1e18, 'years 0 to 9999'],
  ['1800000000', 'coerced()'],
  ['2027-01-15T08:00:00Z', 'declare Date'],
  [true, 'seconds since 1970'],
])('%j is refused with its cause', (input, advice) => {
  expect(issuesFrom(timestamp('s'), input)[0].message).toContain(advice);
});

test('rules judge the Date, and a number is no runtime value', () => {
  expect(codesFrom(Token, { ...WIRE, expires: 2e9 })).toEqual(['expires: tooLate']);
  expect(() => Token.create(WIRE as any)).toThrow('must be a Date');
});

test('the unit is never guessed', () => {
  expect(() => (timestamp as any)()).toThrow(DefinitionError);
});
