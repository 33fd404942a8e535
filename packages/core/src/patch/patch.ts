import { areEqual } from '../compare/equal';
import { POLICIES, apply, awaitRules } from '../edit/apply';
import { mayReadAcross } from '../edit/draft';
import type { Write } from '../edit/writes';
import { NO_OPTIONS, misuse } from '../issues/errors';
import { settle } from '../issues/report';
import { endLenientCall, lenientCall } from '../load/lenient';
import { valuesMode } from '../load/mode';
import { lenientMode, loadMode, loadOptions, type LoadOptions } from '../load/options';
import { CAST_OPTIONS, CREATE_OPTIONS, unwrap, type CastOptions, type CreateOptions } from '../load/parse';
import { prepare } from '../load/text';
import { Call, beginCall, type CheckOptions } from '../plan/call';
import type { Mode } from '../plan/mode';
import { modelsFrom } from '../schema/related';
import { schemaFor, schemaOfInstance, type Schema } from '../schema/schema';
import { classOf, remember, type Class } from '../shared/objects';
import { isSame } from '../state/storage';
import { modelType } from '../types/model';
import type { InContext } from '../typing/contexts';
import type { Patch, Values } from '../typing/values';
import { Changes, isPatchObject, toPatchObject } from './changes';
import { readChanges } from './read';
import { resolve } from './resolve';

export interface PatchOptions extends Omit<LoadOptions, 'defaults' | 'io'> {
  /** What blank text in a query or a form does. Default `skip`, which leaves the field as it is. */
  blanks?: 'skip' | 'clear' | undefined;
  /** Whether a record or a Map is replaced whole, or patched by key as RFC 7396 says. Default `replace`. */
  records?: 'replace' | 'merge' | undefined;
}

const PATCH_OPTIONS = /* @__PURE__ */ loadOptions('|blanks|records');

/** Reads the root of a patch. Anything but an object leaves an issue in the call, which every caller asserts. */
function readPatch(model: Class, input: unknown, mode: Mode, call: Call, base?: object): Changes {
  const { blanks = 'skip', records = 'replace' } = call.options as PatchOptions;
  if (blanks !== 'skip' && blanks !== 'clear') misuse(`blanks must be 'skip' or 'clear'`);
  if (records !== 'replace' && records !== 'merge') misuse(`records must be 'replace' or 'merge'`);
  // Wire data that is loaded leniently replaces a nested model, as it does in @ofzza/entt.
  const reading = {
    call,
    isDeep: !(call.lenient && mode.isWire),
    clearsBlanks: blanks === 'clear' && mode.isText,
    mergesRecords: records === 'merge',
  };
  const prepared = isPatchObject(input) ? input : prepare(input, mode, call);
  return call.walk(
    () => readChanges(model, prepared, mode.with('migrates', false), reading, 0, base),
    prepared,
  ) as Changes;
}

/** Checks and converts a deep-partial input: only the keys that were sent, and no defaults. */
export function parsePatch<T extends object, const Given = unknown>(
  model: Class<T>,
  input: unknown,
  options?: InContext<PatchOptions, T, Given>,
): Patch<T>;
export function parsePatch<T extends object>(
  model: Class<T>,
  input: unknown,
  options: PatchOptions = NO_OPTIONS,
): Patch<T> {
  const mode = loadMode(options, PATCH_OPTIONS);
  const call = new Call(options);
  const changes = readPatch(schemaFor(model).model, input, mode, call);
  call.assert(modelType(model));
  return toPatchObject(changes);
}

/** `parsePatch`, with async rules. */
export function parsePatchAsync<T extends object, const Given = unknown>(
  model: Class<T>,
  input: unknown,
  options?: InContext<PatchOptions, T, Given>,
): Promise<Patch<T>>;
export async function parsePatchAsync<T extends object>(
  model: Class<T>,
  input: unknown,
  options: PatchOptions = NO_OPTIONS,
): Promise<Patch<T>> {
  const mode = loadMode(options, PATCH_OPTIONS);
  const call = new Call(options, 'await');
  const changes = readPatch(schemaFor(model).model, input, mode, call);
  await settle(call);
  call.assert(modelType(model));
  return toPatchObject(changes);
}

/**
 * Applies wire data, or what `parsePatch` gave, to an instance: all of it in one event, or none of it and a
 * `ValidationError`. Issues that the instance already had elsewhere do not stand in the way.
 */
export function patch<T extends object>(instance: T, input: unknown, options: PatchOptions = NO_OPTIONS): T {
  const [changes, writes] = readFor(instance, input, options);
  apply(instance, writes, changes.needsTrial ? POLICIES.checked : POLICIES.lenient, options);
  return instance;
}

/** `patch`, with async rules. */
export async function patchAsync<T extends object>(
  instance: T,
  input: unknown,
  options: PatchOptions = NO_OPTIONS,
): Promise<T> {
  const [changes, sent] = readFor(instance, input, options);
  if (!changes.needsTrial) return (apply(instance, sent, POLICIES.lenient, options), instance);
  const converted = await awaitRules(instance, sent, options);
  // The instance may have changed during the wait, so the rules that can have the last word do.
  const call = new Call(options, 'skip');
  const writes = resolve(instance, changes, {
    mode: loadMode(options, PATCH_OPTIONS),
    call,
    isLocked: POLICIES.checked.isLocked,
  });
  // The wait has shown that some model knows the context.
  call.viewWithoutContext = null;
  call.assert(modelType(classOf(instance)));
  const isAsBefore = ({ target, value }: Write, index: number): boolean =>
    isSame(target, sent[index]!.target) && areEqual(value, sent[index]!.value);
  const isUnaffected = writes.length === sent.length && writes.every(isAsBefore);
  // An instance that `construct` has made twice is equal, but its children may know only the second.
  const latest = new Map(sent.map(({ value }, index) => [value, writes[index]?.value]));
  const checked =
    isUnaffected &&
    converted()?.map((write) => ({ ...write, value: latest.get(write.value) ?? write.value }));
  apply(
    instance,
    checked || writes,
    { ...POLICIES.checked, constructs: !checked },
    { ...options, skipAsync: true },
  );
  return instance;
}

const waiting = /* @__PURE__ */ new WeakMap<Schema, boolean>();

/** If any rule could read another field, or what a `set` function makes, they all wait for the draft. */
function rulesWait(schema: Schema): boolean {
  return remember(waiting, schema, () => {
    const converts = ({ stored }: Schema): boolean => stored.some((field) => field.isConverting);
    return mayReadAcross(modelType(schema.model)) || [...modelsFrom([schema])].some(converts);
  });
}

/** Reads a patch for an instance. */
function readFor(instance: object, input: unknown, options: PatchOptions): [Changes, Write[]] {
  const schema = schemaOfInstance(instance);
  const strict = loadMode(options, PATCH_OPTIONS);
  const waits = options.limits !== undefined || rulesWait(schema);
  const read = (mode: Mode, call: Call): [Changes, Write[]] => {
    const changes = readPatch(schema.model, input, mode, call, instance);
    return [changes, resolve(instance, changes, { mode, call, isLocked: POLICIES.checked.isLocked })];
  };
  const call = beginCall(options, 'skip');
  const [changes, writes] = read(waits ? strict.with('rules', false) : strict, call);
  const type = modelType(schema.model);
  if (waits && call.failures) {
    // An input that fails here has no draft, so it is read again to report its broken rules too.
    const again = new Call(options, 'skip');
    read(strict, again);
    (again.failures ? again : call).assert(type);
  }
  if (!call.release() && (!call.failures || call.hasTypeFailure(0) || !changes.needsTrial)) call.assert(type);
  changes.needsTrial ||= waits;
  for (const name of changes.values.keys())
    if (!schema.byName.has(name)) misuse(`The patch has a field "${name}", and ${schema.name} has none`);
  return [changes, writes];
}

// These two keep a bad value in its field, for `errors` to report.

/** Loads the keys that wire data has into an instance, in one event. A nested model is replaced. */
export function deserialize<T extends object>(
  instance: T,
  input: unknown,
  options: CastOptions = NO_OPTIONS,
): T {
  const mode = lenientMode(options, CAST_OPTIONS);
  return loadInto(
    instance,
    unwrap(modelType(schemaOfInstance(instance).model), input, options),
    mode,
    options,
  );
}

/** Loads runtime values by property name into an instance, in one event. A nested model is merged into. */
export function merge<T extends object>(
  instance: T,
  values: NoInfer<Values<T>>,
  options: CreateOptions = NO_OPTIONS,
): T {
  const mode = lenientMode(options, CREATE_OPTIONS, valuesMode()).with('hooks', options.hooks !== false);
  return loadInto(instance, values, mode, options);
}

function loadInto<T extends object>(instance: T, input: unknown, mode: Mode, options: CheckOptions): T {
  const type = modelType(schemaOfInstance(instance).model);
  const call = lenientCall(options);
  const changes = readPatch(type.model, input, mode, call, instance);
  if (!(changes instanceof Changes)) call.assert(type);
  const refusals = lenientCall(options);
  refusals.viewWithoutContext = null;
  const writes = resolve(instance, changes, { mode, call: refusals, isLocked: POLICIES.lenient.isLocked });
  if (refusals.cannotKeep) refusals.assert(type);
  endLenientCall(call, mode, type, call.failures ? prepare(input, mode, call) : input);
  apply(instance, writes, { ...POLICIES.lenient, constructs: mode.settings.hooks }, options);
  return instance;
}
