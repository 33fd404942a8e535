import { misuse } from '../issues/errors';
import type { Params, Problem } from '../issues/issue';
import { builtInTag, isObject } from '../shared/objects';
import { codeOf, textOf } from './foreign';
import { PASS } from './rule';

/** `true`, nothing and `[]` pass. `false`, a message, an `Error` or a list of those fail. */
export type Verdict = boolean | string | Error | null | undefined | void | readonly Verdict[];

export function problemsOf(verdict: unknown, failure: Problem): readonly Problem[] {
  if (Array.isArray(verdict)) {
    // What was matched would be taken for a message, and the null of no match for a pass.
    if ('input' in verdict) misuse('a rule gave the result of a regular expression: use its test method');
    return verdict.flatMap((each) => problemsOf(each, failure));
  }
  if (typeof verdict === 'string') return [{ ...failure, message: verdict || failure.message }];
  if (verdict instanceof Error || builtInTag(verdict) === 'Error') {
    const error = verdict as Error & { context?: Params };
    const message = textOf(error.message) || failure.message;
    const params = isObject(error.context) ? error.context : failure.params;
    return [{ ...failure, code: codeOf(error, failure.code), message, params }];
  }
  // An object such as { success: false } is truthy, and must not be taken for a pass.
  if (Object(verdict) === verdict) {
    misuse(
      '~rule' in (verdict as object)
        ? 'a built-in rule must be called: write email(), not email'
        : 'a rule must give true, false, a message, an Error or a list of those, and this one gave an object',
    );
  }
  return verdict == null || verdict ? PASS : [failure];
}
