import { type Blank, copy } from '../compare/copy';
import { DefinitionError, misuse } from '../issues/errors';
import type { Report } from '../issues/report';
import { activeGenerator } from '../plan/generator';
import type { Plan } from '../plan/plan';
import type { Field } from '../schema/field';
import { modelsIn } from '../schema/related';
import type { Schema } from '../schema/schema';
import {
  chainOf,
  type Class,
  entriesOf,
  isCollection,
  isObject,
  isTypeError,
  type Members,
  put,
} from '../shared/objects';
import { isStackOverflow } from '../shared/runtime';
import { type Cast, peekState, stateOf } from '../state/state';
import { access, type Filler, INITIAL, peekValue, store } from '../state/storage';
import { isBasePrototype } from '../types/model';
import type { Read } from '../types/type';
import { installAccessors } from './install';

/** Runs a step of creating an instance, during which read-only fields may still be assigned. */
function building<T>(model: Class, run: () => T): T {
  const outer = access.building;
  access.building = model;
  try {
    return run();
  } finally {
    access.building = outer;
  }
}

/** An instance as its constructor leaves it. */
export function runConstructor(schema: Schema): Members {
  const outer = access.building;
  access.building = schema.model;
  try {
    const { builder, model } = schema;
    return (
      builder === model ? new (model as new () => object)() : Reflect.construct(builder, [], model)
    ) as Members;
  } catch (error) {
    return constructorFailed(schema, error);
  } finally {
    access.building = outer;
  }
}

/** A new instance with its defaults and its behaviour, or for a class with `construct` a draft with its defaults. */
export function construct(schema: Schema, cast: Cast | undefined): Members {
  const instance = runConstructor(schema);
  if (!schema.memo.isFillable) assertFillable(schema, instance);
  if (schema.hasConstruct) giveDefaults(instance, schema.unset, cast);
  else if (schema.needsSetup) setUp(instance, schema, cast);
  return instance;
}

/** A new instance that only stands in for another. Its defaults are about to be overwritten, so no `set` function runs on them. */
export function standIn(schema: Schema, cast?: Cast): Members {
  const outer = access.standIn;
  access.standIn = schema.model;
  try {
    return construct(schema, cast);
  } finally {
    access.standIn = outer;
  }
}

/** Finishes an instance whose field initializers have run. */
export function setUp(
  instance: object,
  schema: Schema,
  cast: Cast | undefined,
  only?: readonly Field[],
): void {
  setUpFields(instance, schema, cast, only);
  const { extensions, model } = schema;
  if (!extensions.length || stateOf(instance).isSetUp) return;
  stateOf(instance).isSetUp = true;
  building(model, () => extensions.forEach((extension) => extension.created?.(instance)));
  schema.startWatching?.(instance);
}

/** Gives the fields, or `only` some of them, their defaults and accessors. Doing so twice is harmless. */
export function setUpFields(
  instance: object,
  schema: Schema,
  cast: Cast | undefined,
  only?: readonly Field[],
): void {
  giveDefaults(instance, only ?? schema.unset, cast);
  const live = only?.filter((field) => field.isLive) ?? schema.live;
  if (!live.length) return;
  const state = live.length === schema.live.length && activeGenerator?.install(instance, schema);
  (state || installAccessors(instance, schema, live)).cast ??= cast;
}

function giveDefaults(instance: object, fields: readonly Field[], cast: Cast | undefined): void {
  for (const field of fields) {
    if (field.isShadowing && !Object.hasOwn(instance, field.name)) put(instance, field.name, undefined);
    if (field.options.default !== undefined && peekValue(instance, field) === undefined) {
      store(instance, field, presetValue(field.options.default, instance, field, cast), INITIAL);
    }
  }
}

/**
 * The value of a `default`, `empty` or `fake` option. A constant is copied, so that instances never share it, and a
 * plain object stands for a model as it does in `create`.
 */
export function presetValue(
  preset: unknown,
  instance: object,
  field: Field,
  cast: Cast | undefined,
): unknown {
  if (Object(preset) !== preset) return preset;
  if (Array.isArray(preset) && !preset.length) return [];
  const value =
    typeof preset === 'function'
      ? callPreset(preset as (instance: object) => unknown, instance, field)
      : cloneValue(preset, undefined, undefined, field);
  if (value instanceof Promise && !field.type.is(value)) {
    value.catch(() => {});
    misuse(
      `The function that fills ${field.name} gives a promise, and nothing waits for it: pass the value in`,
    );
  }
  // Most defaults are single values or empty collections, which are complete.
  const mayLackModel = isCollection(value) && (!field.type.is(value) || entriesOf(value)!.length > 0);
  return cast && mayLackModel && modelsIn(field.type).length ? cast(field.type, value, 'values') : value;
}

function callPreset(preset: (instance: object) => unknown, instance: object, { name }: Field): unknown {
  try {
    return preset(instance);
  } catch (cause) {
    if (!isTypeError(cause)) throw cause;
    throw new DefinitionError(
      `The function that fills ${name} failed: ` +
        'it runs before any input is loaded, so use a getter for a value that depends on other fields',
      { cause },
    );
  }
}

/** A deep copy whose instances are built by their constructors. */
export function cloneValue<T>(
  value: T,
  copies = new Map<object, object>(),
  filler?: Filler,
  within?: Field,
): T {
  if (!isObject(value)) return value;
  const blank: Blank = (schema, original) => {
    const built = factoryOf(schema)?.copy(
      schema,
      original,
      (item, field) => cloneValue(item, copies, filler, field),
      filler?.makesStandIns && copies,
    );
    if (built) copies.set(original, built);
    return built ?? (filler?.makesStandIns ? standIn : construct)(schema, peekState(original)?.cast);
  };
  return copy(value, copies, blank, filler, within);
}

/** How the instances of a class with `construct` are made. */
export interface Factory {
  /** A reader that fills a draft by a plan, and then makes the instance of it. */
  reader(plan: Plan, draftReader: (plan: Plan) => Read): Read;
  /** The instance for a filled draft. What the class throws is reported, or without a report thrown on. */
  build(schema: Schema, draft: object, report?: Report): object;
  /** `standIns` is given for a draft, and has the copy of each object so far. */
  copy(
    schema: Schema,
    original: object,
    copyValue: (value: unknown, field?: Field) => unknown,
    standIns?: Map<object, object>,
  ): object;
}

export function factoryOf(schema: Schema): Factory | undefined {
  return schema.factory as Factory | undefined;
}

// The library calls a constructor with no arguments, and then fills the instance. These refuse a class that forbids it.

/** Whether a constructor of the user's, in the class or above it, has a parameter. */
export function asksForArguments(model: Class): boolean {
  return chainOf(model).some((link) => link.length > 0 && !isBasePrototype(link.prototype));
}

/** Throws what a constructor threw. One that wants arguments fails on every input, so that is the declaration's fault. */
function constructorFailed({ name, builder }: Schema, cause: unknown): never {
  const wantsArguments = isTypeError(cause) || asksForArguments(builder);
  if (!wantsArguments || cause instanceof DefinitionError || isStackOverflow(cause)) throw cause;
  throw new DefinitionError(
    `The constructor of ${name}, called with no arguments, threw "${(cause as Error).message}": use @Entity({ construct })`,
    { cause },
  );
}

/** One instance of a class shows this for all. */
function assertFillable({ name, stored, memo }: Schema, instance: object): void {
  if (Object.isFrozen(instance) && stored.some((field) => field.isPlain))
    misuse(`The constructor of ${name} freezes the instance: use @Entity({ construct })`);
  memo.isFillable = true;
}
