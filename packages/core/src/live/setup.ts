import { hearsChanges, type Field } from '../schema/field';
import type { Schema } from '../schema/schema';
import { access, peekState, initialValue, stateOf, type Cast } from '../schema/state';
import { put, type Class, type Members } from '../shared/objects';
import { installAccessors } from './accessors';
import { INITIAL, store } from './assign';
import { copy } from './copy';
import { activate } from './node';
import { modelNode } from './observe';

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
export function runConstructor({ builder, model }: Schema): Members {
  return building(model, () => Reflect.construct(builder, [], model) as Members);
}

/** A new instance with its defaults and its behaviour. */
export function construct(schema: Schema, cast: Cast | undefined): Members {
  if (!schema.needsSetup) return Reflect.construct(schema.builder, [], schema.model) as Members;
  const instance = runConstructor(schema);
  setUp(instance, schema, schema.stored, cast);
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
  if (extensions.some(hearsChanges)) activate(modelNode(instance));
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
    if (field.options.default !== undefined && initialValue(instance, field) === undefined) {
      store(instance, field, presetValue(field.options.default, instance), INITIAL);
    }
  }
  const live = fields.filter((field) => field.isLive);
  if (!live.length) return;
  const state = stateOf(instance);
  state.cast ??= cast;
  installAccessors(state, schema, live);
}

/** The value of a `default`, `empty` or `fake` option. A constant is copied, so that instances never share it. */
export function presetValue(preset: unknown, instance: object): unknown {
  return typeof preset === 'function' ? preset(instance) : cloneValue(preset);
}

/** A deep copy whose instances are built by their constructors. */
export function cloneValue<T>(value: T, copies = new Map<object, object>()): T {
  return copy(value, copies, (schema, original) => construct(schema, peekState(original)?.cast));
}
