import { objectsIn, storedField } from '../compare/contents';
import { copy } from '../compare/copy';
import { areEqual, areEqualIn } from '../compare/equal';
import { construct } from '../construct/construct';
import { apply, POLICIES } from '../edit/apply';
import type { Place, Write } from '../edit/writes';
import { assertNoMore } from '../issues/call-options';
import { misuse } from '../issues/errors';
import type { Field } from '../schema/field';
import { isFixed } from '../schema/registry';
import { schemaOfInstance } from '../schema/schema';
import { toRaw } from '../shared/proxies';
import { extraOf, extrasOf, peekState } from '../state/state';
import { peekValue } from '../state/storage';
import { isModelInstance } from '../types/model';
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
  for (const each of objectsIn(baseline)) {
    if (!isModelInstance(each)) continue;
    // An instance among the defaults is no snapshot: it is new, and can be used as it is.
    const original = each === baseline ? toRaw(instance) : (originalOf(each) ?? each);
    originals.set(each, original);
  }
  // Reviving a value adds to the map.
  const pairs = [...originals];
  const revive: Revive = (value, field) => copy(value, originals, blankSnapshot, undefined, field);
  apply(
    instance,
    pairs.flatMap(([snapshot, original]) => wayTo(snapshot, original, revive)),
    POLICIES.restoring,
  );
  return instance;
}

/** The writes that make an instance what its snapshot is. */
function wayTo(snapshot: object, target: object, revive: Revive): Write[] {
  const { name, stored } = schemaOfInstance(target);
  const writes: Write[] = [];
  const write = (place: Place, value: unknown): unknown =>
    writes.push({ target, place, value, stage: 'held' });
  for (const field of stored) {
    // A read-only field was given its value at creation, which comes after the defaults.
    if (isFixed(field.options) && !originalOf(snapshot)) continue;
    const now = peekValue(target, field);
    const was = revive(peekValue(snapshot, field), field);
    const isChanged = !areEqual(now, was, field, true);
    if (isChanged && Object.isFrozen(target) && !field.isLive)
      misuse(`A frozen ${name} cannot get its old ${field.name} back: replace it instead of editing that`);
    // Storing any value makes a field forget the assignment that it last refused.
    if (isChanged || field.options.reject) write(field, isChanged ? was : now);
  }
  for (const kept of new Map([...extrasOf(target), ...extrasOf(snapshot)]).keys()) {
    const was = revive(extraOf(snapshot, kept));
    if (!areEqual(extraOf(target, kept), was, undefined, true)) write({ kept }, was);
  }
  return writes;
}
