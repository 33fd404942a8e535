import { fillCopy } from '../compare/fill';
import { beginCall, type Call, type CheckOptions } from '../plan/call';
import type { Field } from '../schema/field';
import { schemaFor } from '../schema/schema';
import { classOf } from '../shared/objects';
import { peekValue, store, storeInput, type StoreMode } from '../state/access';
import { keepExtra } from '../state/extras';
import { isSame } from '../state/watched';
import { modelType } from '../types/model';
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
    for (const [target, field, old] of undos.reverse()) {
      if (!isSame(peekValue(target, field), old))
        storeInput(target, field, old, { ...mode, hooks: false }, undefined);
    }
    throw error;
  }
}

export function storeAll(
  instance: object,
  { values, extras, converted }: Changes,
  mode: StoreMode,
  call: Call,
  undos: Undo[],
  own?: (value: unknown) => unknown,
): void {
  const { byName } = schemaFor(classOf(instance));
  // A getter and a setter may be a view of other fields, so those that were sent win.
  let sent: [Field, unknown][] | undefined;
  for (const [name, change] of values) {
    const field = byName.get(name);
    if (!field || field.computed) continue;
    const mark = call.count;
    const old = peekValue(instance, field);
    // `resolveChanges` has left changes only where there is an instance to take them.
    if (change instanceof Changes) storeAll(old as object, change, mode, call, undos, own);
    else {
      if (field.hasOwnAccessors)
        sent ??= undos.flatMap(([target, other]) =>
          target === instance ? [[other, peekValue(target, other)]] : [],
        );
      undos.push([instance, field, old]);
      const value = own ? own(change) : change;
      if (!converted?.has(name)) storeInput(instance, field, value, mode, call);
      else fillCopy(instance, field, value, { ...mode, hooks: false });
    }
    if (call.count !== mark) call.locate(mark, name, field.from[0]);
  }
  for (const [field, value] of sent ?? [])
    if (!isSame(peekValue(instance, field), value)) store(instance, field, value, { ...mode, hooks: false });
  if (!call.cannotKeep) for (const [key, value] of extras) keepExtra(instance, key, own ? own(value) : value);
}
