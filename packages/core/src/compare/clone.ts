import { assertOptions } from '../issues/call-options';
import { misuse } from '../issues/errors';
import { RESTORE, store } from '../live/assign';
import { cloneValue } from '../live/setup';
import { batch } from '../live/update';
import { extrasOf, keepExtra } from '../schema/extras';
import { schemaOfInstance } from '../schema/schema';
import { storedValue } from '../schema/state';
import { toRaw } from '../shared/proxies';

export interface CloneOptions<Target> {
  /** An instance to copy the fields into, in place of a new one. Only the fields that both have are copied. */
  target?: Target | undefined;
  /** Accepted for code written for @ofzza/entt. Validity is computed when asked for, so it changes nothing. */
  validate?: boolean | undefined;
}

/** A deep copy, hidden fields included. Watchers, local state and the last commit stay behind. */
export function clone<T, Target extends object = never>(
  value: T,
  options?: CloneOptions<Target>,
): [Target] extends [never] ? T : NoInfer<Target>;
export function clone(value: unknown, options: CloneOptions<object> = {}): unknown {
  // As a callback of `map`, it gets an index.
  if (typeof options !== 'number') assertOptions(options, /^(target|validate)$/);
  const { target } = options;
  if (!target) return cloneValue(value);
  const source = value as object;
  const { byName } = schemaOfInstance(source);
  const fields = schemaOfInstance(target).stored.filter(({ name }) => byName.has(name));
  if (!fields.length && byName.size) misuse('the target of clone shares no field with the source');
  // A reference back to the source becomes one to the target.
  const copies = new Map([[toRaw(source), toRaw(target)]]);
  batch(target, () => {
    for (const field of fields) {
      store(target, field, cloneValue(storedValue(source, byName.get(field.name)!), copies), RESTORE);
    }
    for (const [key, extra] of extrasOf(source)) keepExtra(target, key, cloneValue(extra, copies));
  });
  return target;
}
