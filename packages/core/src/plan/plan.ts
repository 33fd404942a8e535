import type { Rule } from '../rules/rule';
import type { UnknownKeys } from '../schema/options';
import type { Schema } from '../schema/resolve';
import type { Slot } from '../schema/slot';
import { type View, viewOf } from '../schema/view';
import { type Class, remember } from '../shared/objects';
import { withoutNull } from '../types/nullable';
import { isScalar } from '../types/scalar';
import type { Mode } from './mode';
import { createStep, isStructured, type Step } from './step';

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
  const steps = view.stored.filter(isWanted).map((slot) => createStep(slot, mode, view.stored));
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
