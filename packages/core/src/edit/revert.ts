import type { Pair } from '../compare/contents';
import { schemaOfInstance } from '../schema/schema';
import { isCollection, isDate, isObject, isPromise, toRaw, type Members } from '../shared/objects';
import { REJECTED, peekState } from '../state/state';
import { access } from '../state/storage';
import { isModelInstance } from '../types/model';
import { delivery } from '../watch/events';
import { reactiveLike } from '../watch/vue';
import { batch } from '../watch/watch';
import {
  ABSENT,
  ENTRIES,
  asItIs,
  isInPlace,
  localKeysOf,
  perform,
  valueIn,
  type Place,
  type Write,
} from './writes';

// An edit is taken back by comparing with notes of what was held before it.

/** What raw objects held at one time. */
export type Notes = Map<object, readonly [places: readonly Place[], values: readonly unknown[]]>;

/** Notes what some objects hold, and with `isDeep` what all that they lead to holds. */
export function takeNotes(objects: readonly object[], isDeep: boolean): Notes {
  const notes: Notes = new Map();
  const pending = objects.map(toRaw);
  const visit = (value: unknown): unknown => isObject(value) && pending.push(toRaw(value));
  for (const target of pending) {
    if (notes.has(target)) continue;
    const places = placesIn(target);
    const values = places.map((place) => valueIn(target, place));
    notes.set(target, [places, values]);
    if (isDeep)
      values.forEach((value, at) =>
        places[at] === ENTRIES ? (value as Pair[]).forEach(([, item]) => visit(item)) : visit(value),
      );
  }
  return notes;
}

function placesIn(target: object): readonly Place[] {
  if (!isModelInstance(target)) return isCollection(target) || isDate(target) ? [ENTRIES] : [];
  const schema = schemaOfInstance(target);
  const others = [...(peekState(target) ? [ENTRIES, REJECTED] : []), ...localKeysOf(target, schema)];
  return others.length ? [...schema.stored, ...others] : schema.stored;
}

/** The writes that take back what has changed since the notes. */
export function wayBack(notes: Notes): Write[] {
  const writes: Write[] = [];
  for (const [target, [places, values]] of notes) {
    const restore = (place: Place, value: unknown): unknown =>
      isInPlace({ target, place, value }) || writes.push({ target, place, value });
    const now = placesIn(target);
    // A place that was not there goes first, as a kept key may take over its name.
    for (const place of now === places ? [] : now)
      if (!places.includes(place)) restore(place, place === ENTRIES ? [] : ABSENT);
    places.forEach((place, at) => restore(place, values[at]));
  }
  return writes;
}

/**
 * Runs an edit as one event. If it throws, all that is noted is put back, and neither watchers nor histories hear
 * of it. It may also ask for that, by giving the way back.
 */
export function atomically(instance: object, notes: Notes, edit: () => readonly Write[] | void): void {
  batch(instance, () => {
    const retractions: (() => void)[] = [];
    const revert = (writes: readonly Write[]): void => {
      perform(seenBy(instance, writes), true);
      for (const retract of retractions.reverse()) retract();
    };
    delivery.tentative.push({ objects: notes, retractions });
    try {
      const back = edit();
      if (back) revert(back);
    } catch (error) {
      try {
        revert(wayBack(notes));
      } catch (failure) {
        // A setter will not take its old value back. What led to that must not be lost.
        throw Object.assign(failure as Error, { cause: error });
      }
      throw error;
    } finally {
      delivery.tentative.pop();
    }
  });
}

/** Runs the user's code, takes back unseen whatever it does in some instances, and gives that as writes. The first holds the rest. */
export function effectsOf(instances: readonly object[], run: () => void): Write[] {
  const notes = takeNotes(instances, true);
  const outer = access.unseen;
  let effects: Write[] = [];
  access.unseen = notes;
  try {
    atomically(instances[0]!, notes, () => {
      run();
      const back = wayBack(notes);
      effects = back.map(asItIs);
      return back;
    });
  } finally {
    access.unseen = outer;
  }
  return effects;
}

/** The writes, made through Vue's proxies if it holds the instance. */
export function seenBy(instance: object, writes: readonly Write[]): readonly Write[] {
  const proxy = toRaw(instance) === instance ? peekState(instance)?.proxy : (instance as Members);
  return proxy && !access.unseen?.has(toRaw(instance))
    ? writes.map((write) => ({ ...write, target: reactiveLike(proxy, write.target) }))
    : writes;
}

/** A setter may keep its value in an object that the draft shares with its original. That gets the old one back. */
export function leavingOriginals<T>(setters: readonly Write[], trial: () => T | Promise<T>): T | Promise<T> {
  if (!setters.length) return trial();
  const held = setters.map(asItIs);
  const notes = takeNotes(
    held.map(({ target }) => target),
    false,
  );
  let result: T | Promise<T> | undefined;
  try {
    result = trial();
  } finally {
    const back = held.every(isInPlace) ? [] : wayBack(notes);
    if (isPromise(result)) result = result.finally(() => perform(back, false));
    else perform(back, false);
  }
  return result;
}
