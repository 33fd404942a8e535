import { misuse } from '../issues/errors';
import type { Issue, Params, Problem } from '../issues/issue';
import { isPromise, type Loose } from '../shared/objects';

/** The third argument of a rule function. */
export interface RuleContext {
  /** The name of the field, or undefined for a whole model or a single value. */
  readonly field: string | undefined;
  /** The `services` option of the call. */
  readonly services: Loose;
  /** The `context` option of the call. */
  readonly context: string | undefined;
}

export interface Scope extends RuleContext {
  readonly instance: unknown;
  /** What to do about an async rule. */
  readonly onAsync: 'await' | 'skip' | 'refuse';
}

export type Outcome = readonly Problem[] | Promise<readonly Problem[]>;

type Keywords = Record<string, unknown>;

/** A check on a value of the right type. */
export interface Rule {
  readonly '~rule': true;
  run(value: Loose, scope: Scope): Outcome;
  /** Whether the value passes. Present only if that depends on the value alone and asking has no effect. */
  readonly test?: ((value: Loose) => boolean) | undefined;
  /** It looks at the value as a whole, so it can run on a list with bad items. */
  readonly isShallow?: boolean;
  /** It also runs on null and undefined. */
  readonly always?: boolean | undefined;
  /** It is known to be async before it is called. */
  readonly isAsync?: boolean | undefined;
  /** The fields that a whole-model rule reads. */
  readonly fields?: readonly string[] | undefined;
  /** The JSON Schema keywords that say the same of a value with the given schema. */
  readonly keywords?: ((schema: Keywords) => Keywords | undefined) | undefined;
}

/** Replaces what a built-in rule reports. */
export interface RuleOptions {
  code?: Issue['code'];
  message?: string;
}

interface SimpleRule extends Pick<Rule, 'always' | 'keywords'> {
  code: string;
  message: string;
  params?: Params;
  test(value: Loose): boolean;
}

export const PASS: readonly Problem[] = [];

/** A rule with one test and one thing to say. */
export function simpleRule(definition: SimpleRule, options?: RuleOptions): Rule {
  const { test, always, keywords } = definition;
  const failure = [
    {
      code: options?.code ?? definition.code,
      message: options?.message ?? definition.message,
      params: Object.freeze(definition.params ?? {}),
    },
  ];
  return {
    '~rule': true,
    test,
    isShallow: true,
    always,
    keywords,
    run: (value) => (test(value) ? PASS : failure),
  };
}

export function runRule(rule: Rule, value: unknown, scope: Scope): Outcome {
  if (value == null && !rule.always) return PASS;
  if (!rule.isAsync || scope.onAsync === 'await') {
    const outcome = rule.run(value, scope);
    if (!isPromise(outcome) || scope.onAsync === 'await') return outcome;
    outcome.catch(() => {});
  }
  if (scope.onAsync === 'skip') return PASS;
  return misuse(
    `${scope.field ?? 'The model'} has an async rule: use parseAsync, validateAsync or patchAsync, or pass { skipAsync: true }`,
  );
}

/** Applies a function to a value, now or when the value arrives. */
export function then<T, R>(value: T | Promise<T>, next: (value: T) => R): R | Promise<R> {
  return isPromise(value) ? Promise.resolve(value).then(next) : next(value);
}

export function combine(outcomes: readonly Outcome[]): Outcome {
  const settled = outcomes.some(isPromise) ? Promise.all(outcomes) : (outcomes as Problem[][]);
  return then(settled, (lists: (readonly Problem[])[]) => lists.flat());
}

/** Keywords that a rule restates with more detail, rather than adds. */
const REFINED = ['items', 'additionalProperties'];

/** Adds the keywords of rules to a schema. A keyword that is already there is kept, and both apply. */
export function constrain(schema: Keywords, rules: readonly Rule[]): Keywords {
  const options = schema.anyOf as Keywords[] | undefined;
  if (options && rules.some((rule) => rule.keywords)) {
    const kept = options.filter(
      (option) => option.type !== 'null' || rules.every((rule) => passes(rule, null)),
    );
    return {
      ...schema,
      anyOf: kept.map((option) => (option.type === 'null' ? option : constrain(option, rules))),
    };
  }
  const result = { ...schema };
  for (const rule of rules) {
    const keywords = rule.keywords?.(result) ?? {};
    const clashes = Object.keys(keywords).some((key) => key in result && !REFINED.includes(key));
    if (clashes) result.allOf = [...((result.allOf as Keywords[] | undefined) ?? []), keywords];
    else Object.assign(result, keywords);
  }
  return result;
}

/** Whether a value passes a rule, as far as that can be told without running user code. */
export function passes(rule: Rule, value: unknown): boolean {
  return (value == null && !rule.always) || !rule.test || rule.test(value);
}
