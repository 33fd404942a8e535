import type { Issue, Key, Problem } from '../issues/issue';
import { isTypeFailure, type Location } from '../issues/report';
import { Call } from '../plan/call';
import { modeFor } from '../plan/mode';
import { type Plan, planFor, type Step } from '../plan/plan';
import { type Outcome, PASS, type Rule, type Scope } from '../rules/rule';
import { mayReadInstance } from '../schema/field';
import { assertContextKnown, noteView, type Slot } from '../schema/view';
import { type Class, classOf, isPromise, remember } from '../shared/objects';
import { storedValue } from '../state/storage';
import type { Read } from '../types/type';
import { ALONE, applyRules, applySlotRules, checkStep, guard } from './instance';
import { CheckMode, checkMode } from './mode';

// A check taken apart, for a form, which runs each part again when what it read has changed. Together the parts find what
// `validateAsync` does. Paths start at the instance, and messages are the default ones.

interface Finding extends Issue {
  readonly cause: 'type' | 'rule' | 'answer';
}

/** An instance that a field holds, which has parts of its own. */
interface Nested extends Location {
  readonly instance: object;
  readonly depth: number;
  readonly parts: ModelParts;
}

/** An async rule that has been reached with a value. */
interface Inquiry {
  readonly rule: object;
  readonly value: unknown;
  /** The rule may read more of the instance than its value. */
  seesInstance(): boolean;
  /** What it throws is excused only if it has read a field with no value, since a service may also be down. */
  ask(instance: object, value: unknown, hasMetGap: () => boolean): Promise<readonly Problem[]>;
}

/** What rules need to know of the other parts. Each is asked only if it matters. */
interface Surroundings {
  /** A field, or something inside it, is not of its type. With no name, any field. */
  isMistyped(name?: string): boolean;
  hasFailed(name: string): boolean;
  /** What an async rule is known to have found. A part never calls one. */
  answerTo(inquiry: Inquiry): readonly Problem[];
}

/** The rules of one field, or one rule on the whole model. */
interface RulePart {
  /** Where it reports. */
  readonly path: readonly Key[];
  /** It may also report anywhere under that path. */
  readonly isOpen: boolean;
  check(instance: object, surroundings: Surroundings): Finding[];
}

interface FieldParts {
  readonly name: string;
  /** Checks presence and type, as far as the nested instances. A computed field has neither. */
  readonly value:
    ((instance: object, depth: number) => { findings: Finding[]; nested: Nested[] }) | undefined;
  readonly rules: RulePart | undefined;
}

interface ModelParts {
  readonly fields: readonly FieldParts[];
  readonly rules: readonly RulePart[];
}

/** What the parts of one form share. */
interface Sitting {
  readonly options: { services: unknown; limits: { issues: number } };
  readonly made: Map<Plan, ModelParts>;
  /** The rules that are not declared async, and have given a promise. */
  readonly promising: Set<Rule>;
}

class PartCall extends Call {
  readonly nested = new Map<Location, Omit<Nested, keyof Location>>();

  constructor(readonly sitting: Sitting) {
    super(sitting.options, 'await');
  }

  findings(): Finding[] {
    return this.entries.flatMap((entry): Finding[] => {
      const { problem, path, wirePath } = entry;
      if (!problem) return [];
      const cause = 'isAnswer' in problem ? 'answer' : isTypeFailure(entry) ? 'type' : 'rule';
      const { code, params = {}, message } = problem;
      return [{ code, path, wirePath, params, message, cause }];
    });
  }
}

/** It notes where an instance is, and does not enter it. */
class ShallowMode extends CheckMode {
  override modelReader(model: Class, exact: boolean): Read {
    const refuse = super.modelReader(model, exact);
    return (value, call, depth) => {
      if (!(value instanceof model)) return refuse(value, call, depth);
      // Only a part walks in this mode.
      const { nested, sitting } = call as PartCall;
      const parts = partsOfPlan(planFor(this, classOf(value)), sitting);
      if (call.enter(depth)) nested.set(call.pin(), { instance: value, depth, parts });
      return value;
    };
  }
}

/** Gives a function that takes the check of an instance apart. */
export function checkInParts(context: string | undefined, services: unknown): (root: object) => ModelParts {
  // In a family of its own, since the settings are those of a whole check.
  const mode = modeFor(ShallowMode, { source: 'held', context }, new Map());
  const sitting: Sitting = {
    options: { services, limits: { issues: Infinity } },
    made: new Map(),
    promising: new Set(),
  };
  return (root) => {
    const plan = planFor(mode, classOf(root));
    const call = new Call();
    noteView(call, plan.view);
    assertContextKnown(call);
    return partsOfPlan(plan, sitting);
  };
}

function partsOfPlan(plan: Plan, sitting: Sitting): ModelParts {
  return remember(sitting.made, plan, () => ({
    fields: plan.view.slots.map((slot) => {
      const step = plan.steps.find(({ field }) => field === slot.field);
      return {
        name: slot.field.name,
        value: step && valuePart(step, sitting),
        rules: slot.rules.length ? fieldRulesPart(slot, plan, sitting) : undefined,
      };
    }),
    rules: [
      ...restParts(plan, sitting),
      ...plan.modelRules.map((rule) => modelRulePart(rule, plan, sitting)),
    ],
  }));
}

function valuePart(step: Step, sitting: Sitting): FieldParts['value'] {
  const withoutRules = { ...step, rules: [] };
  return (instance, depth) => {
    const call = new PartCall(sitting);
    checkStep(withoutRules, instance, call, depth);
    // An option that a union has discarded has no entries left.
    const nested = call.entries.flatMap((entry) => {
      const found = call.nested.get(entry);
      return found ? { ...found, path: entry.path, wirePath: entry.wirePath } : [];
    });
    return { findings: call.findings(), nested };
  };
}

function fieldRulesPart(slot: Slot, { view }: Plan, sitting: Sitting): RulePart {
  const { field, rules } = slot;
  const { name, type } = field;
  const areShallow = rules.every(({ isShallow }) => isShallow);
  return {
    path: [name],
    isOpen: rules.some((rule) => pathOf(rule)?.length !== 0),
    check(instance, surroundings) {
      const call = new PartCall(sitting);
      const apply = (): Outcome => {
        const value = storedValue(instance, field);
        // The length of a list does not depend on what is typed into its rows.
        const isSpared = areShallow && !!type.parts && value != null && type.is(value);
        const own = { ...slot, rules: rules.map((rule) => withAnswers(rule, surroundings, sitting)) };
        const subject = { ...ALONE, instance, context: view.context };
        applySlotRules(own, value, subject, call, !isSpared && surroundings.isMistyped(name));
        return PASS;
      };
      void guard(apply, () => surroundings.isMistyped());
      call.locate(0, field, slot.paths[0]);
      return call.findings();
    },
  };
}

/** The other keys of a model with `rest` are checked as one, without the async rules of the models in them. */
function restParts({ schema: { rest }, view }: Plan, sitting: Sitting): RulePart[] {
  const check: RulePart['check'] = (instance) => {
    const call = Object.assign(new PartCall(sitting), { asyncRules: 'skip' });
    rest!.check(instance, checkMode(view.context), call, 0);
    return call.findings();
  };
  return rest ? [{ path: [], isOpen: true, check }] : [];
}

function modelRulePart(rule: Rule, plan: Plan, sitting: Sitting): RulePart {
  const path = pathOf(rule);
  return {
    path: path ?? [],
    isOpen: !path,
    check(instance, surroundings) {
      if (rule.fields?.some((name) => surroundings.hasFailed(name))) return [];
      const call = new PartCall(sitting);
      const subject = { ...ALONE, instance, context: plan.view.context, plan };
      applyRules([withAnswers(rule, surroundings, sitting)], instance, undefined, subject, call);
      return call.findings();
    },
  };
}

/** Where a rule reports, from its value on. Undefined if only running it shows that. */
function pathOf({ isShallow, isPathless, run }: Rule): readonly Key[] | undefined {
  if (isShallow || isPathless) return [];
  // A verdict that is no promise has an outcome that is none.
  return run.fast && ((run.fast.outcomeOf(false) as readonly Problem[])[0]!.path ?? []);
}

/** The rule, with what is known so far in the place of whatever is async in it. */
function withAnswers(outer: Rule, surroundings: Surroundings, { promising }: Sitting): Rule {
  function runInner(rule: Rule, value: unknown, scope: Scope): Outcome {
    if (value == null && !rule.always) return PASS;
    if (!rule.isAsync && !promising.has(rule)) {
      const outcome = rule.run(value, scope);
      if (!isPromise(outcome)) return outcome;
      outcome.catch(() => {});
      promising.add(rule);
    }
    if (scope.onAsync === 'skip') return PASS;
    const answer = surroundings.answerTo({
      rule,
      value,
      seesInstance: () => !rule.run.fast || mayReadInstance(rule.run.fast.check),
      ask: async (instance, own, hasMetGap) =>
        guard(
          () => rule.run(own, { ...scope, instance, runInner: undefined }),
          () => hasMetGap() && surroundings.isMistyped(),
        ),
    });
    return answer.map((problem) => ({ ...problem, isAnswer: true }));
  }

  return {
    ...outer,
    run: (value, scope) =>
      guard(
        () => runInner(outer, value, { ...scope, runInner }),
        () => surroundings.isMistyped(),
      ),
  };
}
