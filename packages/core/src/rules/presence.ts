import { CANT_BE_NULL } from '../issues/problems';
import { lengthOf } from './length';
import type { Rule } from './rule';
import { type RuleOptions, simpleRule } from './simple';

function isPresent(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() !== '';
  // A file input that was left alone gives a file with no name and no content.
  if (typeof Blob === 'function' && value instanceof Blob) return value.size > 0 || !!(value as File).name;
  return value != null && lengthOf(value) !== 0;
}

/** Not null, undefined, blank text or an empty collection. `0` and `false` pass. */
export function present(options?: RuleOptions): Rule {
  return simpleRule(
    {
      code: 'cantBeEmpty',
      message: 'must not be empty',
      always: true,
      test: isPresent,
      keywords: { string: { pattern: '\\S' }, array: { minItems: 1 }, object: { minProperties: 1 } },
    },
    options,
  );
}

/** Not null or undefined. */
export function notNull(options?: RuleOptions): Rule {
  return simpleRule({ ...CANT_BE_NULL, always: true, test: (value) => value != null }, options);
}

/** No value at all. It suits `when` and contexts. */
export function forbidden(options?: RuleOptions): Rule {
  return simpleRule(
    { code: 'forbidden', message: 'is not allowed', test: () => false, keywords: { any: { not: {} } } },
    options,
  );
}
