import { construct, factoryOf, presetValue } from '../instance/construct';
import { misuse } from '../issues/errors';
import { castAssigned } from '../load/mode';
import type { Field } from '../schema/field';
import { isFixed } from '../schema/registry';
import { schemaFor, schemaOfInstance } from '../schema/schema';
import type { Class } from '../shared/objects';
import { EDIT, INITIAL, RESTORE, peekValue, reachesOthers, store } from '../state/storage';
import { isModelType, type ModelType } from '../types/model';
import { atomically, takeNotes } from './revert';

/** An instance with each field's `fake` value, or else its default. Required nested models are faked too. */
export function fake<T extends object>(model: Class<T>): T {
  return fakeWithin(model, []) as T;
}

function fakeWithin(model: Class, outer: readonly Class[]): object {
  const { subtypes } = schemaFor(model);
  const schema = schemaFor(subtypes ? (subtypes.parts[0] as ModelType).model : model);
  const instance = construct(schema, castAssigned);
  for (const field of schema.stored) {
    const value = fakeValue(field, instance, [...outer, model], peekValue(instance, field));
    if (value !== undefined) store(instance, field, value, INITIAL);
  }
  return factoryOf(schema)?.build(schema, instance) ?? instance;
}

/** Undefined if the field's default is to stay. */
function fakeValue(field: Field, instance: object, outer: readonly Class[], initial: unknown): unknown {
  const { options, type, optional } = field;
  if (options.fake !== undefined) return presetValue(options.fake, instance, field, castAssigned);
  const needsModel = isModelType(type) && !optional && initial === undefined && !outer.includes(type.model);
  return needsModel ? fakeWithin(type.model, outer) : undefined;
}

/** Gives every field its default, `empty` or `fake` value, in one event. Read-only fields stay as they are. */
export function reset<T extends object>(instance: T, to: 'default' | 'empty' | 'fake' = 'default'): T {
  if (!/^(default|empty|fake)$/.test(to)) misuse(`reset takes 'default', 'empty' or 'fake'`);
  const schema = schemaOfInstance(instance);
  if (schema.hasConstruct) misuse(`${schema.name} has construct, so it cannot be reset: make a new one`);
  const fresh = construct(schema, castAssigned);
  const notes = takeNotes([instance], schema.stored.some(reachesOthers));
  // One by one, because a preset may read the fields before its own.
  atomically(instance, notes, () => {
    for (const field of schema.stored) {
      if (isFixed(field.options)) continue;
      const initial = peekValue(fresh, field);
      const preset =
        to === 'fake'
          ? fakeValue(field, instance, [schema.model], initial)
          : presetValue(to === 'empty' ? field.options.empty : undefined, instance, field, castAssigned);
      const nothing = field.nullable && field.isTyped ? null : undefined;
      if (preset !== undefined) store(instance, field, preset, EDIT);
      // A default has been through the `set` function already.
      else store(instance, field, to === 'empty' ? nothing : initial, RESTORE);
    }
  });
  return instance;
}
