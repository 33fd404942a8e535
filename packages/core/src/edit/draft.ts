import { childAt, childrenOf } from '../compare/contents';
import { cloneValue, standIn } from '../instance/construct';
import type { Key } from '../issues/issue';
import type { Report } from '../issues/report';
import { memberOf, usesPrivateState, type Field } from '../schema/field';
import { modelsFrom, modelsIn } from '../schema/related';
import { schemaFinder, schemaOfInstance, type Schema } from '../schema/schema';
import {
  chainOf,
  classOf,
  isCollection,
  isMap,
  isObject,
  isSet,
  put,
  remember,
  toRaw,
  type Members,
} from '../shared/objects';
import { extrasOf, keepExtra, peekState } from '../state/state';
import { copyBacking, offer, peekValue, type Filler } from '../state/storage';
import { isModelInstance, modelType } from '../types/model';
import { partsOf } from '../types/spec';
import type { Type } from '../types/type';
import { isUntyped } from '../types/unknown';
import { rawItems } from '../watch/list-node';
import { attempt, fieldOf, isInPlace, localKeysOf, runsSetter, type Write } from './writes';

// Writes are tried on a draft, so that nobody sees them until they are known to be good.

/** The way from an object to the writes in it. */
export interface Route {
  readonly writes: Write[];
  readonly inner: Map<Key, Route>;
}

/** A copy of an instance, with its undecorated properties, on which some writes have been made. */
export interface Draft {
  readonly root: object;
  /** The copy of each raw object that has one. */
  readonly copies: ReadonlyMap<object, object>;
  /** What was copied. Undefined if all was. */
  readonly route?: Route;
  /** Present if a long list was not searched. It searches, and says whether an item leads back to an original. */
  readonly hasOtherWay?: (() => boolean) | undefined;
  /** A rule has read #private state, in which the draft may differ from its original. */
  lacksState?: boolean;
}

/** Searching or copying a list of up to this many items costs no more than the rest of an edit. */
export const SHORT = 100;

/** A setter may refuse its own value for want of #private state. The draft then holds the value in front of it. */
export const DRAFTER: Filler = {
  makesStandIns: true,
  fill: offer,
  giveUp: (copy, { name }, value) => put(copy, name, value),
};

/**
 * Makes a draft. It reports the input that a setter refuses, and throws if one converts a held value. Given the
 * `longest` list to search, and not zero, it copies only what the writes touch, unless they could show anywhere else.
 */
export function draftOf(instance: object, writes: readonly Write[], longest: number, report: Report): Draft {
  const original = toRaw(instance);
  const copies = new Map<object, object>();
  const route = longest && !writes.some(runsSetter) && routeOf(writes);
  const touched = route && touchedBy(original, route);
  const isShared = !touched || isHeldElsewhere(original, touched, longest);
  if (!isShared) {
    const hasOtherWay = isShared === false ? undefined : () => !!isHeldElsewhere(original, touched, Infinity);
    return { root: copyAlong(original, route, copies), copies, route, hasOtherWay };
  }

  const [root, own] = copyWith(original, writes, copies);
  // Whether a setter takes a held value back may depend on #private state, so only the instance can tell.
  attempt(own, false, report);
  return { root, copies };
}

/** A whole copy of an instance, and the same writes for that. */
export function copyWith(
  instance: object,
  writes: readonly Write[],
  copies?: Map<object, object>,
): [object, Write[]] {
  const [root, ...parts] = deepCopy(
    [instance, ...writes.map(({ target, value }) => ({ target, value }))],
    copies,
  );
  return [root, writes.map((write, index) => ({ ...write, ...parts[index] }))];
}

/** Unlike a clone, this has the undecorated properties of its original, which rules and setters may read. */
export function deepCopy<T>(value: T, copies = new Map<object, object>()): T {
  const copyOf = <V>(part: V): V => cloneValue(part, copies, DRAFTER);
  const result = copyOf(value);
  // Copying them may add to the map, and the loop then reaches those entries too.
  for (const [original, copy] of copies) {
    if (isModelInstance(original) && Object.isExtensible(copy)) copyLocalState(original, copy, copyOf);
  }
  return result;
}

/** A function stays as the constructor made it, bound to its own instance. */
function copyLocalState(original: Members, copy: object, copyValue: (value: unknown) => unknown): void {
  for (const key of localKeysOf(original, schemaOfInstance(original)))
    if (typeof original[key] !== 'function') put(copy, key, copyValue(original[key]));
}

/** Undefined if the way to a write is not known. */
function routeOf(writes: readonly Write[]): Route | undefined {
  const start = (): Route => ({ writes: [], inner: new Map() });
  const root = start();
  for (const write of writes) {
    if (!write.at) return undefined;
    write.at.path.reduce((route, key) => remember(route.inner, key, start), root).writes.push(write);
  }
  return root;
}

/** What a key leads to, once the writes in its holder are made. */
function childAfter(holder: unknown, key: Key, { writes }: Route): object {
  const written = writes.find((write) => fieldOf(write)?.name === key);
  return toRaw(written ? written.value : childAt(holder, key)) as object;
}

/** The objects along a route. Undefined if one of them cannot be copied by itself. */
function touchedBy(holder: object, route: Route, touched = new Set<object>()): Set<object> | undefined {
  const schema = isModelInstance(holder) && schemaOfInstance(holder);
  const isCopyable = schema
    ? !schema.startWatching && !schema.hasConstruct
    : isCollection(holder) && !isSet(holder);
  const isFound =
    isCopyable &&
    route.writes.every(({ target }) => toRaw(target) === holder) &&
    [...route.inner].every(([key, inner]) => {
      const child = childAfter(holder, key, route);
      const field = schema && schema.byName.get(key as string);
      // A setter would be handed the items that the copy of a collection shares with its original. A kept key has no field to fill.
      const isGuarded = schema && (!field || (field.hasOwnAccessors && isCollection(child)));
      return !isGuarded && touchedBy(child, inner, touched);
    });
  return isFound ? touched.add(holder) : undefined;
}

/** Copies the objects along a route, and shares all else with the original. */
function copyAlong(original: object, route: Route, copies: Map<object, object>): object {
  const children = new Map<Key, object>();
  for (const [key, inner] of route.inner)
    children.set(key, copyAlong(childAfter(original, key, route), inner, copies));
  if (Array.isArray(original)) return copyOnDemand(rawItems(original), children);
  if (!isModelInstance(original))
    return isMap(original)
      ? new Map([...original, ...children])
      : { ...original, ...Object.fromEntries(children) };

  const schema = schemaOfInstance(original);
  const copy = standIn(schema, peekState(original)?.cast);
  copies.set(original, copy);
  fillShallowly(original, copy, schema);
  attempt(
    route.writes.map((write) => ({ ...write, target: copy })),
    false,
  );
  for (const [name, child] of children) fill(copy, schema.byName.get(name as string)!, child);
  return copy;
}

/** A list with some items replaced. Copying a long one would cost more than the edit, so that waits until a rule needs it. */
function copyOnDemand(items: readonly unknown[], replaced: ReadonlyMap<Key, unknown>): readonly unknown[] {
  let copy: unknown[] | undefined;
  const whole = (): unknown[] => (copy ??= Object.assign([...items], Object.fromEntries(replaced)));
  if (items.length <= SHORT || Object.isFrozen(items)) return whole();
  const read = (key: string | symbol): unknown =>
    (!copy && typeof key === 'string' && replaced.get(+key)) || Reflect.get(copy ?? items, key);
  return new Proxy(items, {
    get(_, key) {
      const value = read(key);
      const isMethod = typeof value === 'function' && key in Array.prototype && key !== 'constructor';
      return isMethod ? value.bind(whole()) : value;
    },
    set: (_, key, value) => Reflect.set(whole(), key, value),
    getOwnPropertyDescriptor(_, key) {
      const own = Reflect.getOwnPropertyDescriptor(items, key);
      return own && { ...own, value: read(key) };
    },
  });
}

/** A setter may edit whatever it can reach, so the copy gets the original's objects only once its setters have run. */
function fillShallowly(original: Members, copy: object, { stored }: Schema): void {
  const held = stored.map((place) => ({ target: copy, place, value: toRaw(peekValue(original, place)) }));
  const setters = held.filter(runsSetter);
  const plain = setters.length ? held.filter((write) => !runsSetter(write)) : held;
  for (const { place, value } of setters.length ? plain : []) if (!isObject(value)) fill(copy, place, value);
  for (const write of setters) {
    const { place, value } = write;
    copyBacking(original, copy, place, (state) => state);
    if (!isInPlace(write))
      fill(copy, place, isObject(value) ? deepCopy(value, new Map([[original, copy]])) : value);
  }
  for (const { place, value } of plain) fill(copy, place, value);
  for (const [key, value] of extrasOf(original)) keepExtra(copy, key, value);
  copyLocalState(original, copy, (state) => state);
}

function fill(copy: object, field: Field, value: unknown): void {
  if (!DRAFTER.fill(copy, field, value)) DRAFTER.giveUp(copy, field, value);
}

/**
 * Whether a rule could come upon a touched object by another way, as by a child's reference back to its parent.
 * Undefined if it is not in what was searched: a list is left out if it is long, and has no rule that could.
 */
function isHeldElsewhere(root: object, touched: ReadonlySet<object>, longest: number): boolean | undefined {
  if (!mayReadAcross(modelType(classOf(root)))) return false;
  const findSchema = schemaFinder();
  const met = new Set([root]);
  let verdict: false | undefined = false;
  for (const holder of met) {
    const schema = findSchema(holder);
    const children = schema
      ? localKeysOf(holder, schema).map((key) => (holder as Members)[key])
      : childrenOf(holder).map(([, item]) => item);
    for (const field of schema?.stored ?? []) {
      const value = peekValue(holder, field);
      const isLong = Array.isArray(value) && value.length > longest && touched.has(holder);
      if (isLong && !readsAcross(field) && !mayReadAcross(field.type)) verdict = undefined;
      else children.push(value);
    }
    for (const child of children) {
      if (!isObject(child)) continue;
      if (met.has(toRaw(child)) && touched.has(toRaw(child))) return true;
      met.add(toRaw(child));
    }
  }
  return verdict;
}

/** Whether a rule of a field may read more than a simple value. */
function readsAcross({ rules, computed, type }: Field): boolean {
  return rules.some((rule) => computed || !rule.test || (!rule.isShallow && modelsIn(type).length > 0));
}

const across = /* @__PURE__ */ new WeakMap<Type, boolean>();

/** Whether a value of a type may have such a rule, or one on a whole model, anywhere in it. */
export function mayReadAcross(type: Type): boolean {
  return remember(across, type, () => {
    const schemas = [...modelsFrom(modelsIn(type))];
    const fields = schemas.flatMap((schema) => schema.fields);
    return (
      fields.some(readsAcross) ||
      [type, ...fields.map((field) => field.type)].flatMap(partsOf).some(isUntyped) ||
      schemas.some(
        ({ rules, contexts }) =>
          rules.length > 0 ||
          [...contexts.values()].some((context) => Object.keys(context.rules ?? {}).length),
      )
    );
  });
}

const privateMembers = /* @__PURE__ */ new WeakMap<Schema, string[]>();

/** The methods and getters that reach #private state which is no field, and so is in neither a draft nor the notes. */
export function privateMembersOf(schema: Schema): string[] {
  const { model, byName } = schema;
  const isPrivate = (name: string): boolean => {
    const { get, value } = memberOf(model, name) ?? {};
    return name !== 'constructor' && (byName.get(name)?.computed ?? true) && usesPrivateState(get ?? value);
  };
  return remember(privateMembers, schema, () =>
    chainOf(model.prototype as object)
      .flatMap(Object.getOwnPropertyNames)
      .filter(isPrivate),
  );
}

/** Has a draft note it when a rule asks for #private state, which it has only as the constructor leaves it. */
export function notePrivateReads(draft: Draft): void {
  for (const copy of draft.copies.values()) {
    for (const name of isModelInstance(copy) ? privateMembersOf(schemaOfInstance(copy)) : []) {
      const get = (): unknown => (
        (draft.lacksState = true),
        Reflect.get(Object.getPrototypeOf(copy) as object, name, copy)
      );
      if (!Object.hasOwn(copy, name)) Reflect.defineProperty(copy, name, { get, configurable: true });
    }
  }
}
