import { misuse } from '../issues/errors';
import { isObject } from '../shared/objects';
import type { Rule } from './rule';
import { type Numerical, type RuleOptions, simpleRule } from './simple';

/** What decimal.js (which is Prisma's Decimal), big.js and bignumber.js have in common. */
interface Decimal {
  toExponential(): string;
  cmp?(other: string): number;
  comparedTo?(other: string): number | null;
}

export function isDecimal(value: unknown): value is Decimal {
  return (
    isObject(value) &&
    typeof value.toExponential === 'function' &&
    typeof (value.cmp ?? value.comparedTo) === 'function'
  );
}

/** The sign of a decimal's exact difference from a number. NaN for any other value. */
export function compareDecimal(value: unknown, other: number | bigint): number {
  if (!isDecimal(value)) return NaN;
  // big.js throws when it is given a number that is not finite.
  if (typeof other === 'number' && !Number.isFinite(other)) return Math.sign(-other);
  return (value.cmp ?? value.comparedTo)!.call(value, String(other)) ?? NaN;
}

function isWholeDecimal(value: unknown): boolean {
  const parts = isDecimal(value) && /^-?\d\.?(\d*)e\+(\d+)$/.exec(value.toExponential());
  return !!parts && parts[1]!.length <= Number(parts[2]);
}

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

function isAnyNumber(value: unknown): boolean {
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

/** A number as digits times a power of ten. Binary fractions would not do: 0.07 / 0.01 is 7.000000000000001. */
interface Scaled {
  readonly digits: string;
  readonly exponent: number;
}

/** Undefined for what is not a finite number. */
function scaled(value: unknown): Scaled | undefined {
  const text = isDecimal(value) ? value.toExponential() : isAnyNumber(value) ? String(value) : '';
  const [, whole, fraction = '', exponent = 0] = /^-?(\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(text) ?? [];
  return whole ? { digits: whole + fraction, exponent: +exponent - fraction.length } : undefined;
}

function divides(step: Scaled, value: Scaled): boolean {
  const shift = value.exponent - step.exponent;
  // A decimal may have any exponent, but past these bounds more zeros change nothing: 10^n < 2^4n.
  const up = BigInt(Math.min(Math.max(shift, 0), 4 * step.digits.length));
  const down = BigInt(Math.min(Math.max(-shift, 0), value.digits.length));
  return (BigInt(value.digits) * 10n ** up) % (BigInt(step.digits) * 10n ** down) === 0n;
}

/** A whole number of steps. It goes by the decimal digits, so 0.07 is a multiple of 0.01. */
export function multipleOf(step: number | bigint, options?: RuleOptions): Rule<Numerical> {
  const divisor = !isDecimal(step) && step > 0 && scaled(step);
  if (!divisor) misuse('multipleOf needs a number greater than zero');
  const isWhole = Number.isSafeInteger(step);
  return simpleRule(
    {
      code: 'notMultipleOf',
      message: `must be a multiple of ${step}`,
      params: { step: typeof step === 'bigint' ? String(step) : step },
      test(value) {
        if (isWhole && Number.isSafeInteger(value)) return value % (step as number) === 0;
        const dividend = scaled(value);
        return !!dividend && divides(divisor, dividend);
      },
      judges: isAnyNumber,
      keywords: typeof step === 'number' ? { number: { multipleOf: step } } : undefined,
    },
    options,
  );
}
