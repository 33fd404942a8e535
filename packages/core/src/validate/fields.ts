import { assertOptions, misuse, NO_OPTIONS } from '../issues/errors';
import type { Issue, Key } from '../issues/issue';
import { Call, type CheckOptions } from '../plan/call';
import type { Field } from '../schema/field';
import type { FieldInfo } from '../schema/options';
import { schemaOfInstance } from '../schema/schema';
import { entriesOf, isPromise, toRaw } from '../shared/objects';
import { storedValue } from '../state/storage';
import { isModelInstance } from '../types/model';

export interface FlatField {
  path: Key[];
  value: unknown;
  field: FieldInfo;
}

interface Visited extends FlatField {
  field: Field;
  wirePath: Key[];
  instance: object;
}

/** Every field of an instance and of the instances in it, parents first. An instance met again is not entered. */
function visitFields(root: object): Visited[] {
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

/** The issues that the fields' `handlers` make of an outside error. Rethrows an error that none of them claims. */
export function handle(
  instance: object,
  error: unknown,
  options: Pick<CheckOptions, 'messages'> = NO_OPTIONS,
): Issue[] {
  assertOptions(options, /^(context|services|messages|limits|skipAsync)$/);
  const call = new Call(options);
  for (const { path, wirePath, field, instance: owner } of visitFields(instance)) {
    for (const handler of field.options.handlers ?? []) {
      const { code, message = 'is invalid' } = handler;
      const claim = handler.test(error, owner);
      if (isPromise(claim)) misuse(`${field.name}: the test of a handler must not be async`);
      if (claim) call.add({ code, message, path, wirePath, label: field.label });
    }
  }
  if (call.count === 0) throw error;
  return call.issues();
}
