import { CANT_BE_NULL } from '../issues/problems';
import { isMap, isPlain, isSet } from '../shared/objects';
import { simpleRule, type Rule, type RuleOptions } from './rule';

function isPresent(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() !== '';
  if (Array.isArray(value)) return value.length > 0;
  if (isMap(value) || isSet(value)) return value.size > 0;
  return isPlain(value) ? Object.keys(value).length > 0 : value != null;
}

/** Not null, undefined, blank text or an empty collection. `0` and `false` pass. */
export function present(options?: RuleOptions): Rule {
  const byType: Record<string, Record<string, unknown>> = {
    string: { pattern: '\\S' },
    array: { minItems: 1 },
    object: { minProperties: 1 },
  };
  return simpleRule(
    {
      code: 'cantBeEmpty',
      message: 'must not be empty',
      always: true,
      test: isPresent,
      keywords: ({ type }) => byType[type as string],
    },
    options,
  );
}

/** Not null or undefined. */
export function notNull(options?: RuleOptions): Rule {
  const { message } = CANT_BE_NULL;
  return simpleRule(
    { code: 'cantBeNull', message, always: true, test: (value) => value != null, keywords: () => undefined },
    options,
  );
}

/** No value at all. It suits `when` and contexts. */
export function forbidden(options?: RuleOptions): Rule {
  return simpleRule(
    { code: 'forbidden', message: 'is not allowed', test: () => false, keywords: () => ({ not: {} }) },
    options,
  );
}
