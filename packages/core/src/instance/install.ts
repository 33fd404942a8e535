import type { Field } from '../schema/field';
import { type Schema, schemaOfInstance } from '../schema/schema';
import { hide, type Members, put, toRaw } from '../shared/objects';
import { assertTrackable, newState, peekState, REJECTED, type State, STATE } from '../state/state';
import { INITIAL, peekValue } from '../state/storage';
import { accessorOf, assign, hasHooks, isEnumerable } from './accessors';

/** Turns data properties into accessors, keeping their values and their order. */
export function installAccessors(instance: object, schema: Schema, fields: readonly Field[]): State {
  const owner = toRaw(instance) as Members;
  const known = peekState(owner)?.owner === owner ? peekState(owner) : undefined;
  const state = known ?? newState(owner);
  const { values } = state;
  const pending: Field[] = [];
  for (const field of fields) {
    const data = Object.getOwnPropertyDescriptor(owner, field.name);
    if (data?.set) {
      // The class may have changed what is behind its getter while nobody watched.
      if (field.hasOwnAccessors && !state.node) values[field.name] = peekValue(owner, field);
      continue;
    }
    pending.push(field);
    const value: unknown = field.hasOwnAccessors ? peekValue(owner, field) : data?.value;
    if (data ?? value !== undefined) values[field.name] = value;
    else if (known) delete values[field.name];
  }
  if (known && !pending.length) return known;
  assertTrackable(owner);
  replaceProperties(owner, known ? Reflect.ownKeys(owner) : Object.keys(owner), schema, pending);
  if (!known) hide(owner, STATE, state);
  printValues(owner);
  if (pending.some(({ name }) => !(name in values))) trackAbsentFields(owner);
  for (const { options } of pending)
    if (options.reject && !(REJECTED in owner)) hide(owner, REJECTED, undefined);

  // Hooks run last, so that each finds the fields around it filled.
  for (const field of pending) {
    const value = values[field.name];
    const isThere = value !== undefined || (!field.isTyped && field.name in values);
    if (isThere && field.isLive && hasHooks(schema, field))
      assign(owner, state, schema, field, value, INITIAL);
  }
  state.node?.rescan();
  return state;
}

/** Redefining a property in place would make the object a slow dictionary. Deleting from the end does not. */
function replaceProperties(
  owner: Members,
  keys: PropertyKey[],
  schema: Schema,
  fields: readonly Field[],
): void {
  const moved: (Field | PropertyDescriptor)[] = [];
  let first = keys.length;
  for (const { name } of fields) first = Math.min(first, keys.indexOf(name) >>> 0);
  for (let index = keys.length - 1; index >= first; index--) {
    const key = keys[index]!;
    moved.push(fields.find(({ name }) => name === key) ?? Object.getOwnPropertyDescriptor(owner, key)!);
    Reflect.deleteProperty(owner, key);
  }
  for (let index = first; index < keys.length; index++) {
    const key = keys[index]!;
    const old = moved.pop()!;
    if ('name' in old) Object.defineProperty(owner, key, accessorOf(schema, old));
    else if (old.writable && old.enumerable && old.configurable) put(owner, key, old.value);
    else Object.defineProperty(owner, key, old);
  }
  // An absent field stays out of `Object.keys` until it is given a value.
  for (const field of fields)
    if (!keys.includes(field.name))
      Object.defineProperty(owner, field.name, { ...accessorOf(schema, field), enumerable: false });
}

/**
 * The accessor of an absent field is not enumerable, so Vue's deep `watch` does not read it, and its first value is no
 * new key to Vue either. But that walk asks each object for its tag, so the tag's getter reads those fields for it.
 */
function trackAbsentFields(instance: object): void {
  if (!(Symbol.toStringTag in instance))
    Object.defineProperty(instance, Symbol.toStringTag, { get: readAbsentFields, configurable: true });
}

/** A deep `watch` that began before there were such accessors walks the instance again, as it does when a key goes. */
export function retrackAbsentFields(proxy: Members): void {
  if (!Object.hasOwn(proxy, Symbol.toStringTag)) return;
  const key = Symbol();
  hide(toRaw(proxy), key, undefined);
  delete proxy[key];
}

function readAbsentFields(this: Members): void {
  const state = peekState(this);
  if (!state || state.owner === this) return;
  for (const field of schemaOfInstance(this).stored)
    if (isEnumerable(field) && !(field.name in state.values)) void this[field.name];
}

const INSPECT = /* @__PURE__ */ Symbol.for('nodejs.util.inspect.custom');

/** Node finds a cycle by identity, so an instance keeps its stand-in. A WeakRef holds it just for the printing. */
const standIns = /* @__PURE__ */ new WeakMap<object, WeakRef<object>>();

/** Has `console.log` print values where it would print `[Getter/Setter]`, unless the class has its own way. */
export function printValues(instance: object): void {
  if (!(INSPECT in instance)) hide(instance, INSPECT, inspect);
}

function inspect(this: object): object {
  const standIn = standIns.get(this)?.deref() ?? (Object.create(Object.getPrototypeOf(this)) as object);
  standIns.set(this, new WeakRef(standIn));
  for (const key of Object.keys(standIn)) Reflect.deleteProperty(standIn, key);
  for (const [key, value] of Object.entries(this)) put(standIn, key, value);
  return standIn;
}
