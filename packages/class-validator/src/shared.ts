import { nullable, type forAdapters, type Rule, type Type, type TypeSpec } from 'entt-models';

/** What class-validator and class-transformer hand to a callback. The callbacks that teams wrote rely on that. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Loose = any;

export type Class<T = object> = new (...args: Loose[]) => T;

export type Outcome = ReturnType<Rule['run']>;

export type Problem = Awaited<Outcome>[number];

/** Gives a promise only if one of the values is one, so that a synchronous rule stays synchronous. */
export function whenAll<T, R>(values: (T | Promise<T>)[], next: (values: T[]) => R): R | Promise<R> {
  // The cast: none of them is a promise.
  return values.some((value) => value instanceof Promise)
    ? Promise.all(values).then(next)
    : next(values as T[]);
}

export type Decorator = (prototype: Loose, name: string) => unknown;

/** A class and those that it extends, nearest first. */
export function lineageOf(type: unknown): Class[] {
  const isClass = typeof type === 'function' && type !== Function.prototype;
  return isClass ? [type as Class, ...lineageOf(Object.getPrototypeOf(type))] : [];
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

export type Declaration = ReturnType<typeof forAdapters.declarationOf>;

/** All that one class says about one field. */
export type FieldRecord = NonNullable<ReturnType<Declaration['fields']['get']>>;

/** The type that a spec stands for. A function that gives a type is not called. */
export function typeOf(spec: TypeSpec): Type {
  return nullable(spec).parts![0]!;
}

/** Gives a class a member that is not listed with its own. */
export function hide(holder: object, key: string, value: unknown): void {
  Object.defineProperty(holder, key, { value, configurable: true, writable: true });
}
