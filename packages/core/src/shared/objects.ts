/** An object addressed by key. */
export type Members = Record<PropertyKey, unknown>;

export type Constructor<T = object> = abstract new (...args: never[]) => T;

/** Any class, abstract or not, whatever its constructor takes, and even if that is private. */
export type Class<T = object> = Constructor<T> | (NewableFunction & { prototype: T });

/** A parameter of a user's callback. The user knows its type and may annotate it; `unknown` would forbid that. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Loose = any;

export function isObject(value: unknown): value is Members {
  return typeof value === 'object' && value !== null;
}

/** An object literal from any realm, or an object with no prototype. */
export function isPlain(value: unknown): value is Members {
  if (!isObject(value)) return false;
  // The usual case, at a tenth of the cost of asking for the prototype.
  if (value.constructor === Object) return true;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype || Object.getPrototypeOf(prototype) === null;
}

/** The built-in tag, which unlike `instanceof` holds across realms. */
export function builtInTag(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** An object that can hold named fields: not a list, Date, Map, Set, promise or binary data. */
export function isRecordLike(value: unknown): value is Members {
  return isObject(value) && (value.constructor === Object || builtInTag(value) === 'Object');
}

export function isDate(value: unknown): value is Date {
  return value instanceof Date || (isObject(value) && builtInTag(value) === 'Date');
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return builtInTag(value) === 'Map';
}

export function isSet(value: unknown): value is Set<unknown> {
  return builtInTag(value) === 'Set';
}

export function isCollection(value: unknown): value is object {
  return Array.isArray(value) || isPlain(value) || isMap(value) || isSet(value);
}

export function isBytes(value: unknown): value is Uint8Array {
  return builtInTag(value) === 'Uint8Array';
}

export function isPromise(value: unknown): value is Promise<unknown> {
  return isObject(value) && typeof value.then === 'function';
}

export function classOf(instance: object): Class {
  return (Object.getPrototypeOf(instance) as { constructor: Class }).constructor;
}

/** The object and its prototypes, nearest first, without the `Object.prototype` that ends the chain. */
export function chainOf<T extends object>(start: T): T[] {
  const chain: T[] = [];
  for (let link = start, next; (next = Object.getPrototypeOf(link) as T | null); link = next)
    chain.push(link);
  return chain;
}

/** An own property, or the result of a getter of the object's class. Methods and inherited data are never read. */
export function member(holder: unknown, key: string): unknown {
  if (!isObject(holder)) return undefined;
  if (Object.hasOwn(holder, key)) return holder[key];
  const isGetter =
    key in holder && chainOf(holder).some((link) => Object.getOwnPropertyDescriptor(link, key)?.get);
  return isGetter ? holder[key] : undefined;
}

export function dig(holder: unknown, path: readonly string[]): unknown {
  return path.length === 1 ? member(holder, path[0]!) : path.reduce(member, holder);
}

/** Sets an own property, even one named `__proto__`. */
export function put(target: object, key: PropertyKey, value: unknown): void {
  // A property of a sealed object can still be assigned.
  if (!(key in target) || (Object.isSealed(target) && Object.hasOwn(target, key)))
    (target as Members)[key] = value;
  else Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
}

/** Adds a property that loops and spread skip. It stays writable and configurable, as Vue's proxies require. */
export function hide(target: object, key: PropertyKey, value: unknown): boolean {
  return Reflect.defineProperty(target, key, {
    value,
    writable: true,
    enumerable: false,
    configurable: true,
  });
}

/** A key of a Map as a step in a path. Unlike `String`, it runs none of the key's code. */
export function keyText(key: unknown): string {
  return Object(key) === key ? builtInTag(key) : String(key);
}

/** The contents of a list, Set, Map or plain object, by index or key. Undefined for anything else. */
export function entriesOf(value: unknown): [string | number, unknown][] | undefined {
  if (Array.isArray(value) || isSet(value)) return [...[...value].entries()];
  if (isMap(value)) return Array.from(value, ([key, item]) => [keyText(key), item]);
  return isPlain(value) ? Object.entries(value) : undefined;
}

export function toList<T>(value: T | readonly T[] | undefined): readonly T[] {
  return value === undefined ? [] : Array.isArray(value) ? value : [value as T];
}

/** The cached value for a key, made on first use. */
export function remember<K, V>(
  cache: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = make()));
  return value;
}

export function isAsyncFunction(value: unknown): boolean {
  return typeof value === 'function' && builtInTag(value) === 'AsyncFunction';
}

/** By name, which unlike `instanceof` holds across realms. */
export function isTypeError(error: unknown): boolean {
  return isObject(error) && error.name === 'TypeError';
}

/** `trim`, which is slow to find that there is nothing to do. */
export function trimmed(text: string): string {
  const first = text.charCodeAt(0);
  const last = text.charCodeAt(text.length - 1);
  return first > 32 && first < 128 && last > 32 && last < 128 ? text : text.trim();
}

export function isBlankText(value: unknown): boolean {
  return typeof value === 'string' && trimmed(value) === '';
}

/** The base with every option that is not undefined laid over it. */
export function override<T extends object>(base: T, over: Partial<T> | void): T {
  const result = { ...base };
  for (const key in over as T) if ((over as T)[key] !== undefined) result[key] = (over as T)[key];
  return result;
}

// All that the core knows of Vue: the two flags by which its proxies identify themselves.

/** The object behind any number of Vue proxies. */
export function toRaw<T>(value: T): T {
  const raw = isObject(value) && value.__v_raw;
  // A proxy only answers to the flag. An object that has it as a key of its own is somebody's data.
  return isObject(raw) && !Object.hasOwn(value as object, '__v_raw') ? toRaw(raw as T) : value;
}

export function isWritableProxy(value: Members): boolean {
  return toRaw(value) !== value && !value.__v_isReadonly;
}
