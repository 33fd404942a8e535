import { areEqual } from '../compare/equal';
import { construct } from '../construct/construct';
import { READ_ONLY } from '../issues/problems';
import { castAssigned } from '../load/mode';
import { beginCall, type Call, type CheckOptions } from '../plan/call';
import type { Field } from '../schema/field';
import type { FieldRecord } from '../schema/registry';
import { schemaFor } from '../schema/schema';
import { classOf } from '../shared/objects';
import { peekValue, storeInput, type StoreMode } from '../state/access';
import { keepExtra } from '../state/extras';
import { isModelInstance, modelType } from '../types/model';
import { Changes } from './changes';

type Undo = [instance: object, field: Field, old: unknown];

/**
 * Stores changes in an instance: all of them, or none if a setter or a `set` function throws on one. `own` gives
 * the value to store for each one sent.
 */
export function applyChanges(
  instance: object,
  changes: Changes,
  mode: StoreMode,
  options: CheckOptions,
  own?: (value: unknown) => unknown,
): void {
  const call = beginCall(options);
  const undos: Undo[] = [];
  try {
    storeAll(instance, changes, mode, call, undos, own);
    if (!call.release()) call.assert(modelType(classOf(instance)));
  } catch (error) {
    for (const [target, field, old] of undos.reverse())
      storeInput(target, field, old, { ...mode, hooks: false }, undefined);
    throw error;
  }
}

function storeAll(
  instance: object,
  { values, extras }: Changes,
  mode: StoreMode,
  call: Call,
  undos: Undo[],
  own?: (value: unknown) => unknown,
): void {
  const { byName } = schemaFor(classOf(instance));
  for (const [name, change] of values) {
    const field = byName.get(name);
    if (!field || field.computed) continue;
    const mark = call.count;
    const old = peekValue(instance, field);
    let value = change;
    if (change instanceof Changes) {
      value = old instanceof change.model ? old : construct(schemaFor(change.model), castAssigned);
      // A new instance has no history for its extensions to hear.
      storeAll(value as object, change, value === old ? mode : { ...mode, events: false }, call, undos, own);
    } else if (own) {
      value = own(change);
    }
    const isInPlace = change instanceof Changes && value === old;
    if (!isInPlace && storeInput(instance, field, value, mode, call)) undos.push([instance, field, old]);
    if (call.count !== mark) call.locate(mark, name, field.from[0]);
  }
  if (call.count === 0) for (const [key, value] of extras) keepExtra(instance, key, own ? own(value) : value);
}

/** Reports the places where changes would alter a field that `isLocked`. */
export function refuseLocked(
  instance: object,
  { values }: Changes,
  isLocked: (options: FieldRecord, current: unknown) => boolean,
  call: Call,
): void {
  const { byName } = schemaFor(classOf(instance));
  for (const [name, value] of values) {
    const field = byName.get(name);
    if (!field) continue;
    const mark = call.count;
    const current = peekValue(instance, field);
    if (value instanceof Changes && isModelInstance(current)) refuseLocked(current, value, isLocked, call);
    else if (isLocked(field.options, current) && !areEqual(current, value, field)) call.add(READ_ONLY);
    if (call.count !== mark) call.locate(mark, name, field.from[0]);
  }
}
