import { misuse } from '../issues/errors';
import type { Issue, Key, Params, Problem } from '../issues/issue';
import { isObject, tagOf, toList, type Loose } from '../shared/objects';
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

/** The parts of the other libraries' errors that are read here. */
interface ForeignIssue {
  message: string;
  type?: unknown;
  code?: unknown;
  path?: string | readonly (PropertyKey | { key: PropertyKey })[];
  context?: Params;
}

interface Provider {
  '~rule'?: true;
  __isYupSchema__?: true;
  '~standard'?: {
    validate(value: unknown): { issues?: ForeignIssue[] } | Promise<{ issues?: ForeignIssue[] }>;
  };
  validateSync(value: unknown, options: object): unknown;
  validateAsync?: unknown;
  validate(value: unknown, options: object): { error?: Error & { details?: ForeignIssue[] } };
}

const INVALID: Problem = { code: 'invalid', message: 'is invalid' };

/** The clauses in which Joi, Yup, Valibot and ArkType quote the rejected value, and Yup's name for the root. */
const ECHO = /^this |with value ".*" (?=fails|matches)|,? but (?:the final value was|received).*| \(was .*/gs;

function codeOf({ code, type }: ForeignIssue, fallback: Issue['code']): Issue['code'] {
  return [type, code].find((each) => typeof each === 'string' || typeof each === 'number') ?? fallback;
}

function fromForeign(issue: ForeignIssue): Problem {
  const steps = typeof issue.path === 'string' ? (issue.path.match(/[^.[\]"]+/g) ?? []) : (issue.path ?? []);
  const path = Array.from(steps, (step): Key => {
    const key = isObject(step) ? step.key : step;
    return /^\d+$/.test(String(key)) ? Number(key) : String(key);
  });
  return { code: codeOf(issue, 'invalid'), message: issue.message.replace(ECHO, ''), path };
}

function problemsOf(verdict: unknown, failure: Problem): readonly Problem[] {
  if (Array.isArray(verdict)) return verdict.flatMap((each) => problemsOf(each, failure));
  if (verdict instanceof Error || tagOf(verdict) === 'Error') {
    const error = verdict as ForeignIssue;
    const code = codeOf(error, failure.code);
    return [
      {
        ...failure,
        code,
        message: error.message || failure.message,
        params: error.context ?? failure.params,
      },
    ];
  }
  if (typeof verdict === 'string') return [{ ...failure, message: verdict || failure.message }];
  if (isObject(verdict) && '~rule' in verdict)
    misuse('a built-in rule must be called: write email(), not email');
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

function runnerOf(provider: Provider): Rule['run'] | undefined {
  // Joi and Yup are Standard Schemas too, but only their own entry points take the instance as context.
  if (provider.__isYupSchema__) {
    return (value, { instance }) => {
      try {
        provider.validateSync(value, { context: instance, abortEarly: false });
        return PASS;
      } catch (error) {
        const { inner } = error as { inner?: ForeignIssue[] };
        if (!inner) throw error;
        return (inner.length ? inner : [error as ForeignIssue]).map(fromForeign);
      }
    };
  }
  if (provider.validateAsync) {
    return (value, { instance }) => {
      const { error } = provider.validate(value, {
        context: instance,
        abortEarly: false,
        errors: { label: false },
      });
      return error?.details?.map(fromForeign) ?? problemsOf(error, INVALID);
    };
  }
  const standard = provider['~standard'];
  return (
    standard && ((value) => then(standard.validate(value), ({ issues }) => toList(issues).map(fromForeign)))
  );
}

/** The rule for a spec. `always` makes a function or a schema run on null and undefined too. */
export function toRule(spec: unknown, always = false): Rule {
  const provider = Object(spec) as Provider;
  if (provider['~rule']) return spec as Rule;
  const run = runnerOf(provider);
  if (run) return { '~rule': true, run, always };
  if (typeof spec !== 'function')
    misuse('a rule must be a built-in rule, a function, or a Joi, Yup or Standard Schema');
  return { ...functionRule(spec as RuleFunction), always };
}

/** Whether a value is a Joi, Yup or Standard Schema. */
export function isProvider(value: unknown): boolean {
  return runnerOf(Object(value) as Provider) !== undefined;
}
