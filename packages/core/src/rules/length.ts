import { misuse } from '../issues/errors';
import { builtInTag, isObject, isPlain } from '../shared/objects';
import type { Keywords, Rule } from './rule';
import { type Measurable, type RuleOptions, ruleWithKind } from './simple';

/** Characters as JSON Schema counts them (code points), items, keys or bytes. NaN for what has no length. */
export function lengthOf(value: unknown): number {
  if (typeof value === 'string') {
    let count = 0;
    for (let index = 0; index < value.length; index += value.codePointAt(index)! > 0xffff ? 2 : 1) count++;
    return count;
  }
  if (Array.isArray(value)) return value.length;
  if (isPlain(value)) return Object.keys(value).length;
  if (!isObject(value)) return NaN;
  // A Map, a Set, a typed array, a FileList, or a collection from a library.
  const count = value[Symbol.iterator]
    ? (value.length ?? value.size)
    : builtInTag(value) === 'ArrayBuffer' && value.byteLength;
  return typeof count === 'number' ? count : NaN;
}

export function hasLength(value: unknown): boolean {
  return typeof value === 'string' || lengthOf(value) >= 0;
}

function keywordsFor(limit: number, ...bounds: string[]): Keywords {
  if (!Number.isInteger(limit) || limit < 0) misuse('a length must be a whole number, zero or more');
  const counting = (unit: string): Record<string, number> =>
    Object.fromEntries(bounds.map((bound) => [bound + unit, limit]));
  return { string: counting('Length'), array: counting('Items'), object: counting('Properties') };
}

/** At least this many characters, items or keys. */
export function minLength(min: number, options?: RuleOptions): Rule<Measurable> {
  // A character is at most two code units, so longer text needs no counting.
  const surely = 2 * min - 1;
  return ruleWithKind(
    {
      code: 'isTooShort',
      message: `must have a length of at least ${min}`,
      params: { min },
      test: (value) => (typeof value === 'string' && value.length >= surely) || lengthOf(value) >= min,
      judges: hasLength,
      keywords: keywordsFor(min, 'min'),
    },
    options,
  );
}

/** At most this many characters, items or keys. */
export function maxLength(max: number, options?: RuleOptions): Rule<Measurable> {
  return ruleWithKind(
    {
      code: 'isTooLong',
      message: `must have a length of at most ${max}`,
      params: { max },
      test: (value) => (typeof value === 'string' && value.length <= max) || lengthOf(value) <= max,
      judges: hasLength,
      keywords: keywordsFor(max, 'max'),
    },
    options,
  );
}

/** Exactly this many characters, items or keys. */
export function length(exactly: number, options?: RuleOptions): Rule<Measurable> {
  return ruleWithKind(
    {
      code: 'wrongLength',
      message: `must have a length of ${exactly}`,
      params: { length: exactly },
      test: (value) => lengthOf(value) === exactly,
      judges: hasLength,
      keywords: keywordsFor(exactly, 'min', 'max'),
    },
    options,
  );
}
