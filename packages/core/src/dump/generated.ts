import { activeGenerator } from '../codegen/active';
import type { WriteModel, WriteSteps } from '../codegen/write';
import type { View } from '../schema/view';
import { type Class, hide } from '../shared/objects';
import { place, writeExtras, writeInstance, writeSlot } from './instance';
import type { Writing } from './writing';

const WRITE_STEPS: WriteSteps<Writing> = { writerOf, writeInstance, writeSlot, writeExtras, place };

/** A named property of the class, which engines find faster than a symbol or a WeakMap's entry. */
export interface WriteShortcut {
  /** A subclass inherits the property, so it names the class that it is for. */
  '~write'?: { readonly model: Class; readonly write: WriteModel<Writing> } | undefined;
}

/** The generated writer of a view, or the interpreter where code generation is forbidden. */
export function writerOf(view: View): WriteModel<Writing> {
  if (view.write === undefined) {
    // A model that holds itself finds this while its code is being built, and it stays if there can be none.
    const interpreted: WriteModel<Writing> = (value, dump, depth) =>
      view.write === interpreted
        ? writeInstance(view, value, dump, depth)
        : writerOf(view)(value, dump, depth);
    view.write = interpreted;
    const write = (view.write = activeGenerator?.generateWrite(view, WRITE_STEPS) ?? interpreted);
    const { model } = view.schema;
    if (view.context === undefined) hide(model, '~write', { model, write });
  }
  return view.write as WriteModel<Writing>;
}
