import { cloneValue } from '../construct/construct';
import { apply, POLICIES } from '../edit/apply';
import { FAITHFUL, fieldOf, type Place, type Write } from '../edit/writes';
import { assertOptions } from '../issues/call-options';
import { misuse } from '../issues/errors';
import type { Field } from '../schema/field';
import { schemaOfInstance } from '../schema/schema';
import { toRaw } from '../shared/proxies';
import { extrasOf } from '../state/state';
import { peekValue } from '../state/storage';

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
  const held = (place: Place, value: unknown, field?: Field): Write => ({
    target,
    place,
    value: cloneValue(value, copies, FAITHFUL, field),
    stage: 'held',
  });
  const writes = [
    ...fields
      .map((field) => held(field, peekValue(source, byName.get(field.name)!), byName.get(field.name)))
      .filter((write) => write.value !== undefined || peekValue(target, fieldOf(write)!) !== undefined),
    ...extrasOf(source)
      .filter(([key]) => !schemaOfInstance(target).takenKeys.has(key))
      .map(([kept, value]) => held({ kept }, value)),
  ];
  apply(target, writes, POLICIES.restoring);
  return target;
}
