import { isObject } from '../shared/objects';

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

export function isWholeDecimal(value: unknown): boolean {
  const parts = isDecimal(value) && /^-?\d\.?(\d*)e\+(\d+)$/.exec(value.toExponential());
  return !!parts && parts[1]!.length <= Number(parts[2]);
}
