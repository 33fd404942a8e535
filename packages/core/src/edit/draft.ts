import { childAt, pairsOf, setKey } from '../compare/contents';
import { cloneValue, construct } from '../instance/construct';
import type { Key } from '../issues/issue';
import type { Report } from '../issues/report';
import type { Field } from '../schema/field';
import { modelsFrom, modelsIn } from '../schema/related';
import { schemaFinder, schemaOfInstance } from '../schema/schema';
import {
  classOf,
  isCollection,
  isMap,
  isObject,
  isSet,
  type Members,
  put,
  remember,
  toRaw,
} from '../shared/objects';
import { extrasOf, keepExtra, peekState } from '../state/state';
import { type Filler, offer, peekValue } from '../state/storage';
import { isModelInstance, modelType } from '../types/model';
import { partsOf } from '../types/spec';
import type { Type } from '../types/type';
import { isUntyped } from '../types/unknown';
import { rawItems } from '../watch/list-node';
import { fieldOf, localKeysOf, perform, runsSetter, type Write } from './writes';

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
  readonly route: Route | undefined;
  /** A long list was not searched, so one of its items may lead back to an original. */
  readonly isUnsure: boolean;
}

/** How much of an instance a draft copies: what the writes touch, that after a search of long lists too, or all. */
export type Reach = 'touched' | 'searched' | 'all';

/** Searching a list of up to this many items costs no more than the rest of an edit. */
const SHORT = 32;

/** A setter may refuse its own value for want of #private state. The draft then holds the value in front of it. */
const DRAFTER: Filler = { fill: offer, giveUp: (copy, { name }, value) => put(copy, name, value) };

/** Makes a draft. It reports the input that a setter refuses, and throws if one converts a held value. */
export function draftOf(instance: object, writes: readonly Write[], reach: Reach, report?: Report): Draft {
  const original = toRaw(instance);
  const copies = new Map<object, object>();
  const route = reach === 'all' || writes.some(runsSetter) ? undefined : routeOf(writes);
  const touched = route && touchedBy(original, route);
  const isShared = !touched || isHeldElsewhere(original, touched, reach === 'touched' ? SHORT : Infinity);
  if (!isShared)
    return { root: copyAlong(original, route, copies), copies, route, isUnsure: isShared === undefined };
  const [root, ...parts] = deepCopy(
    [original, ...writes.map(({ target, value }) => [target, value])],
    copies,
  );
  const drafted = writes.map((write, index) => {
    const [target, value] = parts[index] as [object, unknown];
    return { ...write, target, value };
  });
  // Whether a setter takes a held value back may depend on #private state, so only the instance can tell.
  perform(drafted, false, report);
  return { root: root, copies, route: undefined, isUnsure: false };
}

/** Unlike a clone, this has the undecorated properties of its original, which rules and setters may read. */
export function deepCopy<T>(value: T, copies = new Map<object, object>()): T {
  const result = cloneValue(value, copies, DRAFTER);
  // Copying them may add to the map, and the loop then reaches those entries too.
  for (const [original, copy] of copies) {
    if (isModelInstance(original) && Object.isExtensible(copy))
      copyLocalState(original, copy, (state) => cloneValue(state, copies, DRAFTER));
  }
  return result;
}

/** A function stays as the constructor made it, bound to its own instance. */
function copyLocalState(original: Members, copy: object, copyValue: (value: unknown) => unknown): void {
  for (const key of localKeysOf(original, schemaOfInstance(original)))
    if (typeof original[key] !== 'function') put(copy, key, copyValue(original[key]));
}

/** Undefined if the place of a write is not known. */
function routeOf(writes: readonly Write[]): Route | undefined {
  const start = (): Route => ({ writes: [], inner: new Map() });
  const root = start();
  for (const write of writes) {
    if (!write.at) return undefined;
    const keys = write.at.path.slice(0, -1);
    keys.reduce((route, key) => remember(route.inner, key, start), root).writes.push(write);
  }
  return root;
}

/** The objects along a route, as the writes leave it. Undefined if one of them cannot be copied by itself. */
function touchedBy(
  holder: unknown,
  { writes, inner }: Route,
  touched = new Set<object>(),
): Set<object> | undefined {
  const schema = isModelInstance(holder) && schemaOfInstance(holder);
  const isCopyable = schema
    ? !(schema.startWatching ?? schema.factory)
    : isCollection(holder) && !isSet(holder);
  if (!isCopyable || writes.some(({ target }) => toRaw(target) !== holder)) return undefined;
  for (const [key, route] of inner) {
    const written = writes.find((write) => fieldOf(write)?.name === key);
    if (!touchedBy(toRaw(written ? written.value : childAt(holder, key)), route, touched)) return undefined;
  }
  return touched.add(holder as object);
}

/** Copies the objects along a route, and shares all else with the original. */
function copyAlong(original: object, { writes, inner }: Route, copies: Map<object, object>): object {
  const schema = isModelInstance(original) && schemaOfInstance(original);
  const copy = schema ? construct(schema, peekState(original)?.cast) : copyOfCollection(original);
  const fill = (field: Field, value: unknown): unknown =>
    DRAFTER.fill(copy, field, value) || DRAFTER.giveUp(copy, field, value);
  copies.set(original, copy);
  if (schema) {
    for (const field of schema.stored) fill(field, toRaw(peekValue(original, field)));
    for (const [key, value] of extrasOf(original)) keepExtra(copy, key, value);
    copyLocalState(original, copy, (state) => state);
  }
  perform(
    writes.map((write) => ({ ...write, target: copy })),
    false,
  );
  for (const [key, route] of inner) {
    const written = writes.find((write) => fieldOf(write)?.name === key);
    const child = copyAlong(
      toRaw((written ? written.value : childAt(original, key)) as object),
      route,
      copies,
    );
    if (schema) fill(schema.byName.get(key as string)!, child);
    else setKey(copy, key, child);
  }
  return copy;
}

function copyOfCollection(original: object): object {
  if (Array.isArray(original)) return rawItems(original).slice();
  return isMap(original) ? new Map(original) : { ...original };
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
      : valuesIn(holder);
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

function valuesIn(collection: object): unknown[] {
  return isCollection(collection) ? pairsOf(collection).map(([, item]) => item) : [];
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
