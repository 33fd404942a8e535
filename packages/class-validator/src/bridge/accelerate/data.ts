import type { Loose } from '../../shared';

/** Deeper data is left to the pipe. So is a cycle. */
const MOST_LEVELS = 100;

/** Inside `for...in`, the engine makes this cost nothing, unlike `Object.hasOwn`. */
export const { hasOwnProperty } = Object.prototype;

/** Whether a value is what JSON or a query gives, with none of the keys that Nest removes. */
export function isPlainData(value: Loose, depth = 0): boolean {
  if (isPrimitive(value)) return true;
  if (depth > MOST_LEVELS || typeof value === 'function') return false;
  if (Array.isArray(value)) return value.constructor === Array && isFullOf(value, isPlainData, depth);
  if (!isPlainObject(value)) return false;
  for (const key in value) {
    if (key === '__proto__' || key === 'constructor' || key === 'prototype') return false;
    const item: unknown = value[key];
    if (!isPrimitive(item) && !isPlainData(item, depth + 1)) return false;
  }
  return true;
}

/** Whether a loaded value is free of what Nest looks for before it validates: gaps in lists, and binary values. */
export function isOrdinary(value: Loose, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) return true;
  if (depth > MOST_LEVELS || isBinary(value)) return false;
  const items = itemsOf(value);
  if (items) return isFullOf(items, isOrdinary, depth);
  for (const key in value) {
    const item: unknown = hasOwnProperty.call(value, key) ? value[key] : undefined;
    if (!isPrimitive(item) && !isOrdinary(item, depth + 1)) return false;
  }
  return true;
}

function isFullOf(
  items: unknown[],
  isGood: (item: unknown, depth: number) => boolean,
  depth: number,
): boolean {
  for (const item of items) if (item === undefined || !isGood(item, depth + 1)) return false;
  return true;
}

function isPrimitive(value: unknown): boolean {
  return typeof value === 'object' ? value === null : typeof value !== 'function';
}

/** By the test that class-transformer uses, which is slow for the values that are plainly none. */
export function isFunction(value: unknown): value is () => unknown {
  return !isPrimitive(value) && value instanceof Function;
}

export function isPlainObject(value: object): boolean {
  const { constructor } = value;
  return constructor === Object || constructor === undefined;
}

export function isBinary(value: object): boolean {
  return ArrayBuffer.isView(value) || value instanceof ArrayBuffer;
}

export function isThenable(value: Loose): boolean {
  return typeof value === 'object' && typeof value?.then === 'function';
}

export function itemsOf(value: unknown): unknown[] | undefined {
  if (Array.isArray(value)) return value;
  return value instanceof Set || value instanceof Map ? [...value.values()] : undefined;
}
