import { assertNoMore } from '../issues/call-options';
import { isPlain } from '../shared/objects';
import { areEqual } from './equal';

/** Whether two values are deeply equal. Instances are if they have one class and equal stored fields. */
export function equals(a: unknown, b: unknown): boolean;
export function equals(a: unknown, b: unknown, ...rest: unknown[]): boolean {
  // Libraries that take a comparer may pass it keys or the like, so only options can be known for a mistake.
  if (rest.length === 1 && isPlain(rest[0])) assertNoMore('equals', rest);
  return areEqual(a, b);
}
