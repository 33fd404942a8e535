import { NO_OPTIONS } from '../issues/call-options';
import { misuse } from '../issues/errors';
import { loadMode, loadOptions, type LoadOptions } from '../load/options';
import { prepare } from '../load/text';
import { Call } from '../plan/call';
import type { Mode } from '../plan/mode';
import { schemaFor } from '../schema/schema';
import type { Class } from '../shared/objects';
import { modelType } from '../types/model';
import type { Patch } from '../typing/values';
import { isPatchObject, toPatchObject, type Changes } from './changes';
import { readChanges } from './read-changes';

export interface PatchOptions extends Omit<LoadOptions, 'defaults' | 'io'> {
  /** What blank text in a query or a form does. Default `skip`, which leaves the field as it is. */
  blanks?: 'skip' | 'clear' | undefined;
  /** Whether a record or a Map is replaced whole, or patched by key as RFC 7396 says. Default `replace`. */
  records?: 'replace' | 'merge' | undefined;
}

export const PATCH_OPTIONS = /* @__PURE__ */ loadOptions('|blanks|records');

/** Reads the root of a patch. Anything but an object leaves an issue in the call, which every caller asserts. */
export function readPatch(model: Class, input: unknown, mode: Mode, call: Call, base?: object): Changes {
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
export async function parsePatchAsync<T extends object>(
  model: Class<T>,
  input: unknown,
  options: PatchOptions = NO_OPTIONS,
): Promise<Patch<T>> {
  const mode = loadMode(options, PATCH_OPTIONS);
  const call = new Call(options, 'await');
  const changes = readPatch(schemaFor(model).model, input, mode, call);
  await call.settle();
  call.assert(modelType(model));
  return toPatchObject(changes);
}
