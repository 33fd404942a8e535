import { misuse } from '../issues/errors';
import type { Params, Problem } from '../issues/issue';
import { tagOf, toList, type Loose } from '../shared/objects';
import { codeOf, fromForeign, INVALID, type ForeignIssue } from './foreign';
import { PASS, then, type Rule, type RuleContext } from './rule';

/** `true`, nothing and `[]` pass. `false`, a message, an `Error` or a list of those fail. */
export type Verdict = boolean | string | Error | null | undefined | void | readonly Verdict[];

export type RuleFunction = (
  value: Loose,
  instance: Loose,
  context: RuleContext,
) => Verdict | Promise<Verdict>;

/** A built-in rule, a function, or a schema from Joi, Yup or any Standard Schema library. */
export type RuleSpec =
  Rule | RuleFunction | { readonly '~standard': object } | { validate(...args: never[]): unknown };

interface YupError extends ForeignIssue {
  inner?: YupError[];
  params?: Params;
}

interface YupSchema {
  validateSync(value: unknown, options: object): unknown;
}

interface JoiSchema {
  validate(
    value: unknown,
    options: object,
  ): { error?: ForeignIssue & { details?: (ForeignIssue & { context: Params })[] } };
}

interface StandardSchema {
  validate(value: unknown): { issues?: ForeignIssue[] } | Promise<{ issues?: ForeignIssue[] }>;
}

function problemsOf(verdict: unknown, failure: Problem): readonly Problem[] {
  if (Array.isArray(verdict)) return verdict.flatMap((each) => problemsOf(each, failure));
  if (typeof verdict === 'string') return [{ ...failure, message: verdict || failure.message }];
  if (verdict instanceof Error || tagOf(verdict) === 'Error') {
    const error = verdict as Error & { context?: Params };
    const { message, context: params = failure.params } = error;
    return [{ ...failure, code: codeOf(error, failure.code), message: message || failure.message, params }];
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

export function functionRule(check: RuleFunction, failure: Problem = INVALID): Rule {
  return {
    '~rule': true,
    isAsync: tagOf(check) === 'AsyncFunction',
    run: (value, { instance, field, services, context }) =>
      then(check(value, instance, { field, services, context }), (verdict) => problemsOf(verdict, failure)),
  };
}

function runYup(schema: YupSchema, abortEarly: boolean): Rule['run'] {
  return (value, { instance }) => {
    try {
      schema.validateSync(value, { context: instance, abortEarly });
      return PASS;
    } catch (thrown) {
      const error = thrown as YupError;
      if (!error.inner) throw thrown;
      return (error.inner.length ? error.inner : [error]).map((issue) =>
        fromForeign(issue, value, String(issue.params?.label ?? (issue.path || 'this'))),
      );
    }
  };
}

function runJoi(schema: JoiSchema, abortEarly: boolean): Rule['run'] {
  return (value, { instance }) => {
    const { error } = schema.validate(value, { context: instance, abortEarly });
    // An error given to the schema's `error()` has no details.
    const problems = error?.details?.map((issue) => fromForeign(issue, value, `"${issue.context.label}"`));
    return problems ?? problemsOf(error, INVALID);
  };
}

function runStandard(schema: StandardSchema): Rule['run'] {
  return (value) =>
    then(schema.validate(value), ({ issues }) =>
      Array.from(toList(issues), (issue) => fromForeign(issue, value)),
    );
}

/** Joi and Yup are Standard Schemas too, but only their own entry points take the instance as context. */
function runnerOf(spec: Loose, abortEarly = false): Rule['run'] | undefined {
  if (spec?.__isYupSchema__) return runYup(spec as YupSchema, abortEarly);
  // Joi has marked its schemas with this symbol since version 16, and with `isJoi` until then.
  if (spec?.[Symbol.for('@hapi/joi/schema')] ?? spec?.isJoi) return runJoi(spec as JoiSchema, abortEarly);
  return spec?.['~standard'] && runStandard(spec['~standard'] as StandardSchema);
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
