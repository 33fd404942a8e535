import { schemaOfInstance } from '../schema/schema';
import { hide, type Members } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { peekState } from '../state/state';
import { isEnumerable } from './assign';

/**
 * The accessor of an absent field is not enumerable, so Vue's deep `watch` does not read it, and its first value is no
 * new key to Vue either. But that walk asks each object for its tag, so the tag's getter reads those fields for it.
 */
export function trackAbsentFields(instance: object): void {
  if (!(Symbol.toStringTag in instance))
    Object.defineProperty(instance, Symbol.toStringTag, { get: readAbsentFields, configurable: true });
}

/** A deep `watch` that began before there were such accessors walks the instance again, as it does when a key goes. */
export function retrackAbsentFields(proxy: Members): void {
  if (!Object.hasOwn(proxy, Symbol.toStringTag)) return;
  const key = Symbol();
  hide(toRaw(proxy), key, undefined);
  delete proxy[key];
}

function readAbsentFields(this: Members): void {
  const state = peekState(this);
  if (!state || state.owner === this) return;
  for (const field of schemaOfInstance(this).stored)
    if (isEnumerable(field) && !(field.name in state.values)) void this[field.name];
}
