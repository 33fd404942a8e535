import { areEqualIn } from '../compare/equal';
import { cannotFill, fillCopy } from '../compare/fill';
import { assertOptions } from '../issues/call-options';
import { misuse } from '../issues/errors';
import type { Field } from '../schema/field';
import { schemaOfInstance } from '../schema/schema';
import { toRaw } from '../shared/proxies';
import { peekValue, RESTORE, type StoreMode } from '../state/access';
import { extrasOf, keepExtra } from '../state/extras';
import { batch } from '../watch/update';
import { cloneValue } from './construct';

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
  if (!target) return cloneValue(value, undefined, fillFaithfully);
  const source = value as object;
  const { byName } = schemaOfInstance(source);
  const fields = schemaOfInstance(target).stored.filter(({ name }) => byName.has(name));
  if (!fields.length && byName.size) misuse('the target of clone shares no field with the source');
  // A reference back to the source becomes one to the target.
  const copies = new Map([[toRaw(source), toRaw(target)]]);
  const values = fields.map(({ name }) =>
    cloneValue(peekValue(source, byName.get(name)!), copies, fillFaithfully, byName.get(name)),
  );
  batch(target, () => {
    for (const [index, field] of fields.entries()) {
      fillFaithfully(target, field, values[index], RESTORE);
    }
    for (const [key, extra] of extrasOf(source)) keepExtra(target, key, cloneValue(extra, copies));
  });
  return target;
}

/** `fillCopy`, which also finds a setter that converts what is inside an object. */
export function fillFaithfully(instance: object, field: Field, value: unknown, mode?: StoreMode): void {
  fillCopy(instance, field, value, mode);
  if (field.hasOwnAccessors && !areEqualIn(field, peekValue(instance, field), value))
    cannotFill(instance, field);
}
