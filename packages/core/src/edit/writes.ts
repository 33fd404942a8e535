import { deleteKey, pairsOf, setKey, type Pair } from '../compare/contents';
import { areEqual, areEqualIn } from '../compare/equal';
import type { Problem } from '../issues/issue';
import type { Location, Report } from '../issues/report';
import type { Call } from '../plan/call';
import type { Mode } from '../plan/mode';
import type { Field } from '../schema/field';
import type { Schema } from '../schema/schema';
import { toList, type Members } from '../shared/objects';
import { extraOf, extrasOf } from '../state/state';
import {
  COPIER,
  cannotFill,
  inAnyOrder,
  isSame,
  peekValue,
  storeInput,
  unset,
  type Filler,
} from '../state/storage';
import { replaceItems } from '../watch/list-node';
import { compareGetters } from '../watch/watch';

/** The place of all the entries of a collection, or of all the kept keys of an instance. Its value is their pairs. */
export const ENTRIES = /* @__PURE__ */ Symbol();

/** A field, the key of an undecorated property, or `ENTRIES`. */
export type Place = Field | string | symbol;

/** A value for one place. Every way of changing an instance comes down to a list of these. */
export interface Write {
  readonly target: object;
  readonly place: Place;
  readonly value: unknown;
  /**
   * How far new input has come: it has yet to go through `set` functions and the class's setter, or through the
   * setter alone. Without this, the value is one that an instance has held, and must be stored just as it is.
   */
  readonly needs?: 'hooks' | 'setter' | undefined;
  /** The value is what the field is to show, so it needs nothing more if another `set` function has put it there. */
  readonly isShown?: boolean;
  /** The way from the root to the target, once all the writes are made. */
  readonly at?: Location | undefined;
  /** Checks the value, if less than all of it is new. */
  readonly check?: ((value: unknown, mode: Mode, call: Call, depth: number) => void) | undefined;
}

/** The value of a field or a property that is not there. */
export const ABSENT = /* @__PURE__ */ Symbol();

export function fieldOf({ place }: Write): Field | undefined {
  return typeof place === 'object' ? place : undefined;
}

/** Whether a write runs a setter of the class. What that does is out of sight, and cannot always be taken back. */
export function runsSetter(write: Write): boolean {
  return !!fieldOf(write)?.hasOwnAccessors;
}

/** It also refuses a setter that converts what is inside an object. */
export const FAITHFUL: Filler = {
  fill: (instance, field, value, mode) =>
    COPIER.fill(instance, field, value, mode) &&
    (!field.hasOwnAccessors ||
      areEqualIn(field, peekValue(instance, field), value) ||
      cannotFill(instance, field)),
  giveUp: cannotFill,
};

/** Makes writes, and reports the input that the user's code refuses. Gives the held values that a setter refuses. */
export function attempt(writes: readonly Write[], events: boolean, report?: Report): readonly Write[] {
  const make = (write: Write): boolean => makeOne(write, events, report);
  const direct = writes.filter((write) => !runsSetter(write));
  direct.forEach(make);
  if (direct.length === writes.length) return [];
  // A getter and a setter may be a view of other fields of their instance, so the values for those win.
  const setters = writes.filter(runsSetter);
  const viewed = new Set(setters.map(({ target }) => target));
  const settled = direct.filter(({ target, needs }) => !needs || viewed.has(target)).map(asItIs);
  const refused = inAnyOrder(setters, make);
  for (const write of settled) if (!isInPlace(write)) make(write);
  return refused;
}

/** `attempt`, for when a held value has to be stored. */
export function perform(writes: readonly Write[], events: boolean, report?: Report): void {
  for (const write of attempt(writes, events, report)) cannotFill(write.target, fieldOf(write)!);
}

function makeOne(write: Write, events: boolean, report: Report | undefined): boolean {
  const { target, place, value, needs } = write;
  const mode = { hooks: needs === 'hooks', events };
  if (place === ENTRIES) refill(target, value as Pair[]);
  else if (typeof place !== 'object' && value === ABSENT) delete (target as Members)[place];
  else if (typeof place !== 'object') (target as Members)[place] = value;
  else if (value === ABSENT) unset(target, place, mode);
  else if (needs || !place.hasOwnAccessors)
    storeInput(target, place, value, mode, { refuse: (problem) => report?.refuse(located(problem, write)) });
  // What is behind the getter may be back already, and then only watchers have yet to know.
  else if (isInPlace(write)) compareGetters(target, events);
  else return FAITHFUL.fill(target, place, value, mode);
  return true;
}

/** A problem with the value for a field, with its paths from the root. */
export function located(problem: Problem, write: Write): Problem {
  const { name, from, label } = fieldOf(write)!;
  return {
    ...problem,
    label,
    path: [...toList(write.at?.path), name],
    wirePath: [...toList(write.at?.wirePath), ...from[0]!],
  };
}

/** Gives a collection these entries, in this order. Those at its start that are in their places stay. */
function refill(collection: object, pairs: readonly Pair[]): void {
  const present = pairsOf(collection);
  // A list is compared by its items, and any other collection by its keys.
  const side = +Array.isArray(collection);
  let start = 0;
  while (present[start] && pairs[start] && isSame(present[start]![side], pairs[start]![side])) start++;
  if (Array.isArray(collection))
    return replaceItems(
      collection,
      start,
      present.length - start,
      pairs.slice(start).map(([, item]) => item),
    );
  for (const [key] of present.slice(start)) deleteKey(collection, key);
  for (const [key, value] of pairs) setKey(collection, key, value);
}

/** What a place holds now, as the value of a write. */
export function valueIn(target: object, place: Place): unknown {
  if (place === ENTRIES) return pairsOf(target);
  if (typeof place !== 'object') return Object.hasOwn(target, place) ? (target as Members)[place] : ABSENT;
  const value = peekValue(target, place);
  const isThere =
    value !== undefined ||
    place.hasOwnAccessors ||
    Object.getOwnPropertyDescriptor(target, place.name)?.enumerable;
  return isThere ? value : ABSENT;
}

/** The write of what a place holds now. */
export function asItIs({ target, place }: Pick<Write, 'target' | 'place'>): Write {
  return { target, place, value: valueIn(target, place) };
}

/** Whether a write would change nothing. */
export function isInPlace(write: Write): boolean {
  const { target, place, value } = write;
  const now = valueIn(target, place);
  if (place === ENTRIES) {
    const [a, b] = [now, value] as [Pair[], Pair[]];
    return (
      a.length === b.length && a.every(([key, item], at) => isSame(key, b[at]![0]) && isSame(item, b[at]![1]))
    );
  }
  // A getter may give a new copy each time.
  return isSame(now, value) || (runsSetter(write) && areEqual(now, value, fieldOf(write), true));
}

/** The undecorated properties of an instance. */
export function localKeysOf(instance: object, { byName }: Schema): string[] {
  return Object.keys(instance).filter((key) => !byName.has(key) && extraOf(instance, key) === undefined);
}

/** The write that changes some kept keys of an instance, if there are any. Undefined removes one. */
export function keeping(target: object, pairs: readonly Pair[], at?: Location): Write[] {
  if (!pairs.length) return [];
  const value = [...new Map([...extrasOf(target), ...pairs])].filter(([, item]) => item !== undefined);
  return [{ target, place: ENTRIES, value, at }];
}
