import { misuse } from '../issues/errors';
import type { Problem } from '../issues/issue';
import { isAsyncFunction, type Loose } from '../shared/objects';
import { INVALID } from './foreign';
import { runnerOf } from './libraries';
import { type Outcome, type Rule, type RuleContext, type Run, then } from './rule';
import { problemsOf, type Verdict } from './verdict';

export type RuleFunction<Value = Loose> = (
  value: Value,
  instance: Loose,
  context: RuleContext,
) => Verdict | Promise<Verdict>;

/** A built-in rule, a function, or a schema from Joi, Yup or any Standard Schema library. */
export type RuleSpec =
  Rule | RuleFunction | { readonly '~standard': object } | { validate(...args: never[]): unknown };

export function functionRule(check: RuleFunction, failure: Problem = INVALID): Rule {
  const outcomeOf = (verdict: unknown): Outcome => then(verdict, (settled) => problemsOf(settled, failure));
  const run: Run = (value, { instance, field, services, context }) =>
    outcomeOf(check(value, instance, { field, services, context }));
  return {
    '~rule': true,
    isAsync: isAsyncFunction(check),
    run: Object.assign(run, { fast: { check, outcomeOf } }),
  };
}

/**
 * The rule for a spec. `always` makes a function or a schema run on null and undefined too.
 * `abortEarly` stops Joi and Yup at their first failure.
 */
export function toRule(spec: unknown, always = false, abortEarly?: boolean): Rule {
  if ((spec as Partial<Rule> | undefined)?.['~rule']) return spec as Rule;
  const run = runnerOf(spec, abortEarly);
  if (run) return { '~rule': true, run, always };
  // `String` would be called like any function, and the value taken for a message. Only constructors are like this.
  if (typeof spec !== 'function' || Object.getOwnPropertyDescriptor(spec, 'prototype')?.writable === false)
    misuse(
      'a rule must be a built-in rule, a function, or a Joi, Yup or Standard Schema; a type goes in @Property',
    );
  return { ...functionRule(spec as RuleFunction), always };
}

/** Whether a value is a Joi, Yup or Standard Schema. */
export function isProvider(value: unknown): boolean {
  return !!runnerOf(value);
}
