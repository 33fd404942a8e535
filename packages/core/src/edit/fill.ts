import { cloneValue, construct, factoryOf, presetValue } from '../instance/construct';
import { assertOptions, misuse } from '../issues/errors';
import { castAssigned } from '../load/mode';
import type { Field } from '../schema/field';
import { isFixed } from '../schema/registry';
import { schemaFor, schemaOfInstance } from '../schema/schema';
import { type Class, toRaw } from '../shared/objects';
import { extrasOf } from '../state/state';
import { EDIT, INITIAL, peekValue, reachesOthers, RESTORE, store } from '../state/storage';
import { isModelType, type ModelType } from '../types/model';
import { apply, atomically, POLICIES } from './apply';
import { FAITHFUL, keeping, takeNotes } from './writes';

export interface CloneOptions<Target> {
  /** An instance to copy the fields into, in place of a new one. Only the fields that both have are copied. */
  target?: Target | undefined;
  /** Accepted for code written for @ofzza/entt. Validity is computed when asked for, so it changes nothing. */
  validate?: boolean | undefined;
}

/** A deep copy, hidden fields included. Watchers, local state and the last commit stay behind. */
export function clone<T, Target extends object = never>(
  value: T,
  options?: CloneOptions<Target>,
): [Target] extends [never] ? T : NoInfer<Target>;
export function clone(value: unknown, options: CloneOptions<object> = {}): unknown {
  // As a callback of `map`, it gets an index.
  if (typeof options !== 'number') assertOptions(options, /^(target|validate)$/);
  const { target } = options;
  if (!target) return cloneValue(value, undefined, FAITHFUL);
  const source = value as object;
  const { byName } = schemaOfInstance(source);
  const fields = schemaOfInstance(target).stored.filter(({ name }) => byName.has(name));
  if (!fields.length && byName.size) misuse('the target of clone shares no field with the source');
  // A reference back to the source becomes one to the target.
  const copies = new Map([[toRaw(source), toRaw(target)]]);
  const writes = fields.flatMap((place) => {
    const own = byName.get(place.name)!;
    const value = cloneValue(peekValue(source, own), copies, FAITHFUL, own);
    return value === undefined && peekValue(target, place) === undefined ? [] : { target, place, value };
  });
  const kept = extrasOf(source).filter(([key]) => !schemaOfInstance(target).takenKeys.has(key));
  apply(target, [...writes, ...keeping(target, cloneValue(kept, copies))], POLICIES.restoring);
  return target;
}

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
  if (schema.factory) misuse(`${schema.name} has construct, so it cannot be reset: make a new one`);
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
