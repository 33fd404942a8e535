import { assertOptions, misuse } from '../issues/errors';
import { isMidnight, isoOf, looksIso, offsetOf, readIso } from '../shared/iso-date';
import { isDate } from '../shared/objects';
import { DECIMAL, QUOTED } from './primitives';
import { scalar } from './scalar';
import type { Type, Writer } from './type';

function timeOf(value: unknown): number {
  return isDate(value) ? value.getTime() : NaN;
}

function toDate(time: number): Date | undefined {
  return time === time ? new Date(time) : undefined;
}

function instantText(date: Date, writer?: Writer): string {
  return (writer?.writeIso ?? isoOf)(date);
}

function instantType(assume?: (wallClock: number) => number): Type<Date> {
  return scalar<Date>({
    expected: 'an ISO 8601 date-time',
    params: { kind: 'dateTime' },
    held: 'a valid Date',
    is: (value) => !Number.isNaN(timeOf(value)),
    fromJson: (value) => toDate(typeof value === 'string' ? readIso(value, assume) : timeOf(value)),
    hint(value) {
      if (typeof value !== 'string')
        return typeof value === 'number' ? 'a number is not read as a time: declare timestamp()' : undefined;
      if (!looksIso(value))
        return looksIso(value.replace(/ (?=\d\d:?\d\d$)/, '+')) ? 'in a URL, write + as %2B' : undefined;
      return Number.isNaN(readIso(value, Number))
        ? 'there is no such date or time'
        : 'add an offset such as Z, or declare the field as dateTime({ assume })';
    },
    write: instantText,
    describe({ io, isOpenApi }) {
      const text = { type: 'string', format: 'date-time' };
      if (io === 'output' || isOpenApi) return text;
      // No standard format allows a time without an offset.
      return assume ? { type: 'string' } : { anyOf: [text, { type: 'string', format: 'date' }] };
    },
  });
}

export const dateType = /* @__PURE__ */ instantType();

function fromLocal(wallClock: number): number {
  // ISO text without its Z is local time to the platform.
  const date = new Date(wallClock);
  return Number.isNaN(date.getTime()) ? NaN : Date.parse(date.toISOString().slice(0, -1));
}

/** A `Date` that also accepts a time with no offset, and takes it to be in the given zone. */
export function dateTime(options: { assume: 'utc' | 'local' | `${'+' | '-'}${string}` }): Type<Date> {
  assertOptions(options, /^assume$/);
  const { assume } = options;
  if (assume === 'local') return instantType(fromLocal);
  const offset = /^(utc|z)$/i.test(assume) ? 0 : /^[+-]\d\d:\d\d$/.test(assume) ? offsetOf(assume) : NaN;
  if (Number.isNaN(offset)) misuse(`dateTime({ assume }) takes 'utc', 'local' or an offset such as '+02:00'`);
  return instantType((wallClock) => wallClock - offset);
}

/** A calendar day: `2027-01-05` on the wire, and a `Date` at midnight UTC in the instance. */
export const DateOnly: Type<Date> = /* @__PURE__ */ scalar<Date>({
  expected: 'a date as YYYY-MM-DD',
  params: { kind: 'date' },
  held: 'a Date at midnight UTC',
  is: (value) => isMidnight(timeOf(value)),
  fromJson(value) {
    const time = typeof value === 'string' && !/[t ]/i.test(value) ? readIso(value) : timeOf(value);
    return isMidnight(time) ? new Date(time) : undefined;
  },
  hint(value) {
    if (isDate(value)) return 'or a Date at midnight UTC';
    return typeof value === 'string' && /^\d{4}-\d\d-\d\d$/.test(value) ? 'there is no such date' : undefined;
  },
  write: (date: Date, writer) => instantText(date, writer).split('T')[0],
  describe: () => ({ type: 'string', format: 'date' }),
});

// The years 0 to 9999. Milliseconds that are taken for seconds fall far outside them.
const FIRST = -62_167_219_200_000;
const END = 253_402_300_800_000;

function isInRange(time: number): boolean {
  return time >= FIRST && time < END;
}

/** A `Date`, as a number of seconds or milliseconds since 1970. A fraction is read, but only the stored form has one written. */
export function timestamp(unit: 's' | 'ms'): Type<Date, number> {
  if (unit !== 's' && unit !== 'ms') misuse(`timestamp takes 's' or 'ms'`);
  const scale = unit === 's' ? 1000 : 1;
  const is = (value: unknown): value is Date => isDate(value) && isInRange(value.getTime());
  function fromJson(value: unknown): Date | undefined {
    if (typeof value !== 'number') return is(value) ? new Date(value.getTime()) : undefined;
    return isInRange(value * scale) ? new Date(Math.min(Math.round(value * scale), END - 1)) : undefined;
  }
  return scalar<Date>({
    expected: `a number of ${unit === 's' ? 'seconds' : 'milliseconds'} since 1970`,
    params: { kind: 'timestamp' },
    held: 'a Date in the years 0 to 9999',
    is,
    fromJson,
    fromText: (text) => (DECIMAL.test(text) ? fromJson(+text) : undefined),
    hint(value, mode) {
      if (typeof value === 'string' && looksIso(value)) return 'for ISO text, declare Date';
      const isQuoted = typeof value === 'string' && DECIMAL.test(value.trim());
      if (isQuoted && !mode.isText) return QUOTED;
      if (!isQuoted && typeof value !== 'number') return undefined;
      return isInRange(+value) ? `for milliseconds, declare timestamp('ms')` : 'in the years 0 to 9999';
    },
    write: (date: Date, writer?: Writer) =>
      writer?.isExact ? date.getTime() / scale : Math.floor(date.getTime() / scale),
    describe: ({ io, isOpenApi }) =>
      io === 'output' || isOpenApi
        ? { type: 'integer', ...(isOpenApi && { format: 'int64' }) }
        : { type: 'number', minimum: FIRST / scale, exclusiveMaximum: END / scale },
  });
}
