import { areEqual } from '../live/equal';

/** Whether two values are deeply equal. Instances are if they have one class and equal stored fields. */
export function equals(a: unknown, b: unknown): boolean {
  return areEqual(a, b);
}
