import type { Rule } from '../rules/rule';
import { isNestedName, keysOfName } from '../schema/field';
import type { UnknownKeys } from '../schema/options';
import { type Schema, schemaOfInstance } from '../schema/schema';
import { keyOf, mayCross, type Slot, type View, viewOf } from '../schema/view';
import { type Class, dig, isPlain, member, remember, toList } from '../shared/objects';
import { extraOf } from '../state/state';
import { storedValue } from '../state/storage';
import { isModelInstance } from '../types/model';
import { withoutNull } from '../types/nullable';
import { isScalar } from '../types/scalar';
import { partsOf } from '../types/spec';
import { isBlank, isKind, type Read, type Type } from '../types/type';
import { Unknown } from '../types/unknown';
import type { Mode } from './mode';

/** A model in one mode, resolved once. The interpreter runs it, and the generator turns it into code. */
export interface Plan {
  readonly schema: Schema;
  readonly view: View;
  readonly mode: Mode;
  /** The first round: each stored field by itself, in load order. */
  readonly steps: readonly Step[];
  /** The second round: the fields whose rules may read other fields, and then the rules on the whole model. */
  readonly lateSlots: readonly Slot[];
  readonly modelRules: readonly Rule[];
  readonly hasLateRules: boolean;
  readonly unknownKeys: UnknownKeys;
  /** A field may hold a model or a collection, so a cycle may lead through the instance. */
  readonly holdsObjects: boolean;
  /** A load may have something to say about the keys that no step reads. */
  readonly readsOtherKeys: boolean;
  /** The usual keys of an input. One that has no others needs no closer look. */
  readonly keys: ReadonlySet<string>;
}

export function planFor(mode: Mode, model: Class): Plan {
  return (mode.plans.get(model) ?? remember(mode.plans, model, () => createPlan(mode, model))) as Plan;
}

function createPlan(mode: Mode, model: Class): Plan {
  const { context, ids, rules, unknownKeys } = mode.settings;
  const view = viewOf(model, mode.form, context);
  const { schema } = view;
  const isWanted = ({ field }: Slot): boolean => !ids || (ids === 'only') === !!field.options.id;
  const slots = view.slots.filter(isWanted);
  const steps = view.stored.filter(isWanted).map((slot) => createStep(slot, mode, view.stored));
  const lateSlots = slots.filter((slot) => rules && slot.isLate);
  // A field outside the view is neither loaded nor checked, so a rule that names it cannot run.
  const modelRules = schema.rules.filter(
    ({ fields = [] }) =>
      rules && ids !== 'only' && fields.every((name) => slots.some(({ field }) => field.name === name)),
  );
  // With `rest`, no key is unknown.
  const policy = (!schema.rest && unknownKeys) || schema.unknownKeys;
  const mayBeGivenComputed = !mode.isWire && rules && slots.length > steps.length;
  return {
    schema,
    view,
    mode,
    steps,
    lateSlots,
    modelRules,
    hasLateRules: lateSlots.length + modelRules.length > 0,
    unknownKeys: policy,
    holdsObjects:
      !!schema.rest || steps.some(({ field }) => !field.isTyped || !isScalar(withoutNull(field.type))),
    readsOtherKeys: policy !== 'strip' || mayBeGivenComputed || (mode.isText && steps.some(isStructured)),
    keys: new Set(steps.map(({ keyPath }) => keyPath[0]!)),
  };
}

/** What a walk does about one field. */
export interface Step extends Slot {
  /** The mode of its value, which is in the context that the slot sends it into. */
  readonly mode: Mode;
  readonly read: Read;
  /** Its key, if the value there goes to `read` with nothing in between. */
  readonly key: string | undefined;
  /** A query has other fields nested under its name, as `Price[EUR]` is under `Price`. */
  readonly sharesName: boolean;
  /** The path of an issue with the value at `key`. */
  readonly keyPath: readonly string[];
  /** Passes the values that `read` would give back as they are, if that is quick to tell. */
  readonly isReady: ((value: unknown) => boolean) | undefined;
}

function createStep(slot: Slot, outer: Mode, siblings: readonly Slot[]): Step {
  const { field, nested, decode } = slot;
  const { ids, nestedIds, rules } = outer.settings;
  const inContext = nested ? outer.with('context', nested) : outer;
  const mode = ids === nestedIds ? inContext : inContext.with('ids', nestedIds);
  const paths = mode.isText ? withNestedPaths(slot.paths) : slot.paths;
  const ownPaths = mode.isWire ? paths : [[field.name]];
  const key = ownPaths === slot.paths ? slot.key : keyOf(ownPaths);
  const base = withoutNull(field.type);
  const isUnconverted = isScalar(base) && !base.wrapped && !mode.isText && !(mode.isWire && base.fromJson);
  const sharesName = mode.isText && !decode && hasNamesUnder(slot, siblings);
  // Every step has every key, so that the interpreter meets one shape of object.
  return {
    field,
    type: slot.type,
    paths,
    key: decode || sharesName ? undefined : key,
    sharesName,
    keyPath: ownPaths[0]!,
    decode,
    encode: slot.encode,
    optional: slot.optional,
    rules: rules ? slot.rules : [],
    isRelaxed: slot.isRelaxed,
    isLate: slot.isLate,
    nested,
    mode,
    read: valueReader(slot, mode),
    isReady: isUnconverted ? base.is : undefined,
  };
}

/** The type that a slot's value is read as. A field with only a type to cast to is not checked against it. */
export function typeIn({ field, type }: Slot, mode: Mode): Type {
  return mode.source === 'held' && !field.isTyped ? Unknown : type;
}

export function valueReader(slot: Slot, mode: Mode): Read {
  if (slot.nested !== false) return mode.readerOf(typeIn(slot, mode));
  if (mode.source === 'held') return (value) => value;
  // The context leaves the value unchecked, but it still has to be converted.
  const read = mode.with('rules', false).readerOf(slot.field.type);
  return (value, call, depth) => {
    const attempt = call.attempt(() => read(value, call, depth), true);
    return attempt.overflowed || attempt.cannotKeep ? call.adopt(attempt) : attempt.value;
  };
}

/** A query nests at brackets, so the wire name `page[size]` is also looked for at that path. */
function withNestedPaths(paths: Slot['paths']): Slot['paths'] {
  const nested = paths
    .filter((path) => path.some(isNestedName))
    .map((path) => path.flatMap((name) => keysOfName(name).filter(Boolean)));
  return nested.length ? [...paths, ...nested] : paths;
}

/** A field that takes objects reads what is nested under its name itself. */
function hasNamesUnder({ field, paths }: Slot, siblings: readonly Slot[]): boolean {
  const spell = (path: readonly string[]): string => path.flatMap((name) => keysOfName(name)).join('[');
  const names = siblings.flatMap((other) => other.paths.map(spell));
  const takesObjects = partsOf(field.type).some((part) =>
    isKind(part, 'map', 'record', 'model', 'object', 'unknown'),
  );
  return !takesObjects && paths.some((path) => names.some((name) => name.startsWith(`${spell(path)}[`)));
}

/** Whether a query would send a step's value in parts. */
export function isStructured({ field, paths }: Step): boolean {
  return (
    paths[0]!.length > 1 ||
    isKind(withoutNull(field.type), 'list', 'set', 'tuple', 'map', 'record', 'model', 'object')
  );
}

// Wire data goes by wire names. Runtime values, and an instance of any model, go by property names.

export function goesByWireNames(input: object, mode: Mode): boolean {
  return mode.isWire && !isModelInstance(input);
}

/** Where an input has a slot's value, or where it should have had it. */
export function pathIn(input: object, { field, paths }: Slot, mode: Mode): readonly string[] {
  if (!goesByWireNames(input, mode)) return [field.name];
  return (paths.length > 1 && paths.find((path) => valueAt(input, path, mode) !== undefined)) || paths[0]!;
}

/** What an input has at a path, for a step. */
export function valueAt(input: object, path: readonly string[], mode: Mode, step?: Step): unknown {
  if (isModelInstance(input)) {
    const field = schemaOfInstance(input).byName.get(path[0]!);
    if (field) return storedValue(input, field);
    // A kept key is a client's word, which a field that is closed to input does not take.
    if (
      extraOf(input, path[0]!) !== undefined &&
      !mayCross(step?.field.options.deserialize, mode.settings.context)
    )
      return undefined;
  }
  if (!mode.isText) return dig(input, path);
  const found = path.reduce(textAt, input);
  // What a query has nested under a shared name is meant for other fields.
  const value = step?.sharesName ? oneOrAll(toList(found).filter((part) => !hasOnlyNames(part))) : found;
  return isBlank(value) && (mode.hasBlanks || !step?.field.type.is(value)) ? undefined : value;
}

/** `a=1&a[b]=2` is a list of a text and an object, and `a[b]` is found in that too. */
function textAt(holder: unknown, key: string): unknown {
  const isMixed = Array.isArray(holder) && !(key in holder) && !holder.every(isPlain);
  return isMixed ? oneOrAll(holder.flatMap((part) => member(part, key) ?? [])) : member(holder, key);
}

/** An object with a numbered key may be a list. */
function hasOnlyNames(part: unknown): boolean {
  return isPlain(part) && Object.keys(part).every((key) => isNaN(+key));
}

function oneOrAll(values: readonly unknown[]): unknown {
  return values.length > 1 ? values : values[0];
}
