import { cloneValue, construct } from '../instance/construct';
import { DefinitionError, misuse } from '../issues/errors';
import { misspelt, READ_ONLY, REQUIRED, UNKNOWN_KEY, UNREADABLE } from '../issues/issue';
import type { Call } from '../plan/call';
import { type Mode, takesAllDefaults } from '../plan/mode';
import {
  goesByWireNames,
  isStructured,
  pathIn,
  type Plan,
  type Step,
  valueAt,
  valueReader,
} from '../plan/plan';
import { asWritten, type Field } from '../schema/field';
import { type Schema, schemaOfInstance } from '../schema/schema';
import { expectedKeys, type Slot } from '../schema/view';
import { classOf, dig, isObject, isPlain, member, type Members, remember } from '../shared/objects';
import { type Cast, extrasOf, keepExtra } from '../state/state';
import {
  cannotFill,
  COPIER,
  COPY,
  copyBacking,
  INITIAL,
  isSame,
  offer,
  peekValue,
  reachesOthers,
  storedValue,
  storeInput,
} from '../state/storage';
import { isModelInstance } from '../types/model';
import { partsOf } from '../types/spec';
import { isBlank, type Read } from '../types/type';
import { Unknown } from '../types/unknown';
import { applyLateRules, checkAgain, checkStored, concludeStep } from '../validate/instance';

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
  for (let index = 0; index < plan.steps.length; index++) {
    const step = plan.steps[index]!;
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
  if (mayHaveExtras(plan, input)) readOtherKeys(plan, input, instance, call, depth);
  if (plan.hasLateRules) applyLateRules(plan, instance, call, start, input);
}

/** Whether an input may have a key that no step reads, and that the load has something to say about. */
export function mayHaveExtras({ readsOtherKeys, steps, keys }: Plan, input: Members): boolean {
  if (!readsOtherKeys || !isPlain(input)) return readsOtherKeys;
  let index = 0;
  // Most input has its keys in the model's order, which saves looking them up.
  for (const key in input) if (key !== steps[index++]?.key && !keys.has(key)) return true;
  return false;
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
  const earlier = value !== undefined && reachesOthers(field) && valuesBefore(plan, step, instance);

  // The type is handed the gap only if nothing else would fill it.
  if (
    value === undefined &&
    (!step.type.fillsGap || step.optional || peekValue(instance, field) !== undefined)
  ) {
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

// How one field is taken from an input. Whole loads and patches share this.

/** Applies a step's mapping. The mapping sees input that nothing has checked, so its failure is the input's. */
export function decode({ decode, field }: Slot, raw: unknown, instance: object, call: Call): unknown {
  let value: unknown;
  try {
    value = decode!(raw, instance);
  } catch (error) {
    if (error instanceof DefinitionError) throw error;
    call.add(UNREADABLE);
    return raw;
  }
  return value instanceof Promise && value !== raw
    ? misuse(`The mapping of ${field.name} must not give a promise`)
    : value;
}

/**
 * A step's reader. What an instance holds for a codec is decoded already, even if it looks like wire data, and so is
 * an object that a mapping made. `value` is what the mapping gave for `given`.
 */
export function readerFor(step: Step, input: object, given: unknown, value: unknown): Read {
  const source = value !== given && isObject(value) ? step.field : sourceOf(step.field, input);
  const isDecoded = source && partsOf(source.type).some((type) => type['~kind'] === 'codec');
  return isDecoded ? valueReader(step, step.mode.with('prefersRuntime', true)) : step.read;
}

/** The field of the same name in an input that is an instance. */
function sourceOf({ name }: Field, input: object): Field | undefined {
  return isModelInstance(input) ? schemaOfInstance(input).byName.get(name) : undefined;
}

/** Whether an input is an instance whose value has been through this field's setter or `set` function. */
export function isConverted(field: Field, input: object, { model }: Schema): boolean {
  const source = sourceOf(field, input);
  if (!source || input instanceof model) return !!source;
  if (field.hasOwnAccessors) return model.prototype instanceof classOf(input);
  return !!field.convert && asWritten(source.options.set) === asWritten(field.options.set);
}

/** Gives a getter and a setter the value that those of another instance hold. */
function fillFrom(source: Members, instance: object, field: Field, value: unknown): void {
  if (!isObject(value)) copyBacking(source, instance, field, cloneValue);
  if (!COPIER.fill(instance, field, value)) cannotFill(instance, field);
}

/** Reports a missing field, with the key that was probably meant for it. */
function reportMissing({ view }: Plan, input: object, path: readonly string[], call: Call): void {
  const wanted = path.at(-1)!;
  const holder = call.failures < call.issueLimit ? dig(input, path.slice(0, -1)) : undefined;
  const spellings = remember((call.spellings ??= new Map()), holder, () => spellingsIn(holder));
  const sent = spellings
    .get(squash(wanted))
    ?.find((key: string) => key !== wanted && !view.slots.some(({ paths }) => paths[0]![0] === key));
  call.add(sent === undefined ? REQUIRED : misspelt(sent));
}

function spellingsIn(holder: unknown): Map<string, string[]> {
  const spellings = new Map<string, string[]>();
  for (const key of isObject(holder) ? Object.keys(holder) : [])
    remember(spellings, squash(key), () => []).push(key);
  return spellings;
}

function squash(key: string): string {
  return key.replace(/[-_ ]/g, '').toLowerCase();
}

// A setter or a `set` function may write to a field that has been loaded and checked already.

/** What the fields before a step hold. */
function valuesBefore({ steps }: Plan, step: Step, instance: object): unknown[] {
  const values: unknown[] = [];
  for (let index = 0; steps[index] !== step; index++) values.push(peekValue(instance, steps[index]!.field));
  return values;
}

/** Checks what `writer` wrote to earlier fields. A getter and setter may be a view of those, so one that was sent wins. */
function settleEarlier(
  { steps }: Plan,
  writer: Field,
  earlier: readonly unknown[],
  input: Members,
  instance: object,
  call: Call,
  depth: number,
): void {
  const isClean = call.failures === 0;
  earlier.forEach((old, index) => {
    const step = steps[index]!;
    const { field, mode } = step;
    const value = peekValue(instance, field);
    // A getter may give a new object each time, which says nothing of a change.
    if (isSame(value, old) || (field.hasOwnAccessors && isObject(old) && isObject(value))) return;
    const wins = writer.hasOwnAccessors && valueAt(input, pathIn(input, step, mode), mode) !== undefined;
    if (wins) offer(instance, field, old);
    else if (isClean) checkAgain(step, value, call, depth);
  });
}

/** Applies the policy on unknown keys. Gives the entries to keep. */
export function readExtras(
  plan: Plan,
  input: Members,
  call: Call,
  depth: number,
  isPatch?: boolean,
): [string, unknown][] {
  const { unknownKeys, mode, schema, steps } = plan;
  if (schema.rest) return schema.rest.read(plan, input, call, depth, isPatch);
  const kept: [string, unknown][] = [];
  if (unknownKeys === 'strip' && !mode.isText) return kept;
  const expected = expectedKeys(plan.view);
  for (const [key, value] of isModelInstance(input) ? extrasOf(input) : Object.entries(input)) {
    if (value === undefined || expected.has(key)) continue;
    if (mode.isText && steps.some(({ paths }) => paths.some((path) => path[0] === key))) continue;
    const mark = call.count;
    if (unknownKeys === 'reject') call.add(UNKNOWN_KEY);
    else if (unknownKeys === 'strip') refuseFlatName(plan, key, value, call);
    else if (!schema.takenKeys.has(key)) kept.push([key, mode.readerOf(Unknown)(value, call, depth + 1)]);
    call.locate(mark, key);
    if (call.halted) break;
  }
  return kept;
}

/** `range.from` and `lines[0].price` are meant for a field, so they must not be dropped as unknown keys are. */
function refuseFlatName({ steps }: Plan, name: string, value: unknown, call: Call): void {
  const [key, part] = name.split(/[.[]/, 2);
  if (
    part === undefined ||
    isBlank(value) ||
    !steps.some((step) => step.paths[0]![0] === key && isStructured(step))
  )
    return;
  call.add({
    ...UNKNOWN_KEY,
    message: `is not a known field (nest with brackets alone, as in ${key}[a][b])`,
  });
}

/** The compiler cannot tell a getter from a read-only field, so it lets `create` be given a value that would be lost. */
function refuseComputed({ view }: Plan, values: Members, instance: object, call: Call): void {
  if (call.count !== 0 || !isPlain(values)) return;
  for (const { field } of view.slots) {
    const given = field.computed ? member(values, field.name) : undefined;
    // A row or a spread may well repeat what the getter gives.
    if (given === undefined || !isDifferent(given, instance, field)) continue;
    call.add({
      ...READ_ONLY,
      message: 'is computed, so it cannot be given another value',
      path: [field.name],
      label: field.label,
    });
  }
}

/** Only simple values are compared, as a row may hold any other in its wire form. */
function isDifferent(given: unknown, instance: object, field: Field): boolean {
  try {
    const computed = storedValue(instance, field);
    return !isObject(given) && !isObject(computed) && String(given ?? null) !== String(computed ?? null);
  } catch {
    // A getter that cannot work with these values has no answer to differ from.
    return false;
  }
}
