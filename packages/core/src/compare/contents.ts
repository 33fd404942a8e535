import { misuse } from '../issues/errors';
import type { Key } from '../issues/issue';
import type { Field } from '../schema/field';
import { schemaOfInstance } from '../schema/schema';
import { entriesOf, isDate, isMap, isObject, isSet, member, toRaw, type Members } from '../shared/objects';
import { extrasOf, keepExtra } from '../state/state';
import { peekValue } from '../state/storage';
import { isModelInstance } from '../types/model';

/** The field that a user has named. */
export function storedField(instance: object, name: string): Field {
  const schema = schemaOfInstance(instance);
  const field = schema.byName.get(name);
  return field && !field.computed ? field : misuse(`${schema.name} has no stored field "${name}"`);
}

export type Pair = [key: unknown, value: unknown];

/** The stored fields of an instance, or the entries of a collection. */
export function childrenOf(holder: object): [Key, unknown][] {
  return isModelInstance(holder)
    ? schemaOfInstance(holder).stored.map((field) => [field.name, peekValue(holder, field)])
    : (entriesOf(holder) ?? []);
}

/** All that an instance or a collection holds: its children, and an instance's kept keys. */
export function contentsOf(holder: object | undefined): [Key, unknown][] {
  return holder ? [...childrenOf(holder), ...extrasOf(holder)] : [];
}

/** The child that a key of a path leads to. */
export function childAt(holder: unknown, key: Key): unknown {
  if (Array.isArray(holder) && typeof key === 'number') return holder[key];
  if (isSet(holder)) return [...holder][key as number];
  if (isMap(holder)) return holder.get(key);
  const field = isModelInstance(holder) && schemaOfInstance(holder).byName.get(key as string);
  return field ? peekValue(holder, field) : member(holder, String(key));
}

/**
 * An object and those in it, once each. Each is entered only after the caller has dealt with it, and is reached
 * through its holder, so that under Vue it comes as a proxy.
 */
export function* objectsIn(root: object): Generator<Members> {
  const seen = new Set<object>();
  const pending: unknown[] = [root];
  for (const value of pending) {
    if (!isObject(value) || seen.has(toRaw(value))) continue;
    seen.add(toRaw(value));
    yield value;
    for (const [, item] of childrenOf(value)) pending.push(item);
  }
}

// Every kind of collection, by its real keys. A member of a Set is its own key, an instance has its kept keys,
// and a Date has its time.

export function pairsOf(collection: object): Pair[] {
  if (isModelInstance(collection)) return extrasOf(collection);
  if (isDate(collection)) return [['time', collection.getTime()]];
  const isIterable = Array.isArray(collection) || isMap(collection) || isSet(collection);
  return isIterable ? [...collection.entries()] : Object.entries(collection);
}

export function setKey(collection: object, key: unknown, value: unknown): void {
  if (isMap(collection)) collection.set(key, value);
  else if (isSet(collection)) collection.add(key);
  else if (isDate(collection)) collection.setTime(value as number);
  else if (isModelInstance(collection)) keepExtra(collection, key as string, value);
  else (collection as Members)[key as string] = value;
}

export function deleteKey(collection: object, key: unknown): void {
  if (isMap(collection) || isSet(collection)) collection.delete(key);
  else if (isModelInstance(collection)) keepExtra(collection, key as string, undefined);
  else Reflect.deleteProperty(collection, key as string);
}
