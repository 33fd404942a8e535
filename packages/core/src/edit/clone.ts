import { cloneValue } from '../instance/construct';
import { assertOptions, misuse } from '../issues/errors';
import { schemaOfInstance } from '../schema/schema';
import { toRaw } from '../shared/objects';
import { extrasOf } from '../state/state';
import { peekValue } from '../state/storage';
import { apply, POLICIES } from './apply';
import { FAITHFUL, keeping } from './writes';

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
  if (!target) return cloneValue(value, undefined, FAITHFUL);
  const source = value as object;
  const { byName } = schemaOfInstance(source);
  const fields = schemaOfInstance(target).stored.filter(({ name }) => byName.has(name));
  if (!fields.length && byName.size) misuse('the target of clone shares no field with the source');
  // A reference back to the source becomes one to the target.
  const copies = new Map([[toRaw(source), toRaw(target)]]);
  const writes = fields.flatMap((place) => {
    const own = byName.get(place.name)!;
    const value = cloneValue(peekValue(source, own), copies, FAITHFUL, own);
    return value === undefined && peekValue(target, place) === undefined ? [] : { target, place, value };
  });
  const kept = extrasOf(source).filter(([key]) => !schemaOfInstance(target).takenKeys.has(key));
  apply(target, [...writes, ...keeping(target, cloneValue(kept, copies))], POLICIES.restoring);
  return target;
}
