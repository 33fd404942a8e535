import { dayExists } from '../calendar.ts';

const isoPattern = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)$/;
const monthLengths = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const daysBeforeMonth = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
const dayLength = 86_400_000;

const isLeap = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

/** Days from 1970 to the first day of a year after 0. */
function daysBefore(year: number): number {
  const past = year - 1;
  return past * 365 + (past >> 2) - ((past / 100) | 0) + ((past / 400) | 0) - 719_162;
}

/** Anything but a digit gives a number large enough to fail every range check. */
function digitAt(text: string, at: number): number {
  const value = text.charCodeAt(at) - 48;
  return value >= 0 && value <= 9 ? value : 10_000;
}

const pair = (text: string, at: number): number => digitAt(text, at) * 10 + digitAt(text, at + 1);

export function readWithPlatform(text: string): Date | undefined {
  if (!isoPattern.test(text) || !dayExists(text)) return undefined;
  const date = new Date(text);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

/** Reads the two usual UTC forms digit by digit, and leaves the rest to the platform. */
export function readByHand(text: string): Date | undefined {
  const hasFraction = text.length === 24 && text[19] === '.';
  if (!(hasFraction || text.length === 20) || text[text.length - 1] !== 'Z') return readWithPlatform(text);
  if (text[4] !== '-' || text[7] !== '-' || text[10] !== 'T' || text[13] !== ':' || text[16] !== ':')
    return undefined;

  const year = pair(text, 0) * 100 + pair(text, 2);
  const month = pair(text, 5);
  const day = pair(text, 8);
  const hour = pair(text, 11);
  const minute = pair(text, 14);
  const second = pair(text, 17);
  const millis = hasFraction ? pair(text, 20) * 10 + digitAt(text, 22) : 0;
  if (year < 1 || year > 9999 || month < 1 || month > 12) return undefined;
  if (hour > 23 || minute > 59 || second > 59 || millis > 999) return undefined;

  const leapDay = isLeap(year) ? 1 : 0;
  if (day < 1 || day > monthLengths[month - 1] + (month === 2 ? leapDay : 0)) return undefined;
  const days = daysBefore(year) + daysBeforeMonth[month - 1] + (month > 2 ? leapDay : 0) + day - 1;
  return new Date(days * dayLength + ((hour * 60 + minute) * 60 + second) * 1000 + millis);
}

export const writeWithPlatform = (date: Date): string => date.toISOString();

const digit = (value: number, place: number): number => 48 + (((value / place) | 0) % 10);

/** Builds the text in one call, since joining pieces would only put off the cost until the text is read. */
export function writeByHand(date: Date): string {
  const year = date.getUTCFullYear();
  if (!(year >= 1970 && year <= 9999)) return date.toISOString();
  const month = date.getUTCMonth() + 1;
  const day = date.getUTCDate();
  const time = (date.getTime() % dayLength) | 0;
  const hour = (time / 3_600_000) | 0;
  const minute = ((time / 60_000) | 0) % 60;
  const millis = time % 60_000;
  // prettier-ignore
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), 45,
    digit(month, 10), digit(month, 1), 45, digit(day, 10), digit(day, 1), 84,
    digit(hour, 10), digit(hour, 1), 58, digit(minute, 10), digit(minute, 1), 58,
    digit(millis, 10_000), digit(millis, 1000), 46, digit(millis, 100), digit(millis, 10), digit(millis, 1), 90,
  );
}
