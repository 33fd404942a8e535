import { RESTORE, store } from '../live/assign';
import { copy } from '../live/copy';
import { areEqual, areEqualIn } from '../live/equal';
import { construct } from '../live/setup';
import { batch } from '../live/watch';
import { misuse } from '../issues/errors';
import { extrasOf, keepExtra } from '../schema/extras';
import { schemaOfInstance, type Schema } from '../schema/schema';
import { storedValue } from '../schema/state';
import { entriesOf, hide, isObject, type Members } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { sharedSymbol } from '../shared/singleton';
import { isModelInstance } from '../types/model';

/** A property rather than a part of `State`, so that Vue sees a commit. */
const COMMIT = /* @__PURE__ */ sharedSymbol('commit');

/** Copies of an instance and of all that it held, by original. Sealed, so that Vue leaves it unwrapped. */
interface Commit {
  readonly copies: Map<object, object>;
}

/** A snapshot is never used as an instance, so no constructor runs for it. */
function shell({ model }: Schema): object {
  return Object.create(model.prototype as object) as object;
}

/** Takes the present state of an instance, and of the instances in it, as unchanged. */
export function commit<T extends object>(instance: T): T {
  schemaOfInstance(instance);
  const record: Commit = Object.seal({ copies: new Map() });
  copy(instance, record.copies, shell);
  for (const each of instancesIn(instance)) {
    if (!Object.isExtensible(each) && each !== instance) continue;
    if (!Object.hasOwn(each, COMMIT)) hide(toRaw(each), COMMIT, undefined);
    each[COMMIT] = record;
  }
  return instance;
}

/** The instance as it was at its last commit, or with its defaults if there has been none. */
export function baselineOf(instance: object): object {
  const schema = schemaOfInstance(instance);
  return commitOf(instance)?.copies.get(toRaw(instance)) ?? construct(schema, undefined);
}

function commitOf(instance: object): Commit | undefined {
  return (instance as Members)[COMMIT] as Commit | undefined;
}

/** Whether an instance, or one field of it, differs from the last commit. */
export function isChanged<T extends object>(instance: T, name?: keyof T & string): boolean {
  const baseline = baselineOf(instance);
  if (name === undefined) return !areEqual(instance, baseline);
  const schema = schemaOfInstance(instance);
  const field =
    schema.stored.find((each) => each.name === name) ??
    misuse(`${schema.name} has no stored field "${name}"`);
  return !areEqualIn(field, storedValue(instance, field), storedValue(baseline, field));
}

/** Puts an instance back as it was at the last commit, in one event. Nested instances keep their identity. */
export function rollback<T extends object>(instance: T): T {
  const committed = commitOf(instance)?.copies;
  const copies = committed ?? copiesOfDefaults(instance);
  const originals = new Map<object, object>();
  for (const [original, snapshot] of copies) if (isModelInstance(original)) originals.set(snapshot, original);
  const revive = (value: unknown): unknown => copy(value, originals, shell);

  batch(instance, () => {
    for (const each of instancesIn(instance)) {
      const snapshot = copies.get(toRaw(each));
      if (!snapshot) continue;
      for (const field of schemaOfInstance(each).stored) {
        // A read-only field was given its value at creation, which comes after the defaults.
        if (!committed && each === instance && field.options.readOnly) continue;
        const value = revive(storedValue(snapshot, field));
        if (!areEqual(storedValue(each, field), value, field, true)) store(each, field, value, RESTORE);
      }
      const extras = new Map([
        ...extrasOf(each).map(([key]) => [key, undefined] as const),
        ...extrasOf(snapshot),
      ]);
      for (const [key, value] of extras) keepExtra(each, key, revive(value));
    }
  });
  return instance;
}

function copiesOfDefaults(instance: object): Map<object, object> {
  const copies = new Map<object, object>();
  const fresh = baselineOf(instance);
  copies.set(toRaw(instance), copy(fresh, copies, shell));
  copies.delete(fresh);
  return copies;
}

/**
 * An instance and those in it. Each is entered only after the caller has dealt with it, and is reached through
 * its holder, so that under Vue it comes as a proxy.
 */
function* instancesIn(root: object): Generator<Members> {
  const seen = new Set<unknown>();
  const pending: unknown[] = [root];
  for (const value of pending) {
    if (!isObject(value) || seen.has(toRaw(value))) continue;
    seen.add(toRaw(value));
    if (isModelInstance(value)) {
      yield value;
      for (const field of schemaOfInstance(value).stored) pending.push(storedValue(value, field));
    } else {
      for (const [, item] of entriesOf(value) ?? []) pending.push(item);
    }
  }
}
