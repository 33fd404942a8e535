import type { Field } from '../schema/field';
import type { Schema } from '../schema/resolve';
import { isDate, isObject, type Members, remember } from '../shared/objects';
import { isWritableProxy } from '../shared/proxies';
import { singleton } from '../shared/singleton';
import { STATE, type State } from '../state/state';
import { access, isSame } from '../state/storage';
import { assign } from './assign';
import { throughGetter } from './class-accessors';

interface Accessor {
  get(this: Members): unknown;
  set(this: Members, value: unknown): void;
}

/** One pair of functions per field, not per instance, so that instances keep sharing a hidden class. */
const accessors = /* @__PURE__ */ singleton('accessors', new WeakMap<Field, Accessor>());

export function accessorOf(schema: Schema, field: Field): Accessor {
  return accessors.get(field) ?? remember(accessors, field, () => createAccessor(schema, field));
}

function createAccessor(schema: Schema, field: Field): Accessor {
  const { name, isMasked, hasOwnAccessors } = field;
  return {
    get(this: Members): unknown {
      const state = this[STATE] as State;
      let value = state.values[name];
      if (hasOwnAccessors) {
        // The class has the value. What is kept here is the proxy that watches it, if it is still the same one.
        const held = throughGetter(this, field);
        if (!isObject(held) || isDate(held) || !isSame(held, value)) value = held;
      }
      if (this !== state.owner) noteProxy(state, this);
      else if (state.proxy && state.node?.isDelivering && isObject(value) && !access.unseen?.has(this))
        return state.node.editable(name);
      return isMasked && !access.isUnmasked ? shown(value, this, schema, field) : value;
    },
    set(this: Members, value: unknown): void {
      const state = this[STATE] as State;
      if (state.proxy && this === state.owner && !access.unseen?.has(this)) {
        // Vue sees only writes to its proxy. This one comes back here with the proxy as `this`.
        state.proxy[name] = value;
        return;
      }
      const mode = access.store;
      access.store = undefined;
      if (this !== state.owner) noteProxy(state, this);
      if (field.isConverting && state.node)
        state.node.converting(name, () => assign(this, state, schema, field, value, mode));
      else assign(this, state, schema, field, value, mode);
    },
  };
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
