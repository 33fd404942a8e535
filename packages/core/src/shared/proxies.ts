import { isObject, type Members } from './objects';

// All that the core knows of Vue: the two flags by which its proxies identify themselves.

/** The object behind any number of Vue proxies. */
export function toRaw<T>(value: T): T {
  const raw = isObject(value) && value.__v_raw;
  return isObject(raw) ? toRaw(raw as T) : value;
}

export function isWritableProxy(value: Members): boolean {
  return value.__v_raw !== undefined && !value.__v_isReadonly;
}
