import { NO_OPTIONS } from '../issues/call-options';
import { misuse } from '../issues/errors';
import { loadMode } from '../load/options';
import { beginCall, Call } from '../plan/call';
import type { Mode } from '../plan/mode';
import { isFixed } from '../schema/registry';
import { schemaOfInstance } from '../schema/schema';
import { classOf } from '../shared/objects';
import { EDIT } from '../state/access';
import { modelType } from '../types/model';
import { batch } from '../watch/update';
import { applyChanges } from './apply';
import { Changes } from './changes';
import { PATCH_OPTIONS, readPatch, type PatchOptions } from './parse-patch';
import { hasRulesAcrossFields } from './reach';
import { resolveChanges } from './resolve';
import { tryOut, tryOutAsync } from './trial';

/**
 * Applies wire data, or what `parsePatch` gave, to an instance: all of it in one event, or none of it and a
 * `ValidationError`. Issues that the instance already had elsewhere do not stand in the way.
 */
export function patch<T extends object>(instance: T, input: unknown, options: PatchOptions = NO_OPTIONS): T {
  return conclude(instance, changesFor(instance, input, options), options);
}

/** `patch`, with async rules. */
export async function patchAsync<T extends object>(
  instance: T,
  input: unknown,
  options: PatchOptions = NO_OPTIONS,
): Promise<T> {
  const changes = changesFor(instance, input, options);
  if (!changes.needsTrial) return conclude(instance, changes, options);
  await tryOutAsync(instance, changes, options);
  // The instance may have changed during the wait, so the rules that can have the last word do.
  const call = new Call(options, 'skip');
  resolveChanges(instance, changes, { mode: loadMode(options, PATCH_OPTIONS), call, isLocked: isFixed });
  // The trial has shown that some model knows the context.
  call.viewWithoutContext = null;
  call.assert(modelType(classOf(instance)));
  return conclude(instance, changes, { ...options, skipAsync: true });
}

function conclude<T extends object>(instance: T, changes: Changes, options: PatchOptions): T {
  if (changes.needsTrial) tryOut(instance, changes, options);
  batch(instance, () => applyChanges(instance, changes, EDIT, options));
  return instance;
}

/** Converts an input. If any rule could read another field, they all wait for the trial, which has the whole instance. */
function changesFor(instance: object, input: unknown, options: PatchOptions): Changes {
  const schema = schemaOfInstance(instance);
  const strict = loadMode(options, PATCH_OPTIONS);
  const waits = options.limits !== undefined || hasRulesAcrossFields(schema);
  const read = (mode: Mode, call: Call): Changes => {
    const changes = readPatch(schema.model, input, mode, call, instance);
    if (changes instanceof Changes)
      call.walk(() => resolveChanges(instance, changes, { mode, call, isLocked: isFixed }), changes);
    return changes;
  };
  const call = beginCall(options, 'skip');
  const changes = read(waits ? strict.with('rules', false) : strict, call);
  if (!call.release()) {
    const type = modelType(schema.model);
    if (waits && call.count) {
      // An input that fails here has no trial, so it is read again to report its broken rules too.
      const again = new Call(options, 'skip');
      read(strict, again);
      again.assert(type);
    }
    if (call.count === 0 || call.hasTypeFailure(0) || !changes.needsTrial) call.assert(type);
  }
  changes.needsTrial ||= waits;
  for (const name of changes.values.keys())
    if (!schema.byName.has(name)) misuse(`The patch has a field "${name}", and ${schema.name} has none`);
  return changes;
}
