import type { Rule } from '../rules/rule';
import type { UnknownKeys } from '../schema/options';
import type { Schema } from '../schema/resolve';
import { keyOf, type Slot } from '../schema/slot';
import { viewOf, type View } from '../schema/view';
import { isNestedName, keysOfName } from '../schema/wire-names';
import { remember, type Class } from '../shared/objects';
import { withoutNull } from '../types/nullable';
import { isScalar } from '../types/scalar';
import type { Read, Type } from '../types/type';
import { Unknown } from '../types/unknown';
import type { Mode } from './mode';

/** What a walk does about one field. */
export interface Step extends Slot {
  /** The mode of its value, which is in the context that the slot sends it into. */
  readonly mode: Mode;
  readonly read: Read;
  /** Its key, if the value there goes to `read` with nothing in between. */
  readonly key: string | undefined;
  /** The path of an issue with the value at `key`. */
  readonly keyPath: readonly string[];
  /** Passes the values that `read` would give back as they are, if that is quick to tell. */
  readonly isReady: ((value: unknown) => boolean) | undefined;
}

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
  const steps = view.stored.filter(isWanted).map((slot) => createStep(slot, mode));
  const lateSlots = slots.filter((slot) => rules && slot.isLate);
  // A field outside the view is neither loaded nor checked, so a rule that names it cannot run.
  const modelRules = schema.rules.filter(
    ({ fields = [] }) =>
      rules && ids !== 'only' && fields.every((name) => slots.some(({ field }) => field.name === name)),
  );
  const policy = unknownKeys ?? schema.unknownKeys;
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
    holdsObjects: steps.some(({ field }) => !field.isTyped || !isScalar(withoutNull(field.type))),
    readsOtherKeys: policy !== 'strip' || mayBeGivenComputed || (mode.isText && steps.some(isStructured)),
  };
}

export function createStep(slot: Slot, outer: Mode): Step {
  const { field, nested, decode } = slot;
  const { ids, nestedIds, rules } = outer.settings;
  const inContext = nested ? outer.with('context', nested) : outer;
  const mode = ids === nestedIds ? inContext : inContext.with('ids', nestedIds);
  const paths = mode.isText ? withNestedPaths(slot.paths) : slot.paths;
  const base = withoutNull(field.type);
  const isUnconverted = isScalar(base) && !base.wrapped && !mode.isText && !(mode.isWire && base.fromJson);
  // Every step has every key, so that the interpreter meets one shape of object.
  return {
    field,
    paths,
    key: decode
      ? undefined
      : !mode.isWire
        ? keyOf([[field.name]])
        : paths === slot.paths
          ? slot.key
          : undefined,
    keyPath: mode.isWire ? paths[0]! : [field.name],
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
export function typeIn({ field }: Slot, mode: Mode): Type {
  return mode.source === 'stored' && !field.isTyped ? Unknown : field.type;
}

export function valueReader(slot: Slot, mode: Mode): Read {
  if (slot.nested !== false) return mode.readerOf(typeIn(slot, mode));
  if (mode.source === 'stored') return (value) => value;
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

/** Whether a query would send a step's value in parts. */
export function isStructured({ field, paths }: Step): boolean {
  return (
    paths[0]!.length > 1 || /list|set|tuple|map|record|model|object/.test(withoutNull(field.type)['~kind'])
  );
}
