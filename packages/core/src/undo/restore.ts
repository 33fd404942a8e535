import { areEqualIn } from '../compare/equal';
import { cannotFill } from '../compare/fill';
import { construct } from '../construct/construct';
import type { Field } from '../schema/field';
import { schemaOfInstance } from '../schema/schema';
import { isMap, isObject, isSet } from '../shared/objects';
import { COPY, peekValue, RESTORE, store } from '../state/access';
import { isSame } from '../state/watched';
import type { ListNode } from '../watch/list-node';
import { deleteKey, pairsOf, setKey, type Pair } from './keyed';

// The writes that put old values back. None runs a `set` function or a guard: the values have been through those.

/** A call takes only so many arguments. */
const MOST_ARGUMENTS = 10_000;

export function restoreField(instance: object, field: Field, value: unknown): void {
  if (field.hasOwnAccessors) {
    if (isSame(peekValue(instance, field), value)) return;
    if (wouldConvert(instance, field, value)) cannotFill(instance, field);
  }
  store(instance, field, value, RESTORE);
  if (field.hasOwnAccessors && !areEqualIn(field, peekValue(instance, field), value))
    cannotFill(instance, field);
}

/** Tries a setter on a stand-in. That gets no object of the instance's, because a setter may edit one. */
function wouldConvert(instance: object, field: Field, value: unknown): boolean {
  if (isObject(value)) return false;
  const schema = schemaOfInstance(instance);
  try {
    const standIn = construct(schema, undefined);
    for (const other of schema.stored) {
      const held = peekValue(instance, other);
      if (other !== field && held !== undefined && !isObject(held)) store(standIn, other, held, COPY);
    }
    store(standIn, field, value, COPY);
    return !isSame(peekValue(standIn, field), value);
  } catch {
    // The stand-in lacks something that the setter needs, so only the instance can tell.
    return false;
  }
}

/** Replaces `count` items, as one edit. `target` is the list's proxy, or Vue's proxy of that. */
export function restoreItems(
  node: ListNode,
  target: unknown[],
  start: number,
  count: number,
  items: readonly unknown[],
): void {
  node.edit(start, count, () => {
    target.splice(start, count, ...items.slice(0, MOST_ARGUMENTS));
    for (let done = MOST_ARGUMENTS; done < items.length; done += MOST_ARGUMENTS)
      target.splice(start + done, 0, ...items.slice(done, done + MOST_ARGUMENTS));
  });
}

/** Gives a Map, a Set or a record these entries, in this order. */
export function restorePairs(collection: object, target: object, pairs: readonly Pair[]): void {
  const present = pairsOf(collection);
  if (areSame(present.flat(), pairs.flat())) return;
  if (isMap(target) || isSet(target)) target.clear();
  else for (const [key] of present.reverse()) deleteKey(target, key);
  for (const [key, value] of pairs) setKey(target, key, value);
}

export function areSame(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, index) => isSame(item, b[index]));
}
