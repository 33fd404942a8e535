import type { Field } from '../schema/field';
import type { Schema } from '../schema/schema';
import { access, REJECTED, STATE, type State } from '../schema/state';
import { hide, isObject, remember, type Members } from '../shared/objects';
import { singleton } from '../shared/singleton';
import { assign, INITIAL } from './assign';
import { delivery } from './delivery';
import type { Node } from './node';
import { printValues } from './printing';
import { editable, noteProxy } from './vue';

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
  for (let index = old.length; index--;) Reflect.deleteProperty(owner, old[index]![0]);
  const descriptors = new Map(old);
  const present = pending.filter(({ name }) => descriptors.has(name));
  for (const field of pending) {
    const data = descriptors.get(field.name);
    values[field.name] = data?.value;
    // An absent field stays out of `Object.keys` until it is given a value.
    const enumerable = !!data && field.options.enumerable !== false;
    const { get, set } = accessorOf(schema, field);
    descriptors.set(field.name, { get, set, enumerable, configurable: true });
  }
  for (const [key, descriptor] of descriptors) Object.defineProperty(owner, key, descriptor);
  printValues(owner);
  if (!(REJECTED in owner) && pending.some(({ options }) => options.reject)) hide(owner, REJECTED, undefined);

  // Hooks run last, so that each finds the fields around it filled.
  for (const field of present) {
    if (field.isLive) assign(owner, state, schema, field, values[field.name], INITIAL);
  }
  (state.node as Node | undefined)?.rescan();
}

function accessorOf(schema: Schema, field: Field): Accessor {
  const { name, isMasked } = field;
  return remember(accessors, field, () => ({
    get(this: Members): unknown {
      const state = this[STATE] as State;
      const value = state.values[name];
      if (this !== state.owner) noteProxy(state, this);
      // A watcher that holds the raw instance must still make its edits where Vue can see them.
      else if (state.proxy && delivery.round && isObject(value)) return editable(state.proxy[name]);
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
  const { get } = field.options;
  const value = typeof get === 'function' ? get(stored, instance) : get === false ? undefined : stored;
  return extensions.reduce(
    (each, extension) => (extension.get ? extension.get(each, instance, field) : each),
    value,
  );
}
