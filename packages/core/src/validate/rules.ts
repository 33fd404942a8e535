import { DefinitionError, ValidationError } from '../issues/errors';
import type { Problem } from '../issues/issue';
import { PASS, passes, runRule, then, type Outcome, type Rule } from '../rules/rule';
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

export function applyRules(rules: readonly Rule[], value: unknown, subject: Subject, check: Check): void {
  const { instance, field, isDamaged, respell } = subject;
  const { failures, context, isAsync, issueLimit } = check;
  const { services, skipAsync } = check.options;
  for (const rule of rules) {
    if (check.halted || (rule.test && passes(rule, value))) continue;
    // There is no point in asking a database about a field's value once it is refused.
    const isMoot = isAsync && field !== undefined && check.failures > failures;
    const onAsync = skipAsync || isMoot ? 'skip' : isAsync ? 'await' : 'refuse';
    const run = (): Outcome =>
      runRule(rule, value, { instance, field, services, context, onAsync, issueLimit });
    let outcome = guard(run, () => isDamaged);
    if (respell) outcome = then(outcome, (problems) => problems.map(respell));
    if (isPromise(outcome)) check.addLater(outcome);
    else for (const problem of outcome) check.add(problem, true);
  }
}

/** Runs a rule, and lets it pass if it throws while `isExcused`. */
export function guard(run: () => Outcome, isExcused: () => boolean): Outcome {
  const recover = (error: unknown): readonly Problem[] => {
    if (error instanceof DefinitionError) throw error;
    if (isExcused()) return PASS;
    // Let through, it would pass for the verdict on the caller's input, and show issues of some other data.
    if (error instanceof ValidationError) {
      throw new DefinitionError('A rule threw a ValidationError; it should return its verdict', {
        cause: error,
      });
    }
    throw error;
  };
  try {
    const outcome = run();
    return isPromise(outcome) ? outcome.catch(recover) : outcome;
  } catch (error) {
    return recover(error);
  }
}
