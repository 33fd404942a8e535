import { areEqual } from '../compare/equal';
import { cloneValue } from '../instance/construct';
import { misuse } from '../issues/errors';
import type { Key } from '../issues/issue';
import { decode } from '../load/instance';
import { AS_GIVEN, lenientCall } from '../load/lenient';
import { jsonMode } from '../load/mode';
import type { Mode } from '../plan/mode';
import { mayCross, type ContextCheck, type Slot, type View } from '../schema/view';
import type { Limits } from '../settings';
import { member, put, type Loose, type Members } from '../shared/objects';
import { extrasOf, peekState } from '../state/state';
import { storedValue } from '../state/storage';
import type { TypeSpec } from '../types/spec';
import type { Io, Writer } from '../types/type';
import { Unknown } from '../types/unknown';
import type { ContextIn, InContext, IsFollowed } from '../typing/contexts';
import type { IsStrict } from '../typing/keys';
import type { NamesCheck } from '../typing/paths';
import type { Wire } from '../typing/wire';

export interface SerializeOptions {
  /** A context that a model in the value declares. A list writes the fields that any of its contexts shows. */
  context?: string | readonly string[] | undefined;
  /** Leave out null and `''`, as well as undefined. */
  omitEmpty?: boolean | undefined;
  /** Fields of the outermost models to leave out. */
  exclude?: readonly string[] | undefined;
  /** Write only what this type declares, even for a subclass or a plain object. */
  as?: TypeSpec | undefined;
  /**
   * `input` writes what `parse` reads, such as a request body, in place of the usual output. `stored` writes every
   * stored field as it is, for a database.
   */
  io?: Io | 'stored' | undefined;
  /** With `io: 'input'`, also write the fields that are never sent out, such as a password. */
  hidden?: boolean | undefined;
  /** Gives what to write for an object that no declared type describes, such as one in an `Unknown` field. */
  replace?: ((value: object) => unknown) | undefined;
  limits?: Limits | undefined;
}

/** The options of one walk over a value. A list of contexts takes a walk for each. */
export interface WalkOptions extends SerializeOptions {
  context?: string | undefined;
}

/** The options for a `T`. The strict checks hold `exclude` to its fields, and `context` to its contexts. */
export type OptionsFor<T, Name extends string, Given> = IsStrict extends true
  ? InContext<
      Omit<SerializeOptions, 'exclude'> & {
        exclude?: (readonly Name[] & NoInfer<NamesCheck<T, Name>>) | undefined;
      },
      T,
      Given
    >
  : SerializeOptions;

/** What `serialize` gives with no options. */
export type Written<T> = IsStrict extends true
  ? T extends unknown
    ? unknown extends T
      ? Loose
      : Wire<T>
    : never
  : Loose;

/** What it gives with options. The types follow a context, and no other option that changes the shape. */
export type WrittenWith<T, Given> = IsStrict extends true ? WrittenIn<T, Given> : Loose;

export type WrittenIn<T, Given> =
  true extends IsFollowed<T, Given> ? Wire<T, undefined, ContextIn<Given>> : Loose;

/** What changes during one write. Its parts in other contexts share this. */
export interface Progress extends ContextCheck {
  deepest: number;
  /** The names that `exclude` may list. Undefined until a model is met. */
  fieldNames?: Set<string>;
  /** Where the write is. Only a write that is done again, to find the place of a fault, keeps track of that. */
  readonly trail?: { path: Key[]; holders: unknown[] };
}

/** One write, as the steps for a model need it. */
export interface Writing extends Writer {
  readonly options: WalkOptions;
  readonly progress: Progress;
  keeps(written: unknown): boolean;
  /** The same write with other options, for a part of the value. */
  with(options: WalkOptions): Writing;
}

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
  if (view.schema.rest ?? peekState(instance)) writeExtras(view, instance, result, dump, depth);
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
  const call = lenientCall(AS_GIVEN);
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
export function rereading(io: 'input' | 'output' | 'stored'): Mode {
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
  const extras = view.schema.rest?.entriesOf(instance, view.schema.takenKeys) ?? extrasOf(instance);
  if (!extras.length || view.schema.contexts.get(view.context!)?.include) return;
  if (dump.options.as && view.schema.unknownKeys !== 'keep') return;
  for (const [key, value] of Object.entries(dump.entries(view.schema.rest?.type ?? Unknown, extras, depth))) {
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
