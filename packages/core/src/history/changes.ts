import { areEqual, areEqualIn } from '../compare/equal';
import type { Dump } from '../dump/dump';
import { isSent, place, writeSlot } from '../dump/instance';
import { dumping } from '../dump/serialize';
import type { SerializeOptions } from '../dump/writing';
import { assertOptions } from '../issues/call-options';
import { misuse } from '../issues/errors';
import { partialModelOf } from '../schema/slot';
import { classOf, type Loose, type Members, put } from '../shared/objects';
import { extraOf, extrasOf } from '../state/state';
import { peekValue } from '../state/storage';
import { isModelInstance } from '../types/model';
import { Unknown } from '../types/unknown';
import { baselineOf } from './commit';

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
    if (now === null && was !== undefined)
      misuse(`The kept key "${key}" has become null, which patch would take for its removal: use diff`);
    put(result, key, dump.part(Unknown, now, key, outer.length) ?? null);
  }
  return result;
}
