import { areEqual } from '../compare/equal';
import { cloneValue } from '../construct/construct';
import { NO_OPTIONS } from '../issues/call-options';
import { misuse } from '../issues/errors';
import { decode } from '../load/input';
import { lenientCall } from '../load/lenient-call';
import { jsonMode } from '../load/mode';
import type { Mode } from '../plan/mode';
import type { Slot } from '../schema/slot';
import { mayCross, type View } from '../schema/view';
import { member, type Members, put } from '../shared/objects';
import { extrasOf, peekState } from '../state/state';
import { storedValue } from '../state/storage';
import { Unknown } from '../types/unknown';
import type { Writing } from './writing';

/** Writes an instance, or a plain object that has the model's property names. */
export function writeInstance(view: View, instance: object, outer: Writing, depth: number): Members {
  const { exclude } = outer.options;
  if (exclude)
    for (const name of view.schema.byName.keys()) (outer.progress.fieldNames ??= new Set()).add(name);
  // `exclude` is for the outermost models alone.
  const dump = exclude ? outer.with({ exclude: undefined }) : outer;
  const result: Members = {};
  for (const slot of view.slots) {
    if (exclude?.includes(slot.field.name) || !isSent(view, slot, dump)) continue;
    const written = writeSlot(slot, instance, dump, depth);
    if (!dump.keeps(written)) continue;
    if (slot.key === undefined) place(result, slot.paths[0]!, written);
    else result[slot.key] = written;
  }
  const { version } = view.schema;
  if (version) put(result, version.key, version.current);
  if (peekState(instance)) writeExtras(view, instance, result, dump, depth);
  return result;
}

/** The input form has fields that are hidden from output. They go out only on request. */
export function isSent({ form, context }: View, { field }: Slot, dump: Writing): boolean {
  if (form === 'output') return true;
  return (
    !field.computed && (dump.isExact || !!dump.options.hidden || mayCross(field.options.serialize, context))
  );
}

export function writeSlot(slot: Slot, instance: object, outer: Writing, depth: number): unknown {
  const value = storedValue(instance, slot.field);
  const written = writeValue(slot, value, instance, outer, depth);
  if (slot.decode && outer.options.io === 'input' && value != null && slot.field.type.is(value))
    assertInverse(slot, written, instance, outer, depth);
  return written;
}

/** Input goes through the field's mapping, which has to give the value back. */
function assertInverse(slot: Slot, written: unknown, instance: object, dump: Writing, depth: number): void {
  const { name, type } = slot.field;
  const call = lenientCall(NO_OPTIONS);
  const mode = rereading('input')
    .with('context', slot.nested || dump.options.context)
    .with('instances', 'keep')
    .with('prefersRuntime', true);
  const back = mode.readerOf(type)(decode(slot, cloneValue(written), instance, call), call, 0);
  const unmapped = (value: unknown): unknown =>
    writeValue({ ...slot, encode: undefined }, value, instance, dump, depth);
  if (!areEqual(unmapped(back), unmapped(storedValue(instance, slot.field))))
    misuse(
      `The mapping of ${name} would not read back what is written as input: give it an inverse with to(), or use io: 'stored'`,
    );
}

/** The mode that reads what was just written, to see what it gives. */
export function rereading(io: 'input' | 'stored'): Mode {
  return jsonMode().with('io', io).with('lenient', true).with('rules', false).with('hooks', false);
}

function writeValue(slot: Slot, value: unknown, instance: object, outer: Writing, depth: number): unknown {
  const { encode } = slot;
  const { name, type } = slot.field;
  const dump = slot.nested ? outer.with({ context: slot.nested }) : outer;
  if (!encode || value === undefined) return dump.part(type, value, name, depth);
  const mapped = encode(value, instance);
  // A mapping answers for what it makes, but not for a value of the wrong type that it only hands on.
  const isHandedOn = dump.options.as && mapped === value && !type.is(value);
  return dump.part(isHandedOn ? type : Unknown, mapped, name, depth);
}

/** Kept keys follow the fields and never replace one. A declared type or an `include` list leaves them out. */
export function writeExtras(
  view: View,
  instance: object,
  result: Members,
  dump: Writing,
  depth: number,
): void {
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
