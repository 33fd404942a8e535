import type { Field } from '../schema/field';
import type { Schema } from '../schema/schema';
import { access, REJECTED, STATE, type State } from '../schema/state';
import { hide, isDate, isObject, put, remember, type Members } from '../shared/objects';
import { isWritableProxy } from '../shared/proxies';
import { singleton } from '../shared/singleton';
import { isModelInstance } from '../types/model';
import { assign, COPY, INITIAL } from './assign';
import { delivery } from './delivery';

/** One pair of functions per field, not per instance, so that instances keep sharing a hidden class. */
const descriptors = /* @__PURE__ */ singleton('accessors', new WeakMap<Field, PropertyDescriptor>());

const INSPECT = /* @__PURE__ */ Symbol.for('nodejs.util.inspect.custom');

export function hasAccessor(instance: object, field: Field): boolean {
  return !!Object.getOwnPropertyDescriptor(instance, field.name)?.set;
}

/** Turns data properties into accessors, keeping their values and their order. */
export function installAccessors(state: State, schema: Schema, fields: readonly Field[]): void {
  const { owner } = state;
  const pending = new Map(
    fields.filter((field) => !hasAccessor(owner, field)).map((field) => [field.name, field]),
  );
  if (!pending.size) return;
  const keys = Object.getOwnPropertyNames(owner);
  const first = keys.findIndex((key) => pending.has(key));
  const moved = new Map(
    first < 0 ? [] : keys.slice(first).map((key) => [key, Object.getOwnPropertyDescriptor(owner, key)!]),
  );
  // Redefining a property in place would make the object a slow dictionary. Deleting from the end does not.
  for (const key of [...moved.keys()].reverse()) Reflect.deleteProperty(owner, key);

  for (const key of new Set([...moved.keys(), ...pending.keys()])) {
    const field = pending.get(key);
    // An absent field stays out of `Object.keys` until it is given a value.
    const enumerable = moved.has(key) && field?.options.enumerable !== false;
    const descriptor = field ? { ...accessorOf(schema, field), enumerable } : moved.get(key)!;
    Object.defineProperty(owner, key, descriptor);
    if (field && !Object.hasOwn(state.values, key)) state.values[key] = undefined;
  }
  if (!(INSPECT in owner)) hide(owner, INSPECT, inspect);
  if (!(REJECTED in owner) && fields.some(({ options }) => options.reject === true))
    hide(owner, REJECTED, undefined);

  // Values go in twice, so that a `set` hook finds the fields around it filled.
  for (const mode of [COPY, INITIAL]) {
    for (const [key, field] of pending) {
      if (moved.has(key)) assign(owner, state, schema, field, moved.get(key)!.value, mode);
    }
  }
}

function accessorOf(schema: Schema, field: Field): PropertyDescriptor {
  const { name, isMasked } = field;
  return remember(descriptors, field, () => ({
    configurable: true,
    get(this: Members): unknown {
      const state = this[STATE] as State;
      const value = state.values[name];
      if (this !== state.owner) noteProxy(state, this);
      // A watcher that holds the raw instance must still edit its collections where Vue can see it.
      else if (state.proxy && delivery.round && isCollection(value)) return state.proxy[name];
      return isMasked && !access.isUnmasked ? shown(value, this, schema, field) : value;
    },
    set(this: Members, value: unknown): void {
      const state = this[STATE] as State;
      if (this !== state.owner) {
        noteProxy(state, this);
      } else if (state.proxy) {
        // Vue sees only writes to its proxy. This one comes back here with the proxy as `this`.
        state.proxy[name] = value;
        return;
      }
      const mode = access.store;
      access.store = undefined;
      assign(this, state, schema, field, value, mode);
    },
  }));
}

function noteProxy(state: State, receiver: Members): void {
  if (receiver !== state.proxy && isWritableProxy(receiver)) state.proxy = receiver;
}

function isCollection(value: unknown): boolean {
  return isObject(value) && !isDate(value) && !isModelInstance(value);
}

function shown(stored: unknown, instance: object, { extensions }: Schema, field: Field): unknown {
  const { get } = field.options;
  const value = typeof get === 'function' ? get(stored, instance) : get === false ? undefined : stored;
  return extensions.reduce(
    (each, extension) => (extension.get ? extension.get(each, instance, field) : each),
    value,
  );
}

/** Has `console.log` print values where it would print `[Getter/Setter]`. */
function inspect(this: Members): object {
  const snapshot = Object.create(Object.getPrototypeOf(this) as object) as object;
  for (const [key, value] of Object.entries(this)) put(snapshot, key, value);
  return snapshot;
}
