import { REQUIRED } from '../issues/problems';
import type { Call } from '../plan/call';
import type { Plan } from '../plan/plan';
import { type Step, valueReader } from '../plan/step';
import { passes, type Rule } from '../rules/rule';
import type { Slot } from '../schema/slot';
import { noteView } from '../schema/view';
import type { Members } from '../shared/objects';
import { REJECTED, type Rejected } from '../state/state';
import { storedValue } from '../state/storage';
import type { Read } from '../types/type';
import { applyLateRules } from './late-rules';
import { ALONE, applySlotRules } from './rules';

// The first round of checking a model: each field by itself.

export function checkInstance(plan: Plan, instance: object, call: Call, depth: number): void {
  const token = plan.holdsObjects ? call.open(instance) : 0;
  if (token < 0) return;
  if (call.enter(depth)) {
    noteView(call, plan.view);
    const start = call.count;
    for (const step of plan.steps) checkStep(step, instance, call, depth);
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
  if (call.count !== mark) call.locate(mark, field.name, step.paths[0]);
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
  if (call.count !== mark) call.locate(mark, step.field.name, path);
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
