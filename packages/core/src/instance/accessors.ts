import { NO_OPTIONS, ValidationError } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { Call } from '../plan/call';
import { planFor } from '../plan/plan';
import type { Field } from '../schema/field';
import { isFixed } from '../schema/registry';
import type { Schema } from '../schema/schema';
import { classOf, isDate, isObject, isWritableProxy, type Members, remember } from '../shared/objects';
import { singleton } from '../shared/runtime';
import { REJECTED, type Rejected, STATE, type State } from '../state/state';
import { access, isSame, type StoreMode } from '../state/storage';
import { ALONE, applySlotRules, checkStored } from '../validate/instance';
import { checkMode } from '../validate/mode';

interface Accessor extends PropertyDescriptor {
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
    enumerable: isEnumerable(field),
    configurable: true,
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

/** The body of every setter. `mode` is undefined for an assignment by the user. */
export function assign(
  instance: Members,
  state: State,
  schema: Schema,
  field: Field,
  input: unknown,
  mode: StoreMode | undefined,
): void {
  let value = input;
  if (field.isLive) {
    if (!mode) value = admit(instance, state, schema, field, value);
    // A hook expects the field's type, and a lenient load or a cast may bring anything.
    const isUnconverted = !mode && !field.options.cast;
    const runsHooks = isUnconverted || (mode?.hooks !== false && field.type.is(value));
    if (runsHooks && access.standIn !== schema.model) value = applyHooks(instance, schema, field, value);
    if (field.options.reject && isRejected(instance, schema, field, value, !mode)) return;
  }
  const { name } = field;
  const { values } = state;
  const old = values[name];
  const wasAbsent = old === undefined && !(name in values);
  values[name] = field.hasOwnAccessors ? throughSetter(instance, field, value) : value;
  if (wasAbsent && isEnumerable(field)) Reflect.defineProperty(state.owner, name, { enumerable: true });
  state.node?.assigned(name, old, mode?.events !== false);
}

export function isEnumerable({ options, hasOwnAccessors }: Field): boolean {
  return options.enumerable ?? !hasOwnAccessors;
}

export function hasHooks({ extensions }: Schema, { convert }: Field): boolean {
  return !!convert || extensions.some((extension) => extension.set);
}

function admit(instance: object, state: State, schema: Schema, field: Field, value: unknown): unknown {
  // A subclass's initializer is an assignment under some compilers, and so is code in a constructor.
  if (isFixed(field.options) && access.building !== classOf(instance)) {
    throw new TypeError(`${schema.name}.${field.name} is read-only`);
  }
  return field.options.cast && state.cast && value != null ? state.cast(field.type, value) : value;
}

/** What the `set` functions of a field and of its extensions make of a value. */
export function applyHooks(instance: object, schema: Schema, field: Field, input: unknown): unknown {
  const { convert } = field;
  const value = convert && (input !== undefined || schema.isManaged) ? convert(input, instance) : input;
  return schema.extensions.reduce(
    (each, extension) => (extension.set ? extension.set(each, instance, field) : each),
    value,
  );
}

/** Checks an assignment to a `reject` field. Any assignment replaces what the last one left in `errors`. */
function isRejected(
  instance: Members,
  schema: Schema,
  field: Field,
  value: unknown,
  isChecked: boolean,
): boolean {
  const { name } = field;
  const call = new Call(NO_OPTIONS, 'skip');
  if (isChecked) {
    const step = planFor(checkMode(), schema.model).steps.find((each) => each.field.name === name)!;
    checkStored(step, step.read, value, call, 0);
    applySlotRules(step, value, { ...ALONE, instance }, call, call.hasTypeFailure(0));
  }
  if (call.failures && field.options.reject === 'throw') {
    call.locate(0, field);
    throw new ValidationError(call.issues(), schema.name);
  }
  const rejected = instance[REJECTED] as Rejected | undefined;
  if (call.failures || rejected?.get(name)?.length) {
    instance[REJECTED] = new Map<string, readonly Issue[]>(rejected).set(name, call.issues());
  }
  return call.failures > 0;
}

// An accessor of the library's sits on the instance, in front of the getter and setter of the class.

function throughGetter(instance: object, { name }: Field): unknown {
  return Reflect.get(Object.getPrototypeOf(instance) as object, name, instance);
}

/** Gives what the getter shows afterwards, which is what counts as stored. */
function throughSetter(instance: object, field: Field, value: unknown): unknown {
  Reflect.set(Object.getPrototypeOf(instance) as object, field.name, value, instance);
  return throughGetter(instance, field);
}
