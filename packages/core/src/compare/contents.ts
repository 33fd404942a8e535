import { misuse } from '../issues/errors';
import type { Key } from '../issues/issue';
import type { Field } from '../schema/field';
import { schemaOfInstance } from '../schema/schema';
import { entriesOf, isObject, type Members } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { peekValue } from '../state/access';
import { isModelInstance } from '../types/model';

/** The field that a user has named. */
export function storedField(instance: object, name: string): Field {
  const schema = schemaOfInstance(instance);
  const field = schema.byName.get(name);
  return field && !field.computed ? field : misuse(`${schema.name} has no stored field "${name}"`);
}

/** The stored fields of an instance, or the entries of a collection. */
function contentsOf(holder: object): [Key, unknown][] {
  return isModelInstance(holder)
    ? schemaOfInstance(holder).stored.map((field) => [field.name, peekValue(holder, field)])
    : (entriesOf(holder) ?? []);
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
    for (const [, item] of contentsOf(value)) pending.push(item);
  }
}
