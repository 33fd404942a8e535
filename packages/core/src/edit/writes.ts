import { deleteKey, type Pair, pairsOf, setKey } from '../compare/contents';
import { areEqual, areEqualIn } from '../compare/equal';
import type { Problem } from '../issues/issue';
import type { Location, Report } from '../issues/report';
import type { Field } from '../schema/field';
import { type Schema, schemaOfInstance } from '../schema/schema';
import { isCollection, isObject, type Members, toRaw } from '../shared/objects';
import { extraOf, extrasOf, keepExtra, REJECTED } from '../state/state';
import {
  cannotFill,
  COPIER,
  type Filler,
  inAnyOrder,
  isSame,
  peekValue,
  storeInput,
  unset,
} from '../state/storage';
import { isModelInstance } from '../types/model';
import { replaceItems } from '../watch/list-node';
import { compareGetters } from '../watch/watch';

/** A field, a kept key, an undecorated property, or all the entries of a collection. */
export type Place = Field | { readonly kept: string } | { readonly local: string | symbol } | 'entries';

/** A value for one place. Every way of changing an instance comes down to a list of these. */
export interface Write {
  readonly target: object;
  readonly place: Place;
  readonly value: unknown;
  /**
   * How far the value has come. `input` has yet to go through `set` functions and the class's setter, and
   * `converted` through the setter alone. What an instance has `held` must be stored just as it is.
   */
  readonly stage: 'input' | 'converted' | 'held';
  /** The way from the root to the place, once all the writes are made. */
  readonly at?: Location | undefined;
  /** Of a list, the only items that were not in it before. */
  readonly newItems?: readonly number[] | undefined;
}

/** The value of a field or a property that is not there. */
const ABSENT = /* @__PURE__ */ Symbol();

export function fieldOf({ place }: Write): Field | undefined {
  return place !== 'entries' && 'name' in place ? place : undefined;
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
export function perform(writes: readonly Write[], events: boolean, report?: Report): readonly Write[] {
  const attempt = (write: Write): boolean => performOne(write, events, report);
  const direct = writes.filter((write) => !runsSetter(write));
  direct.forEach(attempt);
  if (direct.length === writes.length) return [];
  // A getter and a setter may be a view of other fields, so the values for those win.
  const settled = direct.map((write): Write => ({ ...asItIs(write), stage: 'held' }));
  const refused = inAnyOrder(writes.filter(runsSetter), attempt);
  for (const write of settled) if (!isInPlace(write)) attempt(write);
  return refused;
}

/** `perform`, for when a held value has to be stored. */
export function performAll(writes: readonly Write[], events: boolean, report?: Report): void {
  for (const write of perform(writes, events, report)) cannotFill(write.target, fieldOf(write)!);
}

function performOne(write: Write, events: boolean, report: Report | undefined): boolean {
  const { target, place, value, stage, at } = write;
  const mode = { hooks: stage === 'input', events };
  if (place === 'entries') refill(target, value as Pair[]);
  else if ('kept' in place) keepExtra(target, place.kept, value);
  else if ('local' in place && value === ABSENT) delete (target as Members)[place.local];
  else if ('local' in place) (target as Members)[place.local] = value;
  else if (value === ABSENT) unset(target, place, mode);
  else if (stage !== 'held' || !place.hasOwnAccessors)
    storeInput(target, place, value, mode, { refuse: (problem) => report?.refuse(located(problem, at)) });
  // What is behind the getter may be back already, and then only watchers have yet to know.
  else if (isInPlace(write)) compareGetters(target, events);
  else return FAITHFUL.fill(target, place, value, mode);
  return true;
}

export function located(problem: Problem, at: Location | undefined): Problem {
  return { ...problem, path: at?.path ?? [], wirePath: at?.wirePath ?? [] };
}

/** Gives a collection these entries, in this order. Those at its start that are right stay. */
function refill(collection: object, pairs: readonly Pair[]): void {
  const present = pairsOf(collection);
  const isList = Array.isArray(collection);
  let start = 0;
  while (
    start < present.length &&
    start < pairs.length &&
    isSame(present[start]![+isList], pairs[start]![+isList])
  )
    start++;
  if (isList) {
    const items = pairs.slice(start).map(([, item]) => item);
    return replaceItems(collection, start, present.length - start, items);
  }
  for (const [key] of present.slice(start)) deleteKey(collection, key);
  for (const [key, value] of pairs) setKey(collection, key, value);
}

function valueIn({ target, place }: Pick<Write, 'target' | 'place'>): unknown {
  if (place === 'entries') return pairsOf(target);
  if ('kept' in place) return extraOf(target, place.kept);
  if ('local' in place) return Object.hasOwn(target, place.local) ? (target as Members)[place.local] : ABSENT;
  const value = peekValue(target, place);
  const isThere = value !== undefined || place.hasOwnAccessors || Object.keys(target).includes(place.name);
  return isThere ? value : ABSENT;
}

/** Whether a write would change nothing. */
export function isInPlace(write: Write): boolean {
  const [now, value] = [valueIn(write), write.value];
  if (write.place === 'entries') return areSamePairs(now as Pair[], value as Pair[]);
  // A getter may give a new copy each time.
  return isSame(now, value) || (runsSetter(write) && areEqual(now, value, fieldOf(write), true));
}

function areSamePairs(a: readonly Pair[], b: readonly Pair[]): boolean {
  return (
    a.length === b.length && a.every(([key, item], at) => isSame(key, b[at]![0]) && isSame(item, b[at]![1]))
  );
}

/** The writes that would give an object back all that it holds now. */
export function contentsOf(target: object): Write[] {
  const noted = (place: Place, value = valueIn({ target, place })): Write => ({
    target,
    place,
    value,
    stage: 'held',
  });
  if (!isModelInstance(target)) return isCollection(target) ? [noted('entries')] : [];
  const schema = schemaOfInstance(target);
  const extras = new Map(extrasOf(target));
  const locals = [
    ...localKeysOf(target, schema).filter((key) => !extras.has(key)),
    ...(REJECTED in target ? [REJECTED] : []),
  ];
  return [
    ...schema.stored.map((field) => noted(field)),
    ...Array.from(extras, ([kept, value]) => noted({ kept }, value)),
    ...locals.map((local) => noted({ local })),
  ];
}

/** The undecorated properties of an instance. */
export function localKeysOf(instance: object, { byName }: Schema): string[] {
  return Object.keys(instance).filter((key) => !byName.has(key));
}

/** The contents of objects at one time, by the raw object. */
export type Notes = Map<object, readonly Write[]>;

/** Notes the contents of some objects, and with `isDeep` of all that they lead to. */
export function takeNotes(objects: readonly object[], isDeep: boolean): Notes {
  const notes: Notes = new Map();
  const pending = objects.map(toRaw);
  for (const target of pending) {
    if (notes.has(target)) continue;
    const contents = contentsOf(target);
    notes.set(target, contents);
    for (const { place, value } of isDeep ? contents : [])
      for (const child of place === 'entries' ? (value as Pair[]).map(([, item]) => item) : [value])
        if (isObject(child)) pending.push(toRaw(child));
  }
  return notes;
}

/** The writes that take back what has changed since the notes. */
export function wayBack(notes: Notes): Write[] {
  return [...notes].flatMap(([target, contents]) => {
    const before = new Set(contents.map(nameOf));
    const added = isModelInstance(target)
      ? contentsOf(target).filter((write) => !before.has(nameOf(write)))
      : [];
    return [...contents.filter((write) => !isInPlace(write)), ...added.map(emptied)];
  });
}

/** A write of what its place holds now. */
export function asItIs(write: Write): Write {
  return { ...write, value: valueIn(write) };
}

function emptied(write: Write): Write {
  return { ...write, value: 'kept' in (write.place as object) ? undefined : ABSENT };
}

/** The key of a place in its instance. */
export function nameOf({ place }: Write): string | symbol {
  return place === 'entries'
    ? place
    : 'kept' in place
      ? place.kept
      : 'local' in place
        ? place.local
        : place.name;
}
