import type { Key } from '../issues/issue';
import type { Field } from '../schema/field';
import type { FieldInfo } from '../schema/options';
import { schemaOfInstance } from '../schema/schema';
import { entriesOf } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { storedValue } from '../state/storage';
import { isModelInstance } from '../types/model';

export interface FlatField {
  path: Key[];
  value: unknown;
  field: FieldInfo;
}

export interface Visited extends FlatField {
  field: Field;
  wirePath: Key[];
  instance: object;
}

/** Every field of an instance and of the instances in it, parents first. An instance met again is not entered. */
export function visitFields(root: object): Visited[] {
  const visited: Visited[] = [];
  const seen = new Set<unknown>();
  const visit = (holder: unknown, path: Key[], wirePath: Key[]): void => {
    if (seen.has(toRaw(holder))) return;
    seen.add(toRaw(holder));
    if (holder !== root && !isModelInstance(holder)) {
      for (const [key, item] of entriesOf(holder) ?? []) visit(item, [...path, key], [...wirePath, key]);
      return;
    }
    const instance = holder;
    for (const field of schemaOfInstance(instance).fields) {
      const value = storedValue(instance, field);
      const place = { path: [...path, field.name], wirePath: [...wirePath, ...field.from[0]!] };
      visited.push({ ...place, value, field, instance });
      if (!field.computed) visit(value, place.path, place.wirePath);
    }
  };
  visit(root, [], []);
  return visited;
}

/** Every field of an instance and of the instances in it, as one list. */
export function flatten(instance: object): FlatField[] {
  return visitFields(instance).map(({ path, value, field }) => ({ path, value, field }));
}
