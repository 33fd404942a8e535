import { objectsIn, storedField } from '../compare/contents';
import { type Copies, copy } from '../compare/copy';
import { areEqual, areEqualIn } from '../compare/equal';
import type { Dump } from '../dump/dump';
import { isSent, place, type SerializeOptions, writeSlot } from '../dump/instance';
import { dumping } from '../dump/serialize';
import { apply, POLICIES } from '../edit/apply';
import { ENTRIES, type Write } from '../edit/writes';
import { construct } from '../instance/construct';
import { assertNoMore, assertOptions, misuse } from '../issues/errors';
import type { Field } from '../schema/field';
import { isFixed } from '../schema/registry';
import { type Schema, schemaOfInstance } from '../schema/schema';
import { partialModelOf } from '../schema/view';
import { classOf, hide, type Loose, type Members, put, toRaw } from '../shared/objects';
import { sharedSymbol } from '../shared/runtime';
import { extraOf, extrasOf, peekState } from '../state/state';
import { cannotFill, peekValue } from '../state/storage';
import { isModelInstance } from '../types/model';
import { Unknown } from '../types/unknown';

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
function baselineOf(instance: object): object {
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
  const { hasConstruct, name } = schemaOfInstance(instance);
  if (hasConstruct && !snapshotOf(instance))
    misuse(`${name} has construct, so it can go back only to a commit`);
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

  for (const field of stored) {
    // A read-only field was given its value at creation, which comes after the defaults.
    if (isFixed(field.options) && !originalOf(snapshot)) continue;
    const now = peekValue(target, field);
    const was = revive(peekValue(snapshot, field), field);
    const isChanged = !areEqual(now, was, field, true);
    if (isChanged && Object.isFrozen(target) && !field.isLive)
      misuse(`A frozen ${name} cannot get its old ${field.name} back: replace it instead of editing that`);
    // Storing any value makes a field forget the assignment that it last refused.
    if (isChanged || field.options.reject)
      writes.push({ target, place: field, value: isChanged ? was : now });
  }
  const kept = revive(extrasOf(snapshot));
  if (!areEqual(extrasOf(target), kept, undefined, true))
    writes.push({ target, place: ENTRIES, value: kept });
  return writes;
}

/** On an instance: its snapshot. A property rather than a part of `State`, so that Vue sees a commit. */
const SNAPSHOT = /* @__PURE__ */ sharedSymbol('snapshot');

/** On a snapshot: the instance that it was taken of, and the commit that took it. */
const ORIGINAL = /* @__PURE__ */ sharedSymbol('original');
const COMMIT = /* @__PURE__ */ sharedSymbol('commit');

function snapshotOf(instance: object): object | undefined {
  return toRaw((instance as Members)[SNAPSHOT] as object | undefined);
}

/** The instance that an object is the snapshot of, if it is one. */
function originalOf(snapshot: object): object | undefined {
  return (snapshot as Members)[ORIGINAL] as object | undefined;
}

/** A snapshot is never used as an instance, so no constructor runs for it. */
function blankSnapshot({ model }: Schema, original: object): object {
  const snapshot = Object.create(model.prototype as object) as Members;
  snapshot[ORIGINAL] = original;
  return snapshot;
}

/** Gives an instance, and each instance in it, a snapshot of its present state. */
function takeSnapshots(root: object): void {
  const commit = Symbol();
  // An instance holds its own snapshot, which is quicker than a Map with an entry for each.
  const others = new Map<object, object>();
  const snapshots: Copies = {
    get(original) {
      const snapshot = (original as Members)[SNAPSHOT] as Members | undefined;
      return snapshot?.[COMMIT] === commit ? snapshot : others.get(original);
    },
    set(original, snapshot) {
      if (originalOf(snapshot) && attach(original as Members, snapshot))
        (snapshot as Members)[COMMIT] = commit;
      else others.set(original, snapshot);
    },
  };
  copy(root, snapshots, blankSnapshot, {
    fill: (snapshot, field, value) => (put(snapshot, field.name, value), true),
    giveUp: cannotFill,
  });
  if (toRaw(root) === root) return;
  // Vue has to see the commit, so each snapshot is stored once more, through its instance's proxy.
  for (const proxy of objectsIn(root)) {
    const snapshot = snapshotOf(toRaw(proxy));
    if (snapshot && attach(toRaw(proxy), undefined)) proxy[SNAPSHOT] = snapshot;
  }
}

/** False for a frozen instance. */
function attach(instance: Members, snapshot: object | undefined): boolean {
  // Reading is quicker than `in`.
  if (instance[SNAPSHOT] === undefined && !(SNAPSHOT in instance)) return hide(instance, SNAPSHOT, snapshot);
  // `Reflect.set` would be ten times slower.
  try {
    instance[SNAPSHOT] = snapshot;
    return true;
  } catch {
    return false;
  }
}

/**
 * What changed since the last commit, as a body for `patch`: input names, nested models in part, collections
 * whole, and null for a field that was cleared.
 */
export function changesOf(
  instance: object,
  options?: Pick<SerializeOptions, 'context' | 'hidden' | 'limits'>,
): Record<string, Loose> {
  // As a callback of `map`, it gets an index.
  if (options != null && typeof options !== 'number') assertOptions(options, /^(context|hidden|limits)$/);
  const baseline = baselineOf(instance);
  return dumping({ ...options, io: 'input', omitEmpty: false }, (dump) =>
    writeChanges(instance, baseline, dump, []),
  );
}

function writeChanges(instance: object, baseline: object, dump: Dump, outer: readonly object[]): Members {
  const result: Members = {};
  // What changed in an instance further up a cycle is being written there.
  if (outer.includes(instance)) return result;
  const view = dump.view(classOf(instance));
  for (const slot of view.stored) {
    const now = peekValue(instance, slot.field);
    const was = peekValue(baseline, slot.field);
    if (!isSent(view, slot, dump) || areEqualIn(slot.field, now, was)) continue;
    const isPartial =
      partialModelOf(slot) &&
      outer.length < dump.maxDepth &&
      isModelInstance(now) &&
      isModelInstance(was) &&
      classOf(now) === classOf(was);
    const inner =
      isPartial &&
      writeChanges(now, was, slot.nested ? dump.with({ context: slot.nested }) : dump, [...outer, instance]);
    if (!inner) place(result, slot.paths[0]!, writeSlot(slot, instance, dump, outer.length) ?? null);
    else if (Object.keys(inner).length) place(result, slot.paths[0]!, inner);
  }
  const extras = new Map(extrasOf(baseline));
  for (const key of new Map([...extras, ...extrasOf(instance)]).keys()) {
    const [now, was] = [extraOf(instance, key), extras.get(key)];
    if (areEqual(now, was)) continue;
    put(result, key, dump.part(view.schema.rest?.type ?? Unknown, now, key, outer.length) ?? null);
  }
  return result;
}
