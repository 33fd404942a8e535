import { ValidationError } from '../issues/errors';
import type { Issue } from '../issues/issue';
import type { Field } from '../schema/field';
import { isFixed } from '../schema/registry';
import type { Schema } from '../schema/schema';
import { access, peekState, REJECTED, type Rejected, type State } from '../schema/state';
import { viewOf } from '../schema/view';
import { classOf, isObject, type Members } from '../shared/objects';
import { Check } from '../validate/check';
import { applySlotRules, checkStored, isTypeFailure } from '../validate/instance';
import { emit } from './emit';
import type { Node } from './node';
import { isSame } from './same';

/** How the library stores a value: with or without `set` hooks and events, and always past the guards. */
export type Mode = NonNullable<typeof access.store>;

export const INITIAL: Mode = { hooks: true, events: false };
export const COPY: Mode = { hooks: false, events: false };
export const EDIT: Mode = { hooks: true, events: true };
export const RESTORE: Mode = { hooks: false, events: true };

export function store(instance: object, field: Field, value: unknown, mode: Mode): void {
  // Only an accessor takes the mode back down. Left up, it would apply to what a Vue effect assigns.
  access.store = field.isLive || peekState(instance)?.node ? mode : undefined;
  try {
    (instance as Members)[field.name] = value;
  } finally {
    access.store = undefined;
  }
}

/** The body of every setter. `mode` is undefined for an assignment by the user. */
export function assign(
  instance: Members,
  state: State,
  schema: Schema,
  field: Field,
  input: unknown,
  mode: Mode | undefined,
): void {
  let value = input;
  if (field.isLive) {
    if (!mode) value = admit(instance, state, schema, field, value);
    // A hook expects the field's type, and a lenient load or a cast may bring anything.
    const isUnconverted = !mode && !field.options.cast;
    if (isUnconverted || (mode?.hooks !== false && field.type.is(value))) {
      value = applyHooks(instance, schema, field, value);
    }
    if (field.options.reject && isRejected(instance, schema, field, value, !mode)) return;
  }
  const { name } = field;
  const { values } = state;
  const old = values[name];
  values[name] = value;
  if (old === undefined && field.options.enumerable !== false) {
    Reflect.defineProperty(state.owner, name, { enumerable: true });
  }
  const node = state.node as Node | undefined;
  if (!node) return;
  if (isObject(old) || isObject(value)) {
    node.exchange([[name, old]], [[name, value]]);
    value = values[name];
  }
  if (mode?.events !== false && !isSame(old, value)) emit(node, 'set', name, old, value);
}

function admit(instance: object, state: State, schema: Schema, field: Field, value: unknown): unknown {
  // A subclass's initializer is an assignment under some compilers, and so is code in a constructor.
  if (isFixed(field.options) && access.building !== classOf(instance)) {
    throw new TypeError(`${schema.name}.${field.name} is read-only`);
  }
  return field.options.cast && state.cast && value != null ? state.cast(field.type, value) : value;
}

function applyHooks(instance: object, schema: Schema, field: Field, input: unknown): unknown {
  const { set } = field.options;
  const value =
    typeof set === 'function' && (input !== undefined || schema.isManaged) ? set(input, instance) : input;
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
  const check = new Check({ skipAsync: true });
  if (isChecked) {
    const slot = viewOf(schema.model, 'own', undefined).slots.find((each) => each.field.name === name)!;
    checkStored(slot, value, check, 0);
    applySlotRules(slot, value, instance, check, check.entries.some(isTypeFailure));
  }
  if (check.failures && field.options.reject === 'throw') {
    check.locate(0, name, field.from[0]);
    throw new ValidationError(check.issues(), schema.name);
  }
  const rejected = instance[REJECTED] as Rejected | undefined;
  if (check.failures || rejected?.get(name)?.length) {
    instance[REJECTED] = new Map<string, readonly Issue[]>(rejected).set(name, check.issues());
  }
  return check.failures > 0;
}
