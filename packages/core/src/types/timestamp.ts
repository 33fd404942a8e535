import { misuse } from '../issues/errors';
import { looksIso } from '../shared/iso-date';
import { isDate } from '../shared/objects';
import { DECIMAL, QUOTED } from './primitives';
import { scalar } from './scalar';
import type { Type, Writer } from './type';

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
