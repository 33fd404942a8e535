import { describe, expect, test } from '@jest/globals';
import { create, DateOnly, dateTime, parse, serialize } from 'entt-models';
import { codesFrom, issuesFrom, refusalOf } from '../support/issues';

describe('Date', () => {
  test.each([
    ['2027-01-05T10:00:00Z', '2027-01-05T10:00:00.000Z'],
    ['2027-12-31T23:59:59.987Z', '2027-12-31T23:59:59.987Z'],
    ['2027-01-05 10:00:00+02:00', '2027-01-05T08:00:00.000Z'],
    ['2027-01-05T10:00:00-0530', '2027-01-05T15:30:00.000Z'],
    ['2027-01-05 10:00:00+02', '2027-01-05T08:00:00.000Z'],
    ['2027-01-05 10:00:00 +0200', '2027-01-05T08:00:00.000Z'],
    ['2027-01-05t10:00:00z', '2027-01-05T10:00:00.000Z'],
    ['2027-01-05T10:00:00.123456789Z', '2027-01-05T10:00:00.123Z'],
    ['2027-01-05T10:00:00,5Z', '2027-01-05T10:00:00.500Z'],
    ['2027-01-05T10:30Z', '2027-01-05T10:30:00.000Z'],
    ['2027-01-05', '2027-01-05T00:00:00.000Z'],
    ['2028-02-29', '2028-02-29T00:00:00.000Z'],
    ['2000-02-29', '2000-02-29T00:00:00.000Z'],
    ['0001-01-01T00:00:00Z', '0001-01-01T00:00:00.000Z'],
    ['1969-12-31T23:59:59.999Z', '1969-12-31T23:59:59.999Z'],
    ['9999-12-31T23:59:59.999Z', '9999-12-31T23:59:59.999Z'],
    ['+010000-01-01T00:00:00.000Z', '+010000-01-01T00:00:00.000Z'],
    ['+275760-09-13T00:00:00.000Z', '+275760-09-13T00:00:00.000Z'],
  ])('%p is %p, read and written', (text, iso) => {
    const date = parse(Date, text);
    expect(date.toISOString()).toBe(iso);
    expect(serialize(date, { as: Date })).toBe(iso);
  });

  test.each([
    true,
    'soon',
    '-000000-01-01',
    '03/04/2027',
    '2027-1-5',
    '20270105',
    '',
    'x2027-01-05',
    new Date(NaN),
  ])('%p is refused without a guess', (input) => {
    expect(issuesFrom(Date, input)).toMatchObject([{ message: 'must be an ISO 8601 date-time' }]);
  });

  test('two usual mistakes are named', () => {
    expect(issuesFrom(Date, 1700000000)[0].message).toContain('a number is not read as a time');
    expect(issuesFrom(Date, 1700000000)[0].message).toContain('declare timestamp()');
    expect(issuesFrom(Date, '2027-01-05T10:00:00 02:00')[0].message).toContain('write + as %2B');
  });

  test('null is not 1970', () => {
    expect(codesFrom(Date, null)).toEqual([': cantBeNull']);
  });

  test.each([
    '2027-04-31',
    '2027-02-29',
    '1900-02-29',
    '2027-13-01',
    '2027-00-10',
    '2027-01-00',
    '2027-01-32T00:00:00Z',
    '2027-01-05T24:00:00Z',
    '2027-01-05T10:60:00Z',
    '2027-01-05T10:00:60Z',
    '2027-01-05T10:00:00+24:00',
    '2027-01-05T10:00:00+01:60',
    '+275760-09-13T00:00:00.001Z',
  ])('%p does not roll over', (text) => {
    expect(issuesFrom(Date, text)[0].message).toContain('no such date or time');
  });

  test('every character of the two usual shapes counts', () => {
    for (const text of ['2027-01-05T10:00:00Z', '2027-01-05T10:00:00.000Z']) {
      for (let index = 0; index < text.length; index++) {
        for (const stranger of ['/', 'x', ';']) {
          expect(codesFrom(Date, text.slice(0, index) + stranger + text.slice(index + 1))).toHaveLength(1);
        }
      }
    }
  });

  test('a Date in the input is copied', () => {
    const date = new Date(5);
    expect(parse(Date, date)).toEqual(date);
    expect(parse(Date, date)).not.toBe(date);
  });

  test('create takes only a valid Date', () => {
    expect(create(Date, new Date(5))).toEqual(new Date(5));
    expect(refusalOf(() => create(Date, '2027-01-05' as any)).message).toContain('must be a valid Date');
    expect(refusalOf(() => create(Date, new Date(NaN))).issues).toHaveLength(1);
  });
});

describe('a time with no offset', () => {
  const text = '2027-07-05T10:00:00';

  test('is refused, with the way out', () => {
    expect(issuesFrom(Date, text)[0].message).toContain('dateTime({ assume })');
  });

  test('is read in the zone that the type assumes', () => {
    expect(parse(dateTime({ assume: 'utc' }), text)).toEqual(new Date(`${text}Z`));
    expect(parse(dateTime({ assume: '-03:30' }), text)).toEqual(new Date(`${text}-03:30`));
    expect(parse(dateTime({ assume: 'local' }), text)).toEqual(new Date(2027, 6, 5, 10));
    expect(codesFrom(dateTime({ assume: 'local' }), '2027-02-30T10:00')).toEqual([': wrongType']);
  });

  test('an offset in the text wins', () => {
    expect(parse(dateTime({ assume: '+02:00' }), `${text}Z`)).toEqual(new Date(`${text}Z`));
  });

  test.each(['Europe/Paris', '+25:00', '+02:00x', 'not utc'])('assuming %p is misuse', (assume) => {
    expect(() => dateTime({ assume: assume as any })).toThrow("takes 'utc', 'local' or an offset");
  });
});

describe('DateOnly', () => {
  test('is midnight UTC in the instance and a day on the wire', () => {
    const day = parse(DateOnly, '2027-01-05');
    expect(day).toEqual(new Date(Date.UTC(2027, 0, 5)));
    expect(serialize(day, { as: DateOnly })).toBe('2027-01-05');
    expect(parse(DateOnly, day)).toEqual(day);
  });

  test.each(['2027-01-05T00:00:00Z', '2027-01-05 00:00Z', 0])('%p is refused', (input) => {
    expect(issuesFrom(DateOnly, input)).toMatchObject([{ message: 'must be a date as YYYY-MM-DD' }]);
  });

  test('a day that does not exist is named as such', () => {
    expect(issuesFrom(DateOnly, '2027-02-30')[0].message).toContain('there is no such date');
  });

  test('a Date with a time of day is refused, as its day depends on the zone', () => {
    expect(issuesFrom(DateOnly, new Date(1))[0].message).toContain('midnight UTC');
    expect(refusalOf(() => create(DateOnly, new Date(1))).message).toContain('midnight UTC');
  });
});
