import { isModel } from 'entt-models';

export type Members = Record<PropertyKey, unknown>;

/** Any class, abstract or not, whatever its constructor takes. */
export type Class<T = object> = abstract new (...args: never[]) => T;

export function isObject(value: unknown): value is Members {
  return typeof value === 'object' && value !== null;
}

export function isPlain(value: unknown): value is Members {
  const prototype: unknown = isObject(value) && Object.getPrototypeOf(value);
  // Not compared with `Object.prototype`, of which each realm has its own.
  return prototype === null || (isObject(prototype) && Object.getPrototypeOf(prototype) === null);
}

export function isModelInstance(value: unknown): boolean {
  return isObject(value) && isModel(value);
}

/** A shallow copy of the same class. */
export function copyOf(holder: object): object {
  return Object.setPrototypeOf({ ...holder }, Object.getPrototypeOf(holder) as object | null) as object;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof value.then === 'function';
}

/** A class and those that it extends, nearest first. */
export function lineageOf(type: unknown): Class[] {
  const isClass = typeof type === 'function' && type !== Function.prototype;
  return isClass ? [type as Class, ...lineageOf(Object.getPrototypeOf(type))] : [];
}

/** Whether a pipe or an interceptor, which Nest takes as a class or as an instance, is of a kind. */
export function isKindOf(enhancer: unknown, kind: Class): boolean {
  return enhancer instanceof kind || lineageOf(enhancer).includes(kind);
}

/** What a map has for a key, which is made at the first asking. */
export function remember<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

/** What a path of keys leads to. */
export function valueIn(root: unknown, path: readonly PropertyKey[]): unknown {
  const step = (holder: unknown, key: PropertyKey): unknown =>
    holder instanceof Map ? holder.get(key) : isObject(holder) ? holder[key] : undefined;
  return path.reduce(step, root);
}
