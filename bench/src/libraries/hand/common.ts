// The limit: checks small enough to be inlined, which stop at the first fault and track no path.
import type { Wire } from '../../data/wire.ts';
import { currentContender } from '../current.ts';
import { readByHand, readWithPlatform, writeByHand, writeWithPlatform } from './dates.ts';

const usesPlatform = currentContender === 'hand-platform';
const readDate = usesPlatform ? readWithPlatform : readByHand;
export const writeDate = usesPlatform ? writeWithPlatform : writeByHand;

export function refuse(expected: string): never {
  throw new TypeError(`expected ${expected}`);
}

export const text = (value: unknown): string => (typeof value === 'string' ? value : refuse('text'));
export const filledText = (value: unknown): string =>
  typeof value === 'string' && value.length > 0 ? value : refuse('some text');
export const boolean = (value: unknown): boolean =>
  typeof value === 'boolean' ? value : refuse('a boolean');
export const number = (value: unknown): number =>
  typeof value === 'number' && Number.isFinite(value) ? value : refuse('a number');
export const integer = (value: unknown): number =>
  typeof value === 'number' && Number.isInteger(value) ? value : refuse('an integer');
export const atLeast = (value: number, limit: number): number => (value >= limit ? value : refuse('more'));
export const date = (value: unknown): Date => readDate(text(value)) ?? refuse('an ISO date-time');
export const array = (value: unknown): unknown[] => (Array.isArray(value) ? value : refuse('a list'));

export const matching = (value: unknown, pattern: RegExp): string =>
  typeof value === 'string' && pattern.test(value) ? value : refuse('another format');

export const oneOf = (value: unknown, choices: readonly unknown[]): unknown =>
  choices.includes(value) ? value : refuse('a listed value');

export function object(value: unknown): Wire {
  // Any key of an object may be read as unknown.
  return typeof value === 'object' && value !== null && !Array.isArray(value)
    ? (value as Wire)
    : refuse('an object');
}

export function list<T>(value: unknown, read: (item: unknown) => T): T[] {
  const items = array(value);
  const result = new Array<T>(items.length);
  for (let index = 0; index < items.length; index++) result[index] = read(items[index]);
  return result;
}
