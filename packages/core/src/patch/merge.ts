import { cloneValue } from '../construct/construct';
import { NO_OPTIONS } from '../issues/call-options';
import { CAST_OPTIONS, unwrap, type CastOptions } from '../load/cast';
import { CREATE_OPTIONS, type CreateOptions } from '../load/create';
import { endLenientCall, lenientCall } from '../load/lenient-call';
import { valuesMode } from '../load/mode';
import { lenientMode } from '../load/options';
import { prepare } from '../load/text';
import type { CheckOptions } from '../plan/call';
import type { Mode } from '../plan/mode';
import { schemaOfInstance } from '../schema/schema';
import { EDIT, RESTORE } from '../state/access';
import { modelType } from '../types/model';
import type { Values } from '../typing/values';
import { batch } from '../watch/update';
import { applyChanges } from './apply';
import { Changes } from './changes';
import { deepCopy, fillForTrial } from '../construct/working-copy';
import { readPatch } from './parse-patch';
import { runsSetter } from './reach';
import { resolveChanges, type Resolving } from './resolve';

// Loads into an instance that keep a bad value in its field, for `errors` to report.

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
  const { model, isManaged } = schemaOfInstance(instance);
  const type = modelType(model);
  const call = lenientCall(options);
  const changes = readPatch(model, input, mode, call, instance);
  if (!(changes instanceof Changes)) call.assert(type);
  const refusals = lenientCall(options);
  const isLocked: Resolving['isLocked'] = ({ readOnly }, current) => !!readOnly && current !== undefined;
  refusals.walk(() => resolveChanges(instance, changes, { mode, call: refusals, isLocked }), changes);
  if (refusals.cannotKeep) refusals.assert(type);
  endLenientCall(call, mode, type, call.failures ? prepare(input, mode, call) : input);
  // Under `super.entt()`, wire data never goes through a `set` function.
  const skipsHooks = !mode.settings.hooks || (isManaged && mode.isWire);
  const storeMode = skipsHooks ? RESTORE : EDIT;
  // What a setter has done cannot always be taken back, so one that refuses is found on a copy.
  if (runsSetter(changes)) {
    const copies = new Map<object, object>();
    const copy = deepCopy(instance, copies, fillForTrial);
    applyChanges(copy, changes, storeMode, options, (value) => cloneValue(value, copies, fillForTrial));
  }
  batch(instance, () => applyChanges(instance, changes, storeMode, options));
  return instance;
}
