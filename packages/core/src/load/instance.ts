import { construct } from '../construct/construct';
import type { Call } from '../plan/call';
import { goesByWireNames, pathIn, valueAt } from '../plan/input';
import { type Mode, takesAllDefaults } from '../plan/mode';
import type { Plan } from '../plan/plan';
import { type Step, valueReader } from '../plan/step';
import type { Schema } from '../schema/resolve';
import { isPlain, type Members } from '../shared/objects';
import { type Cast, keepExtra } from '../state/state';
import { COPY, INITIAL, peekValue, storeInput } from '../state/storage';
import { checkStored, concludeStep } from '../validate/instance';
import { applyLateRules } from '../validate/late-rules';
import { decode, fillFrom, isConverted, readerFor, reportMissing } from './input';
import { readExtras, refuseComputed } from './other-keys';
import { settleEarlier, valuesBefore } from './side-effects';

// The interpreter. It defines what loading does; generated code only takes shortcuts through it.

/** What the mode of every load has. */
export interface Casting {
  /** Gives instances their way to convert what is assigned to a `cast` field. */
  readonly cast: Cast;
}

export function readInstance(plan: Plan, input: Members, call: Call, depth: number): unknown {
  if (!call.enter(depth)) return input;
  const instance = blankInstance(plan);
  fillInstance(plan, input, instance, call, depth);
  return instance;
}

export function blankInstance({ schema, mode, steps }: Plan): Members {
  const instance = construct(schema, (mode as Mode & Casting).cast);
  if (takesAllDefaults(mode)) return instance;
  for (const { field } of steps) {
    // A stored instance that lacks an optional field had none.
    if (mode.settings.defaults && !field.optional) continue;
    // A setter that will not take undefined keeps its value, so what it reports goes nowhere.
    if (peekValue(instance, field) !== undefined) storeInput(instance, field, undefined, COPY, undefined);
  }
  return instance;
}

export function fillInstance(plan: Plan, input: Members, instance: Members, call: Call, depth: number): void {
  const start = call.count;
  const isDirect = !plan.mode.isText && isPlain(input);
  for (const step of plan.steps) {
    const { key } = step;
    const given =
      isDirect && step.field.isPlain && key !== undefined && Object.hasOwn(input, key)
        ? input[key]
        : undefined;
    if (given === undefined) {
      loadStep(plan, step, input, instance, call, depth);
      continue;
    }
    // What `loadStep` comes down to for most fields.
    const mark = call.count;
    const value = step.isReady?.(given) ? given : step.read(given, call, depth + 1);
    instance[step.field.name] = value;
    if (step.rules.length > 0 || call.count !== mark) concludeStep(step, value, call, mark, step.keyPath);
  }
  if (plan.readsOtherKeys) readOtherKeys(plan, input, instance, call, depth);
  if (plan.hasLateRules) applyLateRules(plan, instance, call, start, input);
}

export function loadStep(
  plan: Plan,
  step: Step,
  input: Members,
  instance: Members,
  call: Call,
  depth: number,
): void {
  const { field, mode } = step;
  const mark = call.count;
  const path = pathIn(input, step, mode);
  const sent = valueAt(input, path, mode, step);
  // A router gives null for a key with no value, as in `?q`.
  const given = sent === null && mode.hasBlanks && !field.nullable && !step.decode ? undefined : sent;
  const isMapped = given !== undefined && step.decode && goesByWireNames(input, mode);
  let value = isMapped ? decode(step, given, instance, call) : given;
  const earlier = value !== undefined && field.isConverting && valuesBefore(plan, step, instance);

  if (value === undefined) {
    value = peekValue(instance, field);
    if (value !== undefined) valueReader(step, mode.held)(value, call, depth + 1);
    else if (!step.optional) reportMissing(plan, input, path, call);
  } else {
    if (call.count === mark) value = readerFor(step, input, given, value)(value, call, depth + 1);
    const isFinal = field.isConverting && isConverted(field, input, plan.schema);
    if (isFinal && field.hasOwnAccessors && call.count === mark) fillFrom(input, instance, field, value);
    else value = storeValue(plan, step, instance, value, call, depth, mark, isFinal);
  }
  concludeStep(step, value, call, mark, path);
  if (earlier) settleEarlier(plan, field, earlier, input, instance, call, depth);
}

/** Stores a value that has been read, and gives what the field then holds. `mark` is the count before the read. */
export function storeValue(
  { schema, mode }: Plan,
  step: Step,
  instance: Members,
  value: unknown,
  call: Call,
  depth: number,
  mark: number,
  isFinal = false,
): unknown {
  const { field } = step;
  // The class's own code expects the field's type. Only a lenient load has a reason to show it anything else.
  const isMistyped = call.hasTypeFailure(mark);
  const isWithheld = isMistyped && !call.lenient && !mode.settings.lenient;
  if (isWithheld && field.hasOwnAccessors) return value;
  const skipsHooks = isFinal || isWithheld || !runsSetFunctions(schema, mode);
  if (!storeInput(instance, field, value, skipsHooks ? COPY : INITIAL, call)) return undefined;
  if (!field.isConverting) return value;
  const stored = peekValue(instance, field);
  if (!isMistyped && stored !== value) checkConverted(step, stored, call, depth);
  return stored;
}

/** Under `super.entt()`, `cast` and `deserialize` run none, as in @ofzza/entt. */
export function runsSetFunctions({ isManaged }: Schema, { settings, isWire, form }: Mode): boolean {
  return settings.hooks && form !== 'stored' && !(isManaged && isWire && settings.lenient);
}

/** Checks the type of what a setter or a `set` function made of a good value. */
export function checkConverted(step: Step, value: unknown, call: Call, depth: number): void {
  if (step.field.isTyped && !step.isReady?.(value))
    checkStored(step, valueReader(step, step.mode.held.with('rules', false)), value, call, depth);
}

export function readOtherKeys(
  plan: Plan,
  input: Members,
  instance: Members,
  call: Call,
  depth: number,
): void {
  for (const [key, value] of readExtras(plan, input, call, depth)) keepExtra(instance, key, value);
  if (!plan.mode.isWire && plan.mode.settings.rules) refuseComputed(plan, input, instance, call);
}
