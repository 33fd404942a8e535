import { fillCopy, type Fill } from '../compare/fill';
import type { Field } from '../schema/field';
import type { Schema } from '../schema/resolve';
import { schemaOfInstance } from '../schema/schema';
import { put, type Members } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { COPY, peekValue, storeInput } from '../state/access';
import { peekState } from '../state/state';
import { isSame } from '../state/watched';
import { isModelInstance } from '../types/model';
import { cloneValue, construct } from './construct';

// Unlike a clone, these copies have the local state of their originals, which rules and setters may read.

export function deepCopy(instance: object, copies: Map<object, object>, fill?: Fill): object {
  const result = cloneValue(instance, copies, fill);
  // Copying local state may add to the map, and the loop then reaches those entries too.
  for (const [original, copy] of copies) {
    if (!isModelInstance(original) || !Object.isExtensible(copy)) continue;
    for (const [key, value] of localStateOf(original, schemaOfInstance(original)))
      put(copy, key, cloneValue(value, copies, fill));
  }
  return result;
}

/** A copy for a trial that shares all but the touched instances with its original. */
export function shallowCopy(original: object, touched: ReadonlySet<object>): object {
  const schema = schemaOfInstance(original);
  const copy = construct(schema, peekState(original)?.cast);
  for (const field of schema.stored) {
    const value = toRaw(peekValue(original, field));
    fillForTrial(copy, field, touched.has(value as object) ? shallowCopy(value as object, touched) : value);
  }
  for (const [key, value] of localStateOf(original, schema)) put(copy, key, value);
  return copy;
}

/** A setter may refuse its own value for want of #private state. The copy then holds the value in front of it. */
export function fillForTrial(copy: object, field: Field, value: unknown): void {
  if (!field.hasOwnAccessors) fillCopy(copy, field, value);
  else if (!isSame(peekValue(copy, field), value) && !storeInput(copy, field, value, COPY, undefined))
    put(copy, field.name, value);
}

/** The undecorated properties of an instance. A function stays as the constructor made it, bound to its own instance. */
export function localStateOf(instance: object, { byName }: Schema): [string, unknown][] {
  const keys = Object.keys(instance).filter(
    (key) => !byName.has(key) && typeof (instance as Members)[key] !== 'function',
  );
  return keys.map((key) => [key, (instance as Members)[key]]);
}
