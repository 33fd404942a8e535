import { misuse } from '../issues/errors';
import type { Field } from '../schema/field';
import { schemaOfInstance } from '../schema/schema';
import { isObject, put, type Members } from '../shared/objects';
import { COPY, peekValue, store, storeInput, type StoreMode } from '../state/access';
import { isSame } from '../state/watched';

// A value that an instance holds has been through its setter. Running that again could convert it twice, or refuse it.

/** Stores in a copy a value that its original holds. */
export type Fill = (instance: object, field: Field, value: unknown, mode?: StoreMode) => void;

export function fillCopy(instance: object, field: Field, value: unknown, mode = COPY): void {
  if (isSame(peekValue(instance, field), value) && (field.hasOwnAccessors || value === undefined)) return;
  if (!field.hasOwnAccessors) return store(instance, field, value, mode);
  const isStored = storeInput(instance, field, value, mode, undefined);
  if (!isStored || !(isObject(value) || isSame(peekValue(instance, field), value)))
    cannotFill(instance, field);
}

export function cannotFill(instance: object, { name }: Field): never {
  misuse(
    `${schemaOfInstance(instance).name}.${name} cannot be copied or restored, because its setter changes or refuses ` +
      'what its getter gives. Make it a field with the set option',
  );
}

/** Copies the undecorated properties that a field's getter reads, which mostly leaves its setter nothing to do. */
export function copyBacking(
  original: Members,
  copy: object,
  { name }: Field,
  copyValue: (value: unknown) => unknown,
): void {
  const { byName } = schemaOfInstance(original);
  const keys = new Set<string | symbol>();
  const spy = new Proxy(original, { get: (...read) => (keys.add(read[1]), Reflect.get(...read)) });
  try {
    Reflect.get(Object.getPrototypeOf(original) as object, name, spy);
  } catch {
    // #private state cannot be reached through a proxy.
  }
  for (const key of keys) {
    if (typeof key !== 'string' || byName.has(key) || !Object.hasOwn(original, key)) continue;
    if (typeof original[key] !== 'function') put(copy, key, copyValue(original[key]));
  }
}
