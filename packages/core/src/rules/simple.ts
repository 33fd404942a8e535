import { assertOptions, misuse } from '../issues/errors';
import type { Issue, Params } from '../issues/issue';
import { HAS_ALL_CHECKS } from '../shared/build';
import { isObject, isPlain, isRecordLike, type Loose } from '../shared/objects';
import { cannotJudge, PASS, type Rule } from './rule';

/** Replaces what a built-in rule reports. */
export interface RuleOptions {
  code?: Issue['code'];
  message?: string;
}

interface SimpleRule extends Pick<Rule, 'always' | 'keywords'> {
  code: Issue['code'];
  message: string;
  params?: Params;
  test(value: Loose): boolean;
  /** Whether the test means anything for a value of this kind. Default: for every value. */
  judges?(value: unknown): boolean;
  /** The test passes the values that it cannot judge. */
  isNegative?: boolean;
}

/** A rule with one test and one thing to say. */
export function simpleRule(definition: SimpleRule, options?: RuleOptions): Rule {
  assertRuleOptions(options);
  const { test, judges, isNegative, always, keywords, message } = definition;
  const problem = {
    code: options?.code ?? definition.code,
    message: options?.message ?? message,
    params: Object.freeze({ ...definition.params, ...(options?.message && { hasOwnMessage: true }) }),
  };
  const failure = [problem];
  const rule: Rule = {
    '~rule': true,
    test,
    isShallow: true,
    always,
    keywords,
    run(value) {
      if (test(value)) return PASS;
      // The usual words could be untrue of an amount of money, say.
      const isOpaque = judges?.(value) === false && isRecordLike(value) && !isPlain(value);
      return isOpaque
        ? [{ ...problem, message: options?.message ?? 'is of a kind that cannot be checked' }]
        : failure;
    },
  };
  if (!judges) return rule;
  return {
    ...rule,
    forType: (type, place) => ({
      ...rule,
      // A value has to fail `test` to reach `run`.
      test: isNegative ? (value) => test(value) && (value == null || judges(value)) : test,
      run: (value, scope) =>
        value != null && !judges(value) && type.is(value)
          ? cannotJudge(place, `the rule "${message}"`, value)
          : rule.run(value, scope),
    }),
  };
}

/** A simple rule whose words depend on the kind of its field: a length is of text or of a list, a date a day or an instant. */
export function ruleWithKind(definition: SimpleRule, options?: RuleOptions): Rule {
  return {
    ...simpleRule(definition, options),
    forType: (type, place) =>
      simpleRule({ ...definition, params: { ...definition.params, kind: type.params?.kind } }, options)
        .forType!(type, place),
  };
}

export function assertRuleOptions(options: unknown, known = /^(code|message)$/): void {
  if (options == null) return;
  // A rule that was not called is taken for a function of the user's, and gets a value here.
  if (!isObject(options))
    misuse(
      'the options of a rule are an object, such as { message }; and a built-in rule must be called: write email(), not email',
    );
  assertOptions(options, known);
  if (HAS_ALL_CHECKS && typeof (options.message ?? '') !== 'string')
    misuse('the message of a rule must be text');
}

export function isText(value: unknown): value is string {
  return typeof value === 'string';
}

// What rules say of the values that they are for. Each is in a tuple, so that a union of them keeps them apart.

/** A number, a bigint or a decimal. */
export type Numerical = number | bigint | { toExponential(): string };

export type ListOrSet = readonly unknown[] | ReadonlySet<unknown>;

/** Text, a collection, a record or bytes. */
export type Measurable = Iterable<unknown> | Record<string, unknown> | ArrayBuffer;

// prettier-ignore
export type JudgedBy<Spec> =
  Spec extends Rule<infer Judged> ? [Judged]
  : Spec extends (value: infer Judged, ...rest: Loose[]) => unknown ? [Judged]
  : never;

/** A rule that applies others to each item. */
export type EachRule<Specs extends readonly unknown[]> = Rule<{ '~each': JudgedBy<Specs[number]> }>;

/** A rule that applies others to the same value. */
export type AllRule<Specs extends readonly unknown[]> = Rule<{ '~all': JudgedBy<Specs[number]> }>;
