import { misuse } from '../issues/errors';
import { isMap, isPlain, isSet } from '../shared/objects';
import { simpleRule, type Keywords, type Rule, type RuleOptions } from './rule';

/** Characters as JSON Schema counts them (code points), items or keys. NaN for what has no length. */
export function lengthOf(value: unknown): number {
  if (typeof value === 'string') {
    let count = 0;
    for (let index = 0; index < value.length; index += value.codePointAt(index)! > 0xffff ? 2 : 1) count++;
    return count;
  }
  if (Array.isArray(value)) return value.length;
  if (isMap(value) || isSet(value)) return value.size;
  return isPlain(value) ? Object.keys(value).length : NaN;
}

function keywordsFor(limit: number, ...bounds: string[]): Keywords {
  if (!Number.isInteger(limit) || limit < 0) misuse('a length must be a whole number, zero or more');
  const counting = (unit: string): Record<string, number> =>
    Object.fromEntries(bounds.map((bound) => [bound + unit, limit]));
  return { string: counting('Length'), array: counting('Items'), object: counting('Properties') };
}

/** At least this many characters, items or keys. */
export function minLength(min: number, options?: RuleOptions): Rule {
  // A character is at most two code units, so longer text needs no counting.
  const surely = 2 * min - 1;
  return simpleRule(
    {
      code: 'isTooShort',
      message: `must have a length of at least ${min}`,
      params: { min },
      test: (value) => (typeof value === 'string' && value.length >= surely) || lengthOf(value) >= min,
      keywords: keywordsFor(min, 'min'),
    },
    options,
  );
}

/** At most this many characters, items or keys. */
export function maxLength(max: number, options?: RuleOptions): Rule {
  return simpleRule(
    {
      code: 'isTooLong',
      message: `must have a length of at most ${max}`,
      params: { max },
      test: (value) => (typeof value === 'string' && value.length <= max) || lengthOf(value) <= max,
      keywords: keywordsFor(max, 'max'),
    },
    options,
  );
}

/** Exactly this many characters, items or keys. */
export function length(exactly: number, options?: RuleOptions): Rule {
  return simpleRule(
    {
      code: 'wrongLength',
      message: `must have a length of ${exactly}`,
      params: { length: exactly },
      test: (value) => lengthOf(value) === exactly,
      keywords: keywordsFor(exactly, 'min', 'max'),
    },
    options,
  );
}
