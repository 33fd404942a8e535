import { misuse } from '../issues/errors';
import { isDecimal } from './decimals';
import type { Numerical } from './judged';
import { isAnyNumber } from './numbers';
import type { Rule } from './rule';
import { type RuleOptions, simpleRule } from './simple';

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
