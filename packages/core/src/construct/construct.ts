import { installAccessors } from '../accessors/accessors';
import { copy, type fillCopy } from '../compare/copy';
import { DefinitionError } from '../issues/errors';
import type { Field } from '../schema/field';
import type { Schema } from '../schema/schema';
import { chainOf, isObject, isTypeError, put, type Class, type Members } from '../shared/objects';
import { isStackOverflow } from '../shared/stack';
import { access, INITIAL, peekValue, store } from '../state/access';
import { peekState, stateOf, type Cast } from '../state/state';
import { isBasePrototype } from '../types/model';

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
    return Reflect.construct(schema.builder, [], schema.model) as Members;
  } catch (error) {
    return constructorFailed(schema, error);
  } finally {
    access.building = outer;
  }
}

/** A constructor that wants arguments fails on every input, so the fault is the declaration's. */
function constructorFailed({ name, builder }: Schema, cause: unknown): never {
  const wantsArguments = isTypeError(cause) || asksForArguments(builder);
  if (!wantsArguments || cause instanceof DefinitionError || isStackOverflow(cause)) throw cause;
  throw new DefinitionError(
    `The constructor of ${name} threw "${(cause as Error).message}". It is called with no arguments, so give each a default`,
    { cause },
  );
}

/** Throws what went wrong in making or filling an instance, with the fix if the class is to blame. */
export function loadFailed(schema: Schema, instance: object | undefined, cause: unknown): never {
  if (!instance) constructorFailed(schema, cause);
  if (!isTypeError(cause) || Object.isExtensible(instance)) throw cause;
  throw new DefinitionError(
    `The constructor of ${schema.name} freezes the instance, so it cannot be filled`,
    { cause },
  );
}

/** Whether a constructor of the user's, in the class or above it, has a parameter. */
export function asksForArguments(model: Class): boolean {
  return chainOf(model).some((link) => link.length > 0 && !isBasePrototype(link.prototype));
}

/** A new instance with its defaults and its behaviour. */
export function construct(schema: Schema, cast: Cast | undefined): Members {
  const instance = runConstructor(schema);
  if (schema.needsSetup) setUp(instance, schema, schema.stored, cast);
  return instance;
}

/** Finishes an instance whose field initializers have run. */
export function setUp(
  instance: object,
  schema: Schema,
  fields: readonly Field[],
  cast: Cast | undefined,
): void {
  setUpFields(instance, schema, fields, cast);
  const { extensions, model } = schema;
  if (!extensions.length || stateOf(instance).isSetUp) return;
  stateOf(instance).isSetUp = true;
  building(model, () => extensions.forEach((extension) => extension.created?.(instance)));
  schema.startWatching?.(instance);
}

/** Gives fields their defaults and accessors. Doing so twice is harmless. */
export function setUpFields(
  instance: object,
  schema: Schema,
  fields: readonly Field[],
  cast: Cast | undefined,
): void {
  for (const field of fields) {
    if (field.isShadowing && !Object.hasOwn(instance, field.name)) put(instance, field.name, undefined);
    if (field.options.default !== undefined && peekValue(instance, field) === undefined) {
      store(instance, field, presetValue(field.options.default, instance, field), INITIAL);
    }
  }
  const live = fields.filter((field) => field.isLive);
  if (!live.length) return;
  const state = stateOf(instance);
  state.cast ??= cast;
  installAccessors(state, schema, live);
}

/** The value of a `default`, `empty` or `fake` option. A constant is copied, so that instances never share it. */
export function presetValue(preset: unknown, instance: object, field: Field): unknown {
  if (typeof preset === 'function') return preset(instance);
  return Array.isArray(preset) && !preset.length ? [] : cloneValue(preset, undefined, undefined, field);
}

/** A deep copy whose instances are built by their constructors. */
export function cloneValue<T>(
  value: T,
  copies = new Map<object, object>(),
  fill?: typeof fillCopy,
  within?: Field,
): T {
  if (!isObject(value)) return value;
  return copy(
    value,
    copies,
    (schema, original) => construct(schema, peekState(original)?.cast),
    fill,
    within,
  );
}
