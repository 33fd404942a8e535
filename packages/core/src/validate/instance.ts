import { childAt } from '../compare/contents';
import { DefinitionError, errorFromRule } from '../issues/errors';
import { type Problem, REQUIRED } from '../issues/issue';
import { type Entry, isTypeFailure } from '../issues/report';
import type { Call } from '../plan/call';
import { pathIn, type Plan, type Step, valueReader } from '../plan/plan';
import { type Outcome, PASS, passes, type Rule, runRule } from '../rules/rule';
import { schemaOfInstance } from '../schema/schema';
import { noteView, type Slot, type View } from '../schema/view';
import { isPromise, type Members } from '../shared/objects';
import { REJECTED, type Rejected } from '../state/state';
import { storedValue } from '../state/storage';
import { isModelInstance } from '../types/model';
import type { Read } from '../types/type';

// The first round of checking a model: each field by itself.

export function checkInstance(plan: Plan, instance: object, call: Call, depth: number): void {
  const token = plan.holdsObjects ? call.open(instance) : 0;
  if (token < 0) return;
  if (call.enter(depth)) {
    noteView(call, plan.view);
    const start = call.count;
    for (const step of plan.steps) checkStep(step, instance, call, depth);
    plan.schema.rest?.check(instance, plan.mode, call, depth);
    if (plan.hasLateRules) applyLateRules(plan, instance, call, start);
  }
  if (plan.holdsObjects) call.close(token);
}

export function checkStep(step: Step, instance: object, call: Call, depth: number): void {
  const { field } = step;
  const mark = call.count;
  const value = storedValue(instance, field);
  if (!step.isReady?.(value)) checkStored(step, step.read, value, call, depth);
  applyEarlyRules(step, value, call, mark);
  if (field.options.reject) {
    const rejected = (instance as Members)[REJECTED] as Rejected | undefined;
    for (const issue of rejected?.get(field.name) ?? []) call.add(issue, true);
  }
  if (call.count !== mark) call.locate(mark, field, step.paths[0]);
}

/** Checks presence and type. */
export function checkStored({ optional }: Slot, read: Read, value: unknown, call: Call, depth: number): void {
  if (value !== undefined) read(value, call, depth + 1);
  else if (!optional) call.add(REQUIRED);
}

/** Checks what the class's own code has put in a field that a load had checked. */
export function checkAgain(step: Step, value: unknown, call: Call, depth: number): void {
  const mark = call.count;
  checkStored(step, valueReader(step, step.mode.held), value, call, depth);
  concludeStep(step, value, call, mark, step.keyPath);
}

/** The end of a step. `mark` is the count before it began, and `path` is the name that the caller knows it by. */
export function concludeStep(
  step: Step,
  value: unknown,
  call: Call,
  mark: number,
  path = step.paths[0]!,
): void {
  applyEarlyRules(step, value, call, mark);
  if (call.count !== mark) call.locate(mark, step.field, path);
}

/** Runs the rules that look at nothing but the value. */
function applyEarlyRules(step: Step, value: unknown, call: Call, mark: number): void {
  if (step.isLate || (call.count === mark && passesAll(step.rules, value))) return;
  applySlotRules(step, value, ALONE, call, call.hasTypeFailure(mark));
}

function passesAll(rules: readonly Rule[], value: unknown): boolean {
  for (let index = 0; index < rules.length; index++) if (!passes(rules[index]!, value)) return false;
  return true;
}

/**
 * The second round of checking a model: the rules that may read other fields. `start` is the count before the
 * first round. A load passes its `input`, so that issues use the names that are in it.
 */
export function applyLateRules(
  plan: Plan,
  instance: object,
  call: Call,
  start: number,
  input?: object,
): void {
  if (call.failures > call.issueLimit) return;
  const { context } = plan.view;
  const isDamaged = call.hasTypeFailure(start);
  for (let index = 0; index < plan.lateSlots.length; index++) {
    const slot = plan.lateSlots[index]!;
    const { field } = slot;
    const mark = call.count;
    const isMistyped = mark !== start && hasFailed(field.name, call, start, isTypeFailure);
    try {
      applySlotRules(slot, storedValue(instance, field), { instance, context, isDamaged }, call, isMistyped);
    } catch (error) {
      // A computed field's getter may stumble over a bad field just as a rule may.
      excuse(error, isDamaged);
    }
    if (call.count !== mark) call.locate(mark, field, wirePathOf(slot, plan, input));
  }
  const rules = call.count === start ? plan.modelRules : rulesLeftAfter(plan, call, start);
  if (rules.length > 0)
    applyRules(rules, instance, undefined, { instance, context, isDamaged, plan, input }, call);
}

function hasFailed(name: string, call: Call, start: number, how: (entry: Entry) => unknown): boolean {
  return call.entries.slice(start).some((entry) => entry.path[0] === name && how(entry));
}

/** Sorts the issues of the fields, and gives the rules on the model that read none of those fields. */
function rulesLeftAfter({ view, modelRules }: Plan, call: Call, start: number): readonly Rule[] {
  sortByField(view, call.entries, start);
  return modelRules.filter(
    ({ fields }) => !fields?.some((name) => hasFailed(name, call, start, ({ problem }) => problem)),
  );
}

function wirePathOf(slot: Slot, { mode }: Plan, input: object | undefined): readonly string[] {
  return input ? pathIn(input, slot, mode) : slot.paths[0]!;
}

/** Gives wire names to a problem that points at a field. */
function respelt(problem: Problem, { plan, input }: Subject): Problem {
  const [name, ...rest] = problem.path ?? [];
  const slot = plan?.view.slots.find(({ field }) => field.name === name);
  return slot ? { ...problem, wirePath: [...wirePathOf(slot, plan!, input), ...rest] } : problem;
}

/** Puts the issues of both rounds in declaration order. */
function sortByField({ slots }: View, entries: Entry[], start: number): void {
  const rank = ({ path }: Entry): number => slots.findIndex(({ field }) => field.name === path[0]) >>> 0;
  const sorted = entries.slice(start).sort((a, b) => rank(a) - rank(b));
  sorted.forEach((entry, index) => (entries[start + index] = entry));
}

/** The surroundings of a value that rules are run on. */
interface Subject {
  readonly instance: unknown;
  readonly context: string | undefined;
  /** Other fields are bad, so a rule that reads them may well throw. Their issues say all there is to say. */
  readonly isDamaged: boolean;
  /** With these, a rule on the whole model reports a field by its wire name: the one in the input, if there is one. */
  readonly plan?: Plan;
  readonly input?: object | undefined;
}

/** What the rules that look at nothing but their value are given. */
export const ALONE: Subject = { instance: undefined, context: undefined, isDamaged: false };

export function applySlotRules(
  slot: Slot,
  value: unknown,
  subject: Subject,
  call: Call,
  isMistyped: boolean,
): void {
  const { type, name } = slot.field;
  if (slot.isRelaxed && value === undefined) return;
  // A list with a bad item still has a length, but nothing else about it can be trusted.
  if (isMistyped && (value == null || !type.parts || !type.is(value))) return;
  applyRules(
    isMistyped ? slot.rules.filter((rule) => rule.isShallow) : slot.rules,
    value,
    name,
    subject,
    call,
  );
}

export function applyRules(
  rules: readonly Rule[],
  value: unknown,
  field: string | undefined,
  subject: Subject,
  call: Call,
): void {
  const { instance, context, isDamaged } = subject;
  const { failures, issueLimit, onAsync: usual } = call;
  const { services } = call.options;
  for (let index = 0; index < rules.length; index++) {
    const rule = rules[index]!;
    if (call.halted || (rule.test && passes(rule, value))) continue;
    // There is no point in asking a database about a field's value once it is refused.
    const isMoot = usual === 'await' && field !== undefined && call.failures > failures;
    const onAsync = isMoot ? 'skip' : usual;
    let outcome: Outcome;
    try {
      outcome = runRule(rule, value, { instance, field, services, context, onAsync, issueLimit });
    } catch (error) {
      outcome = excuse(error, isDamaged);
    }
    if (outcome !== PASS) report(outcome, value, subject, call);
  }
}

function report(outcome: Outcome, value: unknown, subject: Subject, call: Call): void {
  const place = (problems: readonly Problem[]): Problem[] =>
    problems.map((each) => labelled(respelt(each, subject), value));
  if (isPromise(outcome)) call.addLater(outcome.then(place, (error) => excuse(error, subject.isDamaged)));
  else for (const problem of place(outcome)) call.add(problem, true);
}

/** A rule's problem may point at a field inside the value. */
function labelled(problem: Problem, value: unknown): Problem {
  for (const key of problem.path ?? []) {
    if (isModelInstance(value))
      problem = { ...problem, label: schemaOfInstance(value).byName.get(key as string)?.label ?? '' };
    value = childAt(value, key);
  }
  return problem;
}

/** Lets a rule pass that has thrown, if it is excused. */
function excuse(error: unknown, isExcused: boolean): readonly Problem[] {
  if (error instanceof DefinitionError || !isExcused) throw errorFromRule(error);
  return PASS;
}

/** Runs a rule, and lets it pass if it throws while `isExcused`. */
export function guard(run: () => Outcome, isExcused: () => boolean): Outcome {
  const recover = (error: unknown): readonly Problem[] => excuse(error, isExcused());
  try {
    const outcome = run();
    return isPromise(outcome) ? outcome.catch(recover) : outcome;
  } catch (error) {
    return recover(error);
  }
}
