import { misuse } from '../issues/errors';
import { simpleRule, type Rule, type RuleOptions } from './rule';

type Numeric = number | bigint;

function isNumeric(value: unknown): value is Numeric {
  return typeof value === 'number' || typeof value === 'bigint';
}

interface Comparison {
  code: string;
  words: string;
  param: string;
  keyword: string;
  test(value: unknown): boolean;
}

function compare(
  limit: Numeric,
  { code, words, param, keyword, test }: Comparison,
  options?: RuleOptions,
): Rule {
  if (!isNumeric(limit) || Number.isNaN(limit)) misuse(`the limit in "must be ${words}" has to be a number`);
  return simpleRule(
    {
      code,
      message: `must be ${words} ${limit}`,
      params: { [param]: typeof limit === 'bigint' ? String(limit) : limit },
      test,
      keywords: ({ type }) =>
        type !== 'string' && Number.isFinite(limit) ? { [keyword]: limit } : undefined,
    },
    options,
  );
}

/** At least the limit. */
export function min(limit: Numeric, options?: RuleOptions): Rule {
  const test = (value: unknown): boolean => isNumeric(value) && value >= limit;
  const code = 'notGreaterThanOrEqualTo';
  return compare(limit, { code, words: 'at least', param: 'min', keyword: 'minimum', test }, options);
}

/** At most the limit. */
export function max(limit: Numeric, options?: RuleOptions): Rule {
  const test = (value: unknown): boolean => isNumeric(value) && value <= limit;
  const code = 'notLessThanOrEqualTo';
  return compare(limit, { code, words: 'at most', param: 'max', keyword: 'maximum', test }, options);
}

/** More than the limit. */
export function greaterThan(limit: Numeric, options?: RuleOptions): Rule {
  const test = (value: unknown): boolean => isNumeric(value) && value > limit;
  const code = 'notGreaterThan';
  return compare(
    limit,
    { code, words: 'greater than', param: 'limit', keyword: 'exclusiveMinimum', test },
    options,
  );
}

/** Less than the limit. */
export function lessThan(limit: Numeric, options?: RuleOptions): Rule {
  const test = (value: unknown): boolean => isNumeric(value) && value < limit;
  const code = 'notLessThan';
  return compare(
    limit,
    { code, words: 'less than', param: 'limit', keyword: 'exclusiveMaximum', test },
    options,
  );
}

/** A number with no fraction. */
export function integer(options?: RuleOptions): Rule {
  return simpleRule(
    {
      code: 'notAnInteger',
      message: 'must be an integer',
      test: (value) => Number.isInteger(value) || typeof value === 'bigint',
      keywords: ({ type }) => (type === 'number' ? { allOf: [{ type: 'integer' }] } : undefined),
    },
    options,
  );
}
