import { extrasOf, keepExtra } from '../schema/extras';
import type { Field } from '../schema/field';
import { schemaOfInstance, type Schema } from '../schema/schema';
import { initialValue, storedValue } from '../schema/state';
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
  // A worklist, because data can be deeper than the stack.
  const unfilled: (() => void)[] = [];
  // Fields are stored last, so that an instance which is born watched finds its collections complete.
  const unstored: [object, Field, unknown][] = [];

  const visit = (input: unknown): unknown => {
    const value = toRaw(input);
    if (!isObject(value)) return value;
    if (isDate(value)) return new Date(value.getTime());
    if (copies.has(value)) return copies.get(value);
    const start = <C extends object>(empty: C, fill: (counterpart: C) => void): C => {
      copies.set(value, empty);
      unfilled.push(() => fill(empty));
      return empty;
    };
    if (isModelInstance(value)) {
      const schema = schemaOfInstance(value);
      return start(blank(schema, value), (instance) => {
        for (const field of schema.stored) unstored.push([instance, field, visit(storedValue(value, field))]);
        for (const [key, extra] of extrasOf(value)) keepExtra(instance, key, visit(extra));
      });
    }
    if (Array.isArray(value)) {
      return start<unknown[]>([], (items) => {
        for (const item of value) items.push(visit(item));
      });
    }
    if (isMap(value))
      return start(new Map(), (map) => value.forEach((item, key) => map.set(key, visit(item))));
    if (isSet(value)) return start(new Set(), (set) => value.forEach((item) => set.add(visit(item))));
    if (!isPlain(value)) return value;
    return start({}, (record) =>
      Object.entries(value).forEach(([key, item]) => put(record, key, visit(item))),
    );
  };

  const result = visit(root);
  for (const fill of unfilled) fill();
  for (const [instance, field, value] of unstored) {
    // An absent field stays absent, unless there is a default to clear.
    if (value !== undefined || initialValue(instance, field) !== undefined)
      store(instance, field, value, COPY);
  }
  return result as T;
}
