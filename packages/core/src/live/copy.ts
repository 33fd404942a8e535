import { extrasOf, keepExtra } from '../schema/extras';
import { schemaOfInstance, type Schema } from '../schema/schema';
import { storedValue } from '../schema/state';
import { isDate, isMap, isObject, isPlain, isSet, put } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { isModelInstance } from '../types/model';
import { COPY, store } from './assign';

/** Makes the empty counterpart of an instance. */
export type Blank = (schema: Schema, original: object) => object;

/**
 * A deep copy that keeps cycles and sharing. Instances of classes that are not models are not copied.
 * `copies` maps originals to their copies: what is in it already is used as it is, and it gains the rest.
 */
export function copy<T>(root: T, copies: Map<object, object>, blank: Blank): T {
  // Instances are filled from a worklist, because a chain of them can be longer than the stack is deep.
  const unfilled: [object, object][] = [];
  const visit = (input: unknown): unknown => {
    const value = toRaw(input);
    if (!isObject(value)) return value;
    if (copies.has(value)) return copies.get(value);
    const register = <C extends object>(counterpart: C): C => (copies.set(value, counterpart), counterpart);
    if (isModelInstance(value)) {
      unfilled.push([value, register(blank(schemaOfInstance(value), value))]);
    } else if (Array.isArray(value)) {
      const items = register<unknown[]>([]);
      for (const item of value) items.push(visit(item));
    } else if (isMap(value)) {
      const map = register(new Map());
      for (const [key, item] of value) map.set(key, visit(item));
    } else if (isSet(value)) {
      const set = register(new Set());
      for (const item of value) set.add(visit(item));
    } else if (isPlain(value)) {
      const record = register({});
      for (const [key, item] of Object.entries(value)) put(record, key, visit(item));
    }
    return copies.get(value) ?? (isDate(value) ? new Date(value.getTime()) : value);
  };
  const result = visit(root);
  for (const [original, counterpart] of unfilled) {
    for (const field of schemaOfInstance(original).stored) {
      const value = visit(storedValue(original, field));
      if (value !== undefined || storedValue(counterpart, field) !== undefined)
        store(counterpart, field, value, COPY);
    }
    for (const [key, value] of extrasOf(original)) keepExtra(counterpart, key, visit(value));
  }
  return result as T;
}
