import { isDate, isObject } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { singleton } from '../shared/singleton';

/** The node that watches an object, by the object and by the proxy that stands for it. */
export const watched = /* @__PURE__ */ singleton('nodes', new WeakMap<object, object>());

/** Whether putting one value in place of the other changes nothing. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b || !isObject(a) || !isObject(b)) return a === b || Object.is(a, b);
  if (isDate(a)) return isDate(b) && Object.is(a.getTime(), b.getTime());
  const [left, right] = [toRaw(a), toRaw(b)];
  return (watched.get(left) ?? left) === (watched.get(right) ?? right);
}
