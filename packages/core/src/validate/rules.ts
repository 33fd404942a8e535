import { DefinitionError } from '../issues/errors';
import type { Problem } from '../issues/issue';
import { PASS, passes, runRule, then, type Outcome, type Rule, type Scope } from '../rules/rule';
import { isPromise } from '../shared/objects';
import type { Check } from './check';

/** Whose value a rule is run on. */
export interface Subject {
  readonly instance: unknown;
  readonly field: string | undefined;
  /** Other fields are bad, so a rule that reads them may well throw. Their issues say all there is to say. */
  readonly isDamaged: boolean;
  /** Gives wire names to a problem that points at a field. */
  readonly respell?: (problem: Problem) => Problem;
}

function scopeOf({ instance, field }: Subject, check: Check): Scope {
  const { services, skipAsync } = check.options;
  const onAsync = skipAsync ? 'skip' : check.isAsync ? 'await' : 'refuse';
  return { instance, field, services, context: check.context, onAsync };
}

export function applyRules(rules: readonly Rule[], value: unknown, subject: Subject, check: Check): void {
  const { failures } = check;
  const { isDamaged, respell } = subject;
  for (const rule of rules) {
    if (rule.test && passes(rule, value)) continue;
    // There is no point in asking a database about a value that is already refused.
    if (check.halted || (rule.isAsync && check.isAsync && check.failures > failures)) continue;
    const run = (): Outcome => runRule(rule, value, scopeOf(subject, check));
    let outcome = isDamaged ? guard(run, () => true) : run();
    if (respell) outcome = then(outcome, (problems) => problems.map(respell));
    if (isPromise(outcome)) check.addLater(outcome);
    else for (const problem of outcome) check.add(problem, true);
  }
}

/** Runs a rule, and lets it pass if it throws while `isExcused`. */
export function guard(run: () => Outcome, isExcused: () => boolean): Outcome {
  const recover = (error: unknown): readonly Problem[] => {
    if (error instanceof DefinitionError || !isExcused()) throw error;
    return PASS;
  };
  try {
    const outcome = run();
    return isPromise(outcome) ? outcome.catch(recover) : outcome;
  } catch (error) {
    return recover(error);
  }
}
