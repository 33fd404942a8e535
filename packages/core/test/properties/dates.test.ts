import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { DateOnly, dateTime, parse, safeParse, serialize, type TypeSpec } from 'entt-models';
import { holds } from './cases';
import { mutated } from './damage';

const DAY = 86_400_000;

/** Any instant that a Date can hold, with most of them in the years that have four digits. */
const times = fc.oneof(
  fc.integer({ min: -1e8 * DAY, max: 1e8 * DAY }),
  fc.integer({ min: Date.parse('0000-01-01T00:00:00Z'), max: Date.parse('+010001-01-01T00:00:00Z') }),
  fc.integer({ min: 0, max: Date.parse('2200-01-01T00:00:00Z') }),
);

const digits = (max: number, width = 2) => fc.nat(max).map((value) => String(value).padStart(width, '0'));
const iso = (time: number) => new Date(time).toISOString();

function timeOf(text: string, type: TypeSpec = Date) {
  const result = safeParse(type, text);
  return result.ok ? (result.value as Date).getTime() : NaN;
}

/** The platform rolls 31 April over, so a real day is one that it writes back unchanged. */
function isRealDay(day: string) {
  return new Date(`${day}T00:00:00Z`).toJSON()?.startsWith(day) ?? false;
}

describe('the date writer', () => {
  test('gives the text of toISOString', () => {
    holds(times, (time) => expect(serialize(new Date(time), { as: Date })).toBe(iso(time)));
  });

  test('and the reader agree with the platform on every day of a 400-year cycle', () => {
    const days = Array.from({ length: 146_097 }, (_, day) => new Date(day * DAY + ((day * 7919) % DAY)));
    const texts: string[] = serialize(days, { as: [Date] });
    const read = parse([Date], texts);
    expect(
      days.filter((date, index) => texts[index] !== date.toISOString() || +read[index] !== +date),
    ).toEqual([]);
  });
});

describe('the date reader', () => {
  test('reads what toISOString wrote', () => {
    holds(times, (time) => expect(timeOf(iso(time))).toBe(time));
  });

  test('reads each spelling as the platform reads the standard one, and refuses days that do not exist', () => {
    const parts = fc.record({
      day: fc.tuple(digits(9999, 4), digits(13), digits(32)).map((each) => each.join('-')),
      clock: fc.tuple(digits(23), digits(60), digits(60)).map((each) => each.join(':')),
      fraction: fc.stringMatching(/^\d{0,9}$/),
      offset: fc.option(fc.tuple(fc.constantFrom('+', '-'), digits(24), digits(60))),
      spelling: fc.tuple(
        ...[
          ['T', 't', ' '],
          ['.', ','],
          ['Z', 'z'],
          [':', ''],
        ].map((each) => fc.constantFrom(...each)),
      ),
    });
    holds(parts, ({ day, clock, fraction, offset, spelling }) => {
      const spell = ([t, point, z, colon]: string[], decimals: string) =>
        day +
        t +
        clock +
        (decimals && point + decimals) +
        (offset ? offset[0] + offset[1] + colon + offset[2] : z);
      const standard = spell(['T', '.', 'Z', ':'], fraction.padEnd(3, '0').slice(0, 3));
      expect(timeOf(spell(spelling, fraction))).toBe(isRealDay(day) ? Date.parse(standard) : NaN);
    });
  });

  test('reads a mistyped date as the platform does, or not at all', () => {
    holds(mutated(times.map(iso), '0123456789-:.+TZ/٣'), (text) => {
      const time = timeOf(text);
      // The platform wants minutes in an offset, and misreads a fraction of ten or more digits.
      const standard = text.replace(/(T.*[+-]\d\d)$/, '$1:00').replace(/(\.\d{3})\d+/, '$1');
      expect([NaN, Date.parse(standard)]).toContainEqual(time);
    });
  });

  test('puts a time with no offset in the assumed zone', () => {
    holds(
      times.filter((time) => Math.abs(time) < 8e15),
      (time) => {
        const wallClock = iso(time).slice(0, -1);
        expect(timeOf(wallClock)).toBe(NaN);
        expect(timeOf(wallClock, dateTime({ assume: 'utc' }))).toBe(time);
        expect(timeOf(wallClock, dateTime({ assume: '-03:30' }))).toBe(Date.parse(`${wallClock}-03:30`));
        expect(timeOf(wallClock, dateTime({ assume: 'local' }))).toBe(Date.parse(wallClock));
      },
    );
  });

  test('reads and writes a day as midnight UTC', () => {
    holds(fc.integer({ min: -1e8, max: 1e8 }), (days) => {
      const [day] = iso(days * DAY).split('T');
      expect(timeOf(day, DateOnly)).toBe(days * DAY);
      expect(serialize(new Date(days * DAY), { as: DateOnly })).toBe(day);
    });
  });
});
