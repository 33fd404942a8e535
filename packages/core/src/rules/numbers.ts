import { misuse } from '../issues/errors';
import { compareDecimal, isDecimal, isWholeDecimal } from './decimals';
import type { Numerical } from './judged';
import type { Rule } from './rule';
import { type RuleOptions, simpleRule } from './simple';

type Numeric = number | bigint;

/** How each bound is reported, by its JSON Schema keyword: the code, the words and the name of the param. */
const BOUNDS = {
  minimum: ['notGreaterThanOrEqualTo', 'at least', 'min'],
  maximum: ['notLessThanOrEqualTo', 'at most', 'max'],
  exclusiveMinimum: ['notGreaterThan', 'greater than', 'limit'],
  exclusiveMaximum: ['notLessThan', 'less than', 'limit'],
} as const;

function isNumeric(value: unknown): value is Numeric {
  return typeof value === 'number' || typeof value === 'bigint';
}

export function isAnyNumber(value: unknown): boolean {
  return isNumeric(value) || isDecimal(value);
}

function bound(
  keyword: keyof typeof BOUNDS,
  limit: Numeric,
  test: (value: unknown) => boolean,
  options?: RuleOptions,
): Rule {
  const [code, words, param] = BOUNDS[keyword];
  if (!isNumeric(limit) || Number.isNaN(limit)) misuse(`the limit in "must be ${words}" has to be a number`);
  const message = `must be ${words} ${limit}`;
  // An issue must survive JSON, which has no bigint.
  const params = { [param]: typeof limit === 'bigint' ? String(limit) : limit };
  const keywords = Number.isFinite(limit) ? { number: { [keyword]: limit } } : undefined;
  return simpleRule({ code, message, params, test, judges: isAnyNumber, keywords }, options);
}

/** At least the limit. */
export function min(limit: Numeric, options?: RuleOptions): Rule<Numerical> {
  return bound(
    'minimum',
    limit,
    (value) => (isNumeric(value) ? value >= limit : compareDecimal(value, limit) >= 0),
    options,
  );
}

/** At most the limit. */
export function max(limit: Numeric, options?: RuleOptions): Rule<Numerical> {
  return bound(
    'maximum',
    limit,
    (value) => (isNumeric(value) ? value <= limit : compareDecimal(value, limit) <= 0),
    options,
  );
}

/** More than the limit. */
export function greaterThan(limit: Numeric, options?: RuleOptions): Rule<Numerical> {
  return bound(
    'exclusiveMinimum',
    limit,
    (value) => (isNumeric(value) ? value > limit : compareDecimal(value, limit) > 0),
    options,
  );
}

/** Less than the limit. */
export function lessThan(limit: Numeric, options?: RuleOptions): Rule<Numerical> {
  return bound(
    'exclusiveMaximum',
    limit,
    (value) => (isNumeric(value) ? value < limit : compareDecimal(value, limit) < 0),
    options,
  );
}

/** A number with no fraction. */
export function integer(options?: RuleOptions): Rule<Numerical> {
  return simpleRule(
    {
      code: 'notAnInteger',
      message: 'must be an integer',
      test: (value) => Number.isInteger(value) || typeof value === 'bigint' || isWholeDecimal(value),
      judges: isAnyNumber,
      keywords: { number: { type: 'integer' } },
    },
    options,
  );
}
