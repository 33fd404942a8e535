import { assertOptions, NO_OPTIONS } from '../issues/call-options';
import { misuse } from '../issues/errors';
import { READ_ONLY } from '../issues/problems';
import { EDIT } from '../live/assign';
import { cloneValue } from '../live/setup';
import { batch } from '../live/update';
import { isFixed } from '../schema/registry';
import { schemaFor, schemaOfInstance } from '../schema/schema';
import type { Class, Members } from '../shared/objects';
import { modelType } from '../types/model';
import { applyChanges, findFixed } from './apply';
import { Load, type LoadOptions } from './load';
import { originOf, readChanges } from './partial';
import { tryOut, tryOutAsync } from './trial';
import type { Patch } from './values';

export type PatchOptions = Omit<LoadOptions, 'defaults' | 'io'>;

function read(model: Class, input: unknown, load: Load, base?: object): Members {
  schemaFor(model);
  // Anything but an object leaves an issue in the load, which every caller asserts.
  const prepared = originOf(input) ? input : load.prepare(input);
  return load.guarded(() => readChanges(model, prepared, load, 0, true, base)) as Members;
}

/** Checks and converts a deep-partial input: only the keys that were sent, and no defaults. */
export function parsePatch<T extends object>(
  model: Class<T>,
  input: unknown,
  options: PatchOptions = NO_OPTIONS,
): Patch<T> {
  const load = new Load(options);
  const changes = read(model, input, load);
  load.assert(modelType(model));
  return changes as Patch<T>;
}

/** `parsePatch`, with async rules. */
export async function parsePatchAsync<T extends object>(
  model: Class<T>,
  input: unknown,
  options: PatchOptions = NO_OPTIONS,
): Promise<Patch<T>> {
  const load = new Load(options);
  load.isAsync = true;
  const changes = read(model, input, load);
  await load.settle();
  load.assert(modelType(model));
  return changes as Patch<T>;
}

/**
 * Applies wire data, or what `parsePatch` gave, to an instance: all of it in one event, or none of it and a
 * `ValidationError`. Issues that the instance already had elsewhere do not stand in the way.
 */
export function patch<T extends object>(instance: T, input: unknown, options: PatchOptions = NO_OPTIONS): T {
  const changes = changesFor(instance, input, options);
  tryOut(instance, changes, options);
  // What `parsePatch` gave may be applied again, and two instances must not share its lists.
  const own = changes === input ? cloneValue : undefined;
  batch(instance, () => applyChanges(instance, changes, EDIT, own));
  return instance;
}

/** `patch`, with async rules. */
export async function patchAsync<T extends object>(
  instance: T,
  input: unknown,
  options: PatchOptions = NO_OPTIONS,
): Promise<T> {
  const changes = changesFor(instance, input, options);
  await tryOutAsync(instance, changes, options);
  // The instance may have changed during the wait, so the rules that can have the last word do.
  return patch(instance, changes, { ...options, skipAsync: true });
}

/** Converts an input. Rules wait for the trial, where they see the whole instance and what `set` hooks stored. */
function changesFor(instance: object, input: unknown, options: PatchOptions): Members {
  const { model, name, byName } = schemaOfInstance(instance);
  assertOptions(options);
  const attempt = (runsRules: boolean): [Load, Members] => {
    const load = new Load({ ...options, skipAsync: true });
    load.runsRules = runsRules;
    const changes = read(model, input, load, instance);
    const refusals = originOf(changes) ? findFixed(instance, changes, ({ options }) => isFixed(options)) : [];
    for (const refusal of refusals) load.add({ ...READ_ONLY, ...refusal });
    return [load, changes];
  };
  const [load, changes] = attempt(false);
  // An input that fails here has no trial, so it is read again to report its broken rules too.
  if (load.count) attempt(true)[0].assert(modelType(model));
  load.assert(modelType(model));
  const stray = Object.keys(changes).find((key) => !byName.has(key));
  if (stray) misuse(`The patch has a field "${stray}", and ${name} has none`);
  return changes;
}
