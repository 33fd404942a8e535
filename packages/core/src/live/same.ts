import { isDate } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { nodeOf } from './node';

/** Whether putting one value in place of the other changes nothing. */
export function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object') return a === b || Object.is(a, b);
  if (isDate(a)) return isDate(b) && Object.is(a.getTime(), b.getTime());
  return (nodeOf(a) ?? toRaw(a)) === (nodeOf(b) ?? toRaw(b));
}
