import { isObject, type Members } from './objects';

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
