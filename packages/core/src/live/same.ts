import { isDate } from '../shared/objects';
import { toRaw } from '../shared/proxies';

/** Whether putting one value in place of the other changes nothing. */
export function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object') return a === b || Object.is(a, b);
  return toRaw(a) === toRaw(b) || (isDate(a) && isDate(b) && a.getTime() === b.getTime());
}
