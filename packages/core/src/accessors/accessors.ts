import type { Field } from '../schema/field';
import type { Schema } from '../schema/schema';
import { hide, isDate, isObject, remember, type Members } from '../shared/objects';
import { isWritableProxy } from '../shared/proxies';
import { singleton } from '../shared/singleton';
import { access, INITIAL, peekValue } from '../state/access';
import { REJECTED, STATE, type State } from '../state/state';
import { isSame } from '../state/watched';
import { assign, hasHooks, isEnumerable } from './assign';
import { throughGetter } from './class-accessors';
import { printValues } from './printing';

interface Accessor {
  get(this: Members): unknown;
  set(this: Members, value: unknown): void;
}

/** One pair of functions per field, not per instance, so that instances keep sharing a hidden class. */
const accessors = /* @__PURE__ */ singleton('accessors', new WeakMap<Field, Accessor>());

/** Turns data properties into accessors, keeping their values and their order. */
export function installAccessors(state: State, schema: Schema, fields: readonly Field[]): void {
  const { owner, values } = state;
  const pending = fields.filter(({ name }) => !Object.getOwnPropertyDescriptor(owner, name)?.set);
  if (!pending.length) return;
  if (!Object.isExtensible(owner)) throw new TypeError('A frozen or sealed instance cannot be tracked');

  // Redefining a property in place would make the object a slow dictionary. Deleting from the end does not.
  const old = Reflect.ownKeys(owner).map(
    (key) => [key, Object.getOwnPropertyDescriptor(owner, key)!] as const,
  );
  for (const field of pending) values[field.name] = peekValue(owner, field);
  for (let index = old.length; index--;) Reflect.deleteProperty(owner, old[index]![0]);
  const descriptors = new Map(old);
  const present = pending.filter(({ name }) => descriptors.has(name) || values[name] !== undefined);
  for (const field of pending) {
    // An absent field stays out of `Object.keys` until it is given a value.
    const enumerable = descriptors.has(field.name) && isEnumerable(field);
    descriptors.set(field.name, { ...accessorOf(schema, field), enumerable, configurable: true });
  }
  for (const [key, descriptor] of descriptors) Object.defineProperty(owner, key, descriptor);
  printValues(owner);
  if (!(REJECTED in owner) && pending.some(({ options }) => options.reject)) hide(owner, REJECTED, undefined);

  // Hooks run last, so that each finds the fields around it filled.
  for (const field of present) {
    if (field.isLive && hasHooks(schema, field))
      assign(owner, state, schema, field, values[field.name], INITIAL);
  }
  state.node?.rescan();
}

function accessorOf(schema: Schema, field: Field): Accessor {
  const { name, isMasked, hasOwnAccessors } = field;
  return remember(accessors, field, () => ({
    get(this: Members): unknown {
      const state = this[STATE] as State;
      let value = state.values[name];
      if (hasOwnAccessors) {
        // The class has the value. What is kept here is the proxy that watches it, if it is still the same one.
        const held = throughGetter(this, field);
        if (!isObject(held) || isDate(held) || !isSame(held, value)) value = held;
      }
      if (this !== state.owner) noteProxy(state, this);
      else if (state.proxy && state.node?.isDelivering && isObject(value)) return state.node.editable(name);
      return isMasked && !access.isUnmasked ? shown(value, this, schema, field) : value;
    },
    set(this: Members, value: unknown): void {
      const state = this[STATE] as State;
      if (state.proxy && this === state.owner) {
        // Vue sees only writes to its proxy. This one comes back here with the proxy as `this`.
        state.proxy[name] = value;
        return;
      }
      const mode = access.store;
      access.store = undefined;
      if (this !== state.owner) noteProxy(state, this);
      assign(this, state, schema, field, value, mode);
    },
  }));
}

function shown(stored: unknown, instance: object, { extensions }: Schema, field: Field): unknown {
  const value = field.show ? field.show(stored, instance) : field.options.get === false ? undefined : stored;
  return extensions.reduce(
    (each, extension) => (extension.get ? extension.get(each, instance, field) : each),
    value,
  );
}

/** Vue sees only what goes through its proxies, so an instance remembers the proxy that it is used through. */
export function noteProxy(state: State, receiver: Members): void {
  if (receiver === state.proxy || !isWritableProxy(receiver)) return;
  const isFirst = !state.proxy;
  state.proxy = receiver;
  if (isFirst) state.node?.retrack();
}
