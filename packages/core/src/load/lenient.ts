import { NO_OPTIONS } from '../issues/call-options';
import { misuse } from '../issues/errors';
import { READ_ONLY } from '../issues/problems';
import { EDIT, RESTORE } from '../live/assign';
import { batch } from '../live/update';
import { schemaOfInstance } from '../schema/schema';
import { isPromise, type Class, type Members } from '../shared/objects';
import { modelType } from '../types/model';
import { resolveType, type Infer, type TypeSpec } from '../types/spec';
import type { Type } from '../types/type';
import { Check } from '../validate/check';
import { applyChanges, findFixed } from './apply';
import { readJson } from './json';
import { lenientLoad, type LenientOptions, type Load } from './load';
import { originOf, readChanges } from './partial';
import type { Values } from './values';

// Loads that keep a bad value in its field, for `errors` to report. With no instance to keep it in, they throw.

export interface CastOptions extends LenientOptions {
  /** `json` if the input is JSON text. */
  type?: 'object' | 'json' | undefined;
}

/** A type, or `{ Model }` for an object of models by key. */
export type CastTarget = TypeSpec | Readonly<Record<string, Class>>;

export type CastResult<S, Input> = 0 extends 1 & Input
  ? Target<S>
  : Input extends PromiseLike<unknown>
    ? Promise<Target<S>>
    : Target<S>;

type Target<S> = S extends TypeSpec ? Infer<S> : Record<string, Infer<S[keyof S]>>;

/** Turns wire data into instances without refusing it. A promise in gives a promise out. */
export function cast<const S extends CastTarget, Input>(
  spec: S,
  input: Input,
  options?: CastOptions,
): CastResult<S, Input>;
export function cast(spec: CastTarget, input: unknown, options: CastOptions = NO_OPTIONS): unknown {
  if (isPromise(input)) return input.then((value) => cast(spec, value, options));
  const type = resolveType(spec);
  const load = lenientLoad(options);
  return load.readLeniently(type, unwrap(type, input, options, load));
}

/** Loads the keys that wire data has into an instance, in one event. A nested model is replaced. */
export function deserialize<T extends object>(
  instance: T,
  input: unknown,
  options: CastOptions = NO_OPTIONS,
): T {
  const load = lenientLoad(options);
  const type = modelType(schemaOfInstance(instance).model);
  return loadInto(instance, load.prepare(unwrap(type, input, options, load)), load);
}

/** Loads runtime values by property name into an instance, in one event. A nested model is merged into. */
export function merge<T extends object>(
  instance: T,
  values: NoInfer<Values<T>>,
  options: Omit<LenientOptions, 'source' | 'io'> = NO_OPTIONS,
): T {
  return loadInto(instance, values, lenientLoad(options, 'values'));
}

function unwrap(type: Type, input: unknown, { type: format = 'object' }: CastOptions, load: Load): unknown {
  if (format === 'object') return input;
  if (format !== 'json') misuse(`type must be 'object' or 'json'`);
  const value = readJson(input, load);
  load.assert(type);
  return value;
}

function loadInto<T extends object>(instance: T, input: unknown, load: Load): T {
  const schema = schemaOfInstance(instance);
  const changes = load.guarded(() =>
    readChanges(schema.model, input, load, 0, !load.isWire, instance),
  ) as Members;
  if (!originOf(changes)) load.assert(modelType(schema.model));
  const fixed = findFixed(
    instance,
    changes,
    ({ options }, current) => !!options.readOnly && current !== undefined,
  );
  if (fixed.length) {
    const refusal = new Check(load.options);
    for (const place of fixed) refusal.add({ ...READ_ONLY, ...place });
    refusal.assert(modelType(schema.model));
  }
  load.forgive(input);
  // Under `super.entt()`, wire data never goes through a `set` hook.
  batch(instance, () => applyChanges(instance, changes, schema.isManaged && load.isWire ? RESTORE : EDIT));
  return instance;
}
