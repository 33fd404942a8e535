import { NO_OPTIONS } from '../issues/call-options';
import { ValidationError } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { Call } from '../plan/call';
import { planFor } from '../plan/plan';
import type { Field } from '../schema/field';
import { isFixed } from '../schema/registry';
import type { Schema } from '../schema/resolve';
import { classOf, type Members } from '../shared/objects';
import { REJECTED, type Rejected, type State } from '../state/state';
import { access, type StoreMode } from '../state/storage';
import { checkStored } from '../validate/instance';
import { checkMode } from '../validate/mode';
import { ALONE, applySlotRules } from '../validate/rules';
import { throughSetter } from './class-accessors';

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
    if (isUnconverted || (mode?.hooks !== false && field.type.is(value))) {
      value = applyHooks(instance, schema, field, value);
    }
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
    call.locate(0, name, field.from[0]);
    throw new ValidationError(call.issues(), schema.name);
  }
  const rejected = instance[REJECTED] as Rejected | undefined;
  if (call.failures || rejected?.get(name)?.length) {
    instance[REJECTED] = new Map<string, readonly Issue[]>(rejected).set(name, call.issues());
  }
  return call.failures > 0;
}
