// ISO 8601 by hand: `Date.parse` rolls 31 April over, guesses at other formats and is slower.

const DAY = 86_400_000;

// Character codes
const ZERO = 48;
const HYPHEN = 45;
const POINT = 46;
const COLON = 58;
const LETTER_T = 84;
const LETTER_Z = 90;

const ISO =
  /^(\d{4}|(?!-0{6})[+-]\d{6})-(\d\d)-(\d\d)(?:[t ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?(z|[+-]\d\d(?::?\d\d)?))?)?$/i;

/** Milliseconds since the epoch for a UTC calendar time, or NaN if the calendar has no such time. */
function utcTime(
  year: number,
  month: number,
  day: number,
  hour: number,
  minute: number,
  second: number,
): number {
  if (!(month >= 1 && month <= 12 && day >= 1 && hour < 24 && minute < 60 && second < 60)) return NaN;
  if (day > 28) {
    const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
    if (day > (month === 2 ? (isLeap ? 29 : 28) : 30 + ((month + (month >> 3)) & 1))) return NaN;
  }
  // Years are counted from March, which puts the leap day last, and from 400,000 BC, which keeps them positive.
  const years = (month > 2 ? year : year - 1) + 400_000;
  const dayOfYear = (((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0) + day - 1;
  const days =
    years * 365 + (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0) + dayOfYear - 146_816_468;
  return days * DAY + (hour * 3600 + minute * 60 + second) * 1000;
}

/** The two digits at an index, or a number too large for any part of a date. */
function pair(text: string, index: number): number {
  const tens = text.charCodeAt(index) - ZERO;
  const ones = text.charCodeAt(index + 1) - ZERO;
  return tens >>> 0 < 10 && ones >>> 0 < 10 ? tens * 10 + ones : 10_000;
}

/** Reads the two shapes that nearly all JSON uses: `2027-01-05T10:00:00Z`, with or without milliseconds. */
function commonTime(text: string): number {
  const { length } = text;
  if (length !== 20 && length !== 24) return NaN;
  const isPunctuated =
    text.charCodeAt(4) === HYPHEN &&
    text.charCodeAt(7) === HYPHEN &&
    text.charCodeAt(10) === LETTER_T &&
    text.charCodeAt(13) === COLON &&
    text.charCodeAt(16) === COLON &&
    text.charCodeAt(length - 1) === LETTER_Z &&
    (length === 20 || text.charCodeAt(19) === POINT);
  const year = pair(text, 0) * 100 + pair(text, 2);
  const last = length === 20 ? 0 : (text.charCodeAt(22) - ZERO) >>> 0;
  const milliseconds = length === 20 ? 0 : pair(text, 20) * 10 + last;
  if (!isPunctuated || year > 9999 || last > 9 || milliseconds > 999) return NaN;
  return (
    utcTime(year, pair(text, 5), pair(text, 8), pair(text, 11), pair(text, 14), pair(text, 17)) + milliseconds
  );
}

/** Milliseconds ahead of UTC for `Z`, `+02`, `+0200` or `+02:00`; NaN if out of range. */
export function offsetOf(zone: string): number {
  if (zone.length === 1) return 0;
  const hours = pair(zone, 1);
  const minutes = zone.length > 3 ? pair(zone, zone.length - 2) : 0;
  return hours < 24 && minutes < 60 ? (zone[0] === '-' ? -60_000 : 60_000) * (hours * 60 + minutes) : NaN;
}

/**
 * Milliseconds since the epoch for ISO text, or NaN. A date alone is midnight UTC. A time with no offset is
 * read as UTC and handed to `assume`; without that, it is refused.
 */
export function readIso(text: string, assume?: (wallClock: number) => number): number {
  const common = commonTime(text);
  if (common === common) return common;
  const match = ISO.exec(text);
  if (!match) return NaN;
  const [, year, month, day, hour, minute = 0, second = 0, fraction = '', zone] = match;
  const milliseconds = +fraction.slice(0, 3).padEnd(3, '0');
  const wallClock = utcTime(+year!, +month!, +day!, +(hour ?? 0), +minute, +second) + milliseconds;
  const time = zone
    ? wallClock - offsetOf(zone)
    : hour === undefined
      ? wallClock
      : (assume?.(wallClock) ?? NaN);
  return Math.abs(time) <= 1e8 * DAY ? time : NaN;
}

/** Whether the text has the shape of an ISO date, whatever the calendar says. */
export function looksIso(text: string): boolean {
  return ISO.test(text);
}

export function isMidnight(time: number): boolean {
  return time % DAY === 0;
}

function tens(value: number): number {
  return ZERO + ((value / 10) | 0);
}

function ones(value: number): number {
  return ZERO + (value % 10);
}

/** ISO text in UTC. A subclass of Date may have a `toISOString` that writes its own time zone. */
export function isoOf(date: Date): string {
  return new Date(date.getTime()).toISOString();
}

/** The same text, several times as fast. */
export function writeIso(date: Date): string {
  const time = date.getTime();
  if (!(time >= 0 && time < 253_402_300_800_000)) return isoOf(date);
  const epochDays = Math.floor(time / DAY) | 0;
  const clock = (time - epochDays * DAY) | 0;
  // The inverse of `utcTime`, in quarter days so that leap years divide evenly.
  const quarters = 4 * (epochDays + 719_468) + 3;
  const inCentury = (quarters % 146_097) | 3;
  const dayOfYear = (inCentury % 1461) >> 2;
  const fromMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const year = 100 * ((quarters / 146_097) | 0) + ((inCentury / 1461) | 0) + (fromMarch > 9 ? 1 : 0);
  const month = fromMarch > 9 ? fromMarch - 9 : fromMarch + 3;
  const day = dayOfYear - (((153 * fromMarch + 2) / 5) | 0) + 1;
  const century = (year / 100) | 0;
  const hour = (clock / 3_600_000) | 0;
  const minute = ((clock / 60_000) | 0) % 60;
  const second = ((clock / 1000) | 0) % 60;
  const hundredths = ((clock % 1000) / 10) | 0;
  // prettier-ignore
  return String.fromCharCode(
    tens(century), ones(century), tens(year % 100), ones(year),
    HYPHEN, tens(month), ones(month), HYPHEN, tens(day), ones(day),
    LETTER_T, tens(hour), ones(hour), COLON, tens(minute), ones(minute), COLON, tens(second), ones(second),
    POINT, tens(hundredths), ones(hundredths), ones(clock), LETTER_Z,
  );
}
