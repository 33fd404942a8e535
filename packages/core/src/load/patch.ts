import { misuse, ValidationError } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { READ_ONLY } from '../issues/problems';
import { EDIT, INITIAL } from '../live/assign';
import { cloneValue } from '../live/setup';
import { batch } from '../live/watch';
import { schemaFor, schemaOfInstance } from '../schema/schema';
import { classOf, type Class, type Members } from '../shared/objects';
import { modelType } from '../types/model';
import { Check, NO_OPTIONS } from '../validate/check';
import { applyChanges, findFixed } from './apply';
import { Load, type LoadOptions } from './load';
import { originOf, readChanges } from './partial';
import type { Patch } from './values';

export type PatchOptions = Omit<LoadOptions, 'defaults' | 'io'>;

function read(
  model: Class,
  input: unknown,
  options: PatchOptions,
  isAsync: boolean,
  base?: object,
): [Load, Members] {
  schemaFor(model);
  const load = new Load(options);
  load.isAsync = isAsync;
  return [
    load,
    readChanges(model, originOf(input) ? input : load.prepare(input), load, 0, true, base) as Members,
  ];
}

/** Checks and converts a deep-partial input: only the keys that were sent, and no defaults. */
export function parsePatch<T extends object>(
  model: Class<T>,
  input: unknown,
  options: PatchOptions = NO_OPTIONS,
): Patch<T> {
  const [load, changes] = read(model, input, options, false);
  load.assert(modelType(model));
  return changes as Patch<T>;
}

/** `parsePatch`, with async rules. */
export async function parsePatchAsync<T extends object>(
  model: Class<T>,
  input: unknown,
  options: PatchOptions = NO_OPTIONS,
): Promise<Patch<T>> {
  const [load, changes] = read(model, input, options, true);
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
  const issues = inspect(trial(instance, changes), options, false).issues();
  const known = issues.length ? inspect(instance, options, false).issues() : [];
  return conclude(instance, changes, issues, known);
}

/** `patch`, with async rules. */
export async function patchAsync<T extends object>(
  instance: T,
  input: unknown,
  options: PatchOptions = NO_OPTIONS,
): Promise<T> {
  const issuesOf = async (value: object): Promise<Issue[]> => {
    const check = inspect(value, options, true);
    await check.settle();
    return check.issues();
  };
  const changes = changesFor(instance, input, options);
  const issues = await issuesOf(trial(instance, changes));
  return conclude(instance, changes, issues, issues.length ? await issuesOf(instance) : []);
}

function changesFor(instance: object, input: unknown, options: PatchOptions): Members {
  const { model } = schemaOfInstance(instance);
  const [load, changes] = read(model, input, { ...options, skipAsync: true }, false, instance);
  const origin = originOf(changes);
  if (origin) {
    const stray = Object.keys(changes).find((name) => !schemaFor(model).byName.has(name));
    if (stray)
      misuse(`The patch was parsed for ${origin.model.name}, and ${model.name} has no field "${stray}"`);
    const refusals = findFixed(
      instance,
      changes,
      ({ options }) => !!options.readOnly || options.set === false,
    );
    for (const refusal of refusals) load.add({ ...READ_ONLY, ...refusal });
  }
  load.assert(modelType(model));
  return changes;
}

/** A copy with the changes, so that nobody sees them until they are known to be good. */
function trial(instance: object, changes: Members): object {
  const copies = new Map<object, object>();
  const result = cloneValue(instance, copies);
  applyChanges(result, changes, INITIAL, (value) => cloneValue(value, copies));
  return result;
}

function inspect(instance: object, options: PatchOptions, isAsync: boolean): Check {
  const check = new Check(options);
  check.isAsync = isAsync;
  check.inspect(modelType(classOf(instance)), instance, 0);
  return check;
}

function conclude<T extends object>(instance: T, changes: Members, issues: Issue[], known: Issue[]): T {
  const keyOf = ({ code, path }: Issue): string => JSON.stringify([code, path]);
  // Past the limit, nobody knows whether the issues that were left out are new.
  const old = new Set(known.filter(({ code }) => code !== 'tooManyIssues' && code !== 'tooDeep').map(keyOf));
  const blocking = issues.filter((issue) => !old.has(keyOf(issue)) || touches(changes, issue.path));
  if (blocking.length) throw new ValidationError(blocking, schemaOfInstance(instance).name);
  batch(instance, () => applyChanges(instance, changes, EDIT));
  return instance;
}

function touches(changes: Members, [key, ...rest]: Issue['path']): boolean {
  if (key === undefined || !Object.hasOwn(changes, key)) return false;
  return !originOf(changes[key]) || touches(changes[key] as Members, rest);
}
