import { DefinitionError, errorFromRule } from '../issues/errors';
import type { Problem } from '../issues/issue';
import type { Call } from '../plan/call';
import { type Outcome, PASS, passes, type Rule, runRule, then } from '../rules/rule';
import type { Slot } from '../schema/slot';
import { isPromise } from '../shared/objects';

/** The surroundings of a value that rules are run on. */
export interface Subject {
  readonly instance: unknown;
  readonly context: string | undefined;
  /** Other fields are bad, so a rule that reads them may well throw. Their issues say all there is to say. */
  readonly isDamaged: boolean;
  /** Gives wire names to a problem that points at a field. */
  readonly respell?: (problem: Problem) => Problem;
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
  { instance, context, isDamaged, respell }: Subject,
  call: Call,
): void {
  const { failures, issueLimit } = call;
  const { services } = call.options;
  for (const rule of rules) {
    if (call.halted || (rule.test && passes(rule, value))) continue;
    // There is no point in asking a database about a field's value once it is refused.
    const isMoot = call.onAsync === 'await' && field !== undefined && call.failures > failures;
    const onAsync = isMoot ? 'skip' : call.onAsync;
    const run = (): Outcome =>
      runRule(rule, value, { instance, field, services, context, onAsync, issueLimit });
    let outcome = guard(run, () => isDamaged);
    if (respell) outcome = then(outcome, (problems) => problems.map(respell));
    if (isPromise(outcome)) call.addLater(outcome);
    else for (const problem of outcome) call.add(problem, true);
  }
}

/** Runs a rule, and lets it pass if it throws while `isExcused`. */
export function guard(run: () => Outcome, isExcused: () => boolean): Outcome {
  const recover = (error: unknown): readonly Problem[] => {
    if (error instanceof DefinitionError || !isExcused()) throw errorFromRule(error);
    return PASS;
  };
  try {
    const outcome = run();
    return isPromise(outcome) ? outcome.catch(recover) : outcome;
  } catch (error) {
    return recover(error);
  }
}
