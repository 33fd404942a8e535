import { objectsIn, storedField } from '../compare/contents';
import { copy } from '../compare/copy';
import { areEqual, areEqualIn } from '../compare/equal';
import { fillFaithfully } from '../construct/clone';
import { cloneValue, construct } from '../construct/construct';
import { assertNoMore } from '../issues/call-options';
import { misuse } from '../issues/errors';
import { deepCopy, fillForTrial } from '../construct/working-copy';
import type { Field } from '../schema/field';
import { isFixed } from '../schema/registry';
import { schemaOfInstance } from '../schema/schema';
import { toRaw } from '../shared/proxies';
import { peekValue, RESTORE, store } from '../state/access';
import { extrasOf, keepExtra } from '../state/extras';
import { peekState } from '../state/state';
import { isModelInstance } from '../types/model';
import { batch } from '../watch/update';
import { blankSnapshot, originalOf, snapshotOf, takeSnapshots } from './snapshots';

/** Turns a value in a snapshot into one that an instance can hold. */
type Revive = (value: unknown, field?: Field) => unknown;

/** Takes the present state of an instance, and of the instances in it, as unchanged. */
export function commit<T extends object>(instance: T): T;
export function commit(instance: object, ...rest: unknown[]): object {
  assertNoMore('commit', rest);
  const { name } = schemaOfInstance(instance);
  if (!Object.isExtensible(instance)) throw new TypeError(`A frozen or sealed ${name} cannot be committed`);
  takeSnapshots(instance);
  return instance;
}

/** The instance as it was at its last commit, or with its defaults if there has been none. */
export function baselineOf(instance: object): object {
  const schema = schemaOfInstance(instance);
  return snapshotOf(instance) ?? construct(schema, peekState(instance)?.cast);
}

/** Whether an instance, or one field of it, differs from the last commit. */
export function isChanged<T extends object>(instance: T, name?: keyof T & string): boolean {
  const baseline = baselineOf(instance);
  if (name === undefined) return !areEqual(instance, baseline);
  const field = storedField(instance, name);
  return !areEqualIn(field, peekValue(instance, field), peekValue(baseline, field));
}

/** Puts an instance back as it was at the last commit, in one event. Nested instances keep their identity. */
export function rollback<T extends object>(instance: T): T;
export function rollback(instance: object, ...rest: unknown[]): object {
  assertNoMore('rollback', rest);
  const { factory, name } = schemaOfInstance(instance);
  if (factory && !snapshotOf(instance)) misuse(`${name} has construct, so it can go back only to a commit`);
  const baseline = baselineOf(instance);
  const originals = new Map<object, object>();
  const snapshots = new Map<object, object>();
  for (const each of objectsIn(baseline)) {
    if (!isModelInstance(each)) continue;
    // An instance among the defaults is no snapshot: it is new, and can be used as it is.
    const original = each === baseline ? toRaw(instance) : (originalOf(each) ?? each);
    originals.set(each, original);
    snapshots.set(original, each);
  }
  const revive: Revive = (value, field) => copy(value, originals, blankSnapshot, undefined, field);
  for (const [original, snapshot] of snapshots) rehearse(original, snapshot, revive);
  batch(instance, () => {
    for (const each of objectsIn(instance)) {
      const snapshot = snapshots.get(toRaw(each));
      if (snapshot) restore(each, snapshot, revive, store);
    }
  });
  return instance;
}

/** Finds a field that cannot be put back, before anything is changed. */
function rehearse(instance: object, snapshot: object, revive: Revive): void {
  const { name, stored } = schemaOfInstance(instance);
  if (Object.isFrozen(instance)) {
    restore(instance, snapshot, revive, (_, field) => {
      if (!field.isLive)
        misuse(`A frozen ${name} cannot get its old ${field.name} back: replace it instead of editing that`);
    });
  } else if (
    stored.some(
      (field) =>
        field.hasOwnAccessors &&
        !areEqual(peekValue(instance, field), revive(peekValue(snapshot, field), field), field, true),
    )
  ) {
    const copies = new Map<object, object>();
    const copied: Revive = (value, field) => cloneValue(revive(value, field), copies, fillForTrial, field);
    restore(deepCopy(instance, copies, fillForTrial), snapshot, copied, fillFaithfully);
  }
}

function restore(instance: object, snapshot: object, revive: Revive, write: typeof store): void {
  for (const field of schemaOfInstance(instance).stored) {
    // A read-only field was given its value at creation, which comes after the defaults.
    if (isFixed(field.options) && !originalOf(snapshot)) continue;
    const now = peekValue(instance, field);
    const was = revive(peekValue(snapshot, field), field);
    if (!areEqual(now, was, field, true)) write(instance, field, was, RESTORE);
    // Storing any value makes a field forget the assignment that it last refused.
    else if (field.options.reject) write(instance, field, now, RESTORE);
  }
  const extras = new Map(extrasOf(snapshot));
  for (const [key] of [...extrasOf(instance), ...extras]) keepExtra(instance, key, revive(extras.get(key)));
}
