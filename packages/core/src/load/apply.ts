import type { Key } from '../issues/issue';
import { store, type Mode } from '../live/assign';
import { areEqual } from '../live/equal';
import { construct } from '../live/setup';
import { keepExtra } from '../schema/extras';
import type { Field } from '../schema/field';
import { schemaFor, schemaOfInstance } from '../schema/schema';
import { storedValue } from '../schema/state';
import type { Members } from '../shared/objects';
import { isModelInstance } from '../types/model';
import { castAssigned } from './load';
import { originOf } from './partial';

/** Stores converted changes in an instance. `own` gives the value to store for each one sent. */
export function applyChanges(
  instance: object,
  changes: Members,
  mode: Mode,
  own = (value: unknown) => value,
): void {
  for (const field of schemaOfInstance(instance).stored) {
    if (!Object.hasOwn(changes, field.name)) continue;
    const value = changes[field.name];
    const origin = originOf(value);
    if (!origin) {
      store(instance, field, own(value), mode);
      continue;
    }
    const current = storedValue(instance, field);
    const target =
      current instanceof origin.model ? current : construct(schemaFor(origin.model), castAssigned);
    // A new instance has no history for its extensions to hear.
    applyChanges(target, value as Members, target === current ? mode : { ...mode, events: false }, own);
    if (target !== current) store(instance, field, target, mode);
  }
  for (const [key, value] of originOf(changes)?.extras ?? []) keepExtra(instance, key, own(value));
}

export interface Refusal {
  readonly path: Key[];
  readonly wirePath: Key[];
}

/** The places where changes would alter a field that `isFixed`. */
export function findFixed(
  instance: object,
  changes: Members,
  isFixed: (field: Field, current: unknown) => boolean,
): Refusal[] {
  return schemaOfInstance(instance).stored.flatMap((field): Refusal[] => {
    if (!Object.hasOwn(changes, field.name)) return [];
    const value = changes[field.name];
    const current = storedValue(instance, field);
    const inner =
      originOf(value) && isModelInstance(current)
        ? findFixed(current, value as Members, isFixed)
        : isFixed(field, current) && !areEqual(current, value, field)
          ? [{ path: [], wirePath: [] }]
          : [];
    return inner.map(({ path, wirePath }) => ({
      path: [field.name, ...path],
      wirePath: [...field.from[0]!, ...wirePath],
    }));
  });
}
