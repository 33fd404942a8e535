import { extrasOf } from '../schema/extras';
import type { Slot } from '../schema/slot';
import { peekState, storedValue } from '../schema/state';
import { mayPass, type View } from '../schema/view';
import { member, put, type Members } from '../shared/objects';
import { Unknown } from '../types/unknown';
import { inContextOf } from '../validate/instance';
import type { Dump } from './dump';

/** Writes an instance, or a plain object that has the model's property names. */
export function writeInstance(view: View, instance: object, dump: Dump, depth: number): Members {
  const exclude = dump.nesting === 0 ? dump.options.exclude : undefined;
  if (exclude) {
    dump.excluded ??= new Set();
    for (const name of view.schema.byName.keys()) dump.excluded.add(name);
  }
  const result: Members = {};
  dump.nesting++;
  for (const slot of view.slots) {
    if (exclude?.includes(slot.field.name) || !isSent(view, slot, dump)) continue;
    const written = writeSlot(slot, instance, dump, depth);
    if (!dump.keeps(written)) continue;
    if (slot.directKey === undefined) place(result, slot.paths[0]!, written);
    else result[slot.directKey] = written;
  }
  if (peekState(instance)) writeExtras(view, instance, result, dump, depth);
  dump.nesting--;
  return result;
}

/** The input form has fields that are hidden from output. They go out only on request. */
export function isSent({ form, context }: View, { field }: Slot, dump: Dump): boolean {
  if (form === 'output') return true;
  return !field.computed && (!!dump.options.hidden || mayPass(field.options.serialize, context));
}

export function writeSlot(slot: Slot, instance: object, dump: Dump, depth: number): unknown {
  const value = storedValue(instance, slot.field);
  const { encode } = slot;
  const { name, type } = slot.field;
  if (!encode && !slot.nested) return dump.part(type, value, name, depth);
  return inContextOf(slot, dump, () => {
    if (!encode || value === undefined) return dump.part(type, value, name, depth);
    const mapped = encode(value, instance);
    // A mapping answers for what it makes, but not for a value of the wrong type that it only hands on.
    const isHandedOn = dump.options.as && mapped === value && !type.is(value);
    return dump.part(isHandedOn ? type : Unknown, mapped, name, depth);
  });
}

/** Kept keys follow the fields and never replace one. A declared type or an `include` list leaves them out. */
export function writeExtras(view: View, instance: object, result: Members, dump: Dump, depth: number): void {
  const extras = extrasOf(instance);
  if (!extras.length || view.schema.contexts.get(view.context!)?.include) return;
  if (dump.options.as && view.schema.unknownKeys !== 'keep') return;
  for (const [key, value] of Object.entries(dump.entries(Unknown, extras, depth))) {
    if (!Object.hasOwn(result, key)) put(result, key, value);
  }
}

export function place(result: Members, path: readonly string[], value: unknown): void {
  let holder = result;
  for (const key of path.slice(0, -1)) {
    if (!member(holder, key)) put(holder, key, {});
    holder = holder[key] as Members;
  }
  put(holder, path.at(-1)!, value);
}
