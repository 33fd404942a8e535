import { misuse } from '../issues/errors';
import type { Problem } from '../issues/issue';
import { isPromise, type Loose } from '../shared/objects';
import { isKind, type JsonSchema, type Type } from '../types/type';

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
  /** Past this many problems, the rest would be dropped. */
  readonly issueLimit: number;
  /** What to do about an async rule. */
  readonly onAsync: 'await' | 'skip' | 'refuse';
  /** Takes the place of `runRule` for the rules inside another. */
  readonly runInner?: ((rule: Rule, value: unknown, scope: Scope) => Outcome) | undefined;
}

export type Outcome = readonly Problem[] | Promise<readonly Problem[]>;

/**
 * JSON Schema keywords that say what a rule says, by the JSON type of the value. `unknown` is for a value that
 * may have several types, and `any` holds whatever the value is.
 */
export type Keywords = Partial<
  Record<'string' | 'number' | 'boolean' | 'array' | 'object' | 'unknown' | 'any', Record<string, unknown>>
>;

export interface FieldPlace {
  readonly paths: readonly (readonly string[])[];
  readonly field: { readonly nullable: boolean };
  /** What it holds if the input lacks it. */
  readonly initial: unknown;
}

export interface Run {
  (value: Loose, scope: Scope): Outcome;
  /** The fast form of a user's function: generated code calls it, and asks what a verdict other than a pass means. */
  readonly fast?: {
    check(value: Loose, instance: Loose, context: RuleContext): unknown;
    outcomeOf(verdict: unknown): Outcome;
  };
}

/** A check on a value of the right type. No member uses `Judged`, the values it is for, so it never bars an assignment. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars
export interface Rule<Judged = unknown> {
  readonly '~rule': true;
  readonly run: Run;
  /** Whether the value passes. Present only if that depends on the value alone and asking has no effect. */
  readonly test?: ((value: Loose) => boolean) | undefined;
  /** It looks at the value as a whole, so it can run on a list with bad items. */
  readonly isShallow?: boolean;
  /** It looks inside the value, and still reports at the value itself. */
  readonly isPathless?: boolean;
  /** It also runs on null and undefined. */
  readonly always?: boolean | undefined;
  /** It is known to be async before it is called. */
  readonly isAsync?: boolean | undefined;
  /** The fields that a whole-model rule reads. */
  readonly fields?: readonly string[] | undefined;
  readonly keywords?: Keywords | undefined;
  /** The same for a rule on a model. It is told where each field is, if the view has it. */
  readonly describeModel?: ((places: ReadonlyMap<string, FieldPlace>) => JsonSchema) | undefined;
  /** The rules that it applies to each item. */
  readonly itemRules?: readonly Rule[];
  /** The rule for values of a type that has one kind of them. It refuses a declaration that it cannot judge. */
  readonly forType?: ((type: Type, place: string) => Rule) | undefined;
}

export const PASS: readonly Problem[] = [];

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
export function then<T, R>(value: T | Promise<T>, next: (value: T) => R | Promise<R>): R | Promise<R> {
  return isPromise(value) ? Promise.resolve(value).then(next) : next(value);
}

/** Whether a value passes a rule, as far as that can be told without running user code. */
export function passes(rule: Rule, value: unknown): boolean {
  return (value == null && !rule.always) || !rule.test || rule.test(value);
}

/** The rules as they apply to values of a declared type. `place` names the declaration in an error. */
export function rulesFor(rules: readonly Rule[], declared: Type, place: string): readonly Rule[] {
  const type = oneKindOf(declared);
  return type ? rules.map((rule) => rule.forType?.(type, place) ?? rule) : rules;
}

// A rule may meet a value that it cannot judge, as `min` does a Date. Where the field allows values of several
// kinds, that is bad input. Where its type allows only that kind, no input could pass, and the declaration is wrong.

/** The type without null, or undefined if its values may be of several kinds. */
function oneKindOf(type: Type): Type | undefined {
  const { '~kind': kind, parts, values } = type;
  if (kind === 'nullable') return oneKindOf(parts![0]!);
  const isMixed =
    isKind(type, 'union', 'unknown') || values?.some((value) => typeof value !== typeof values[0]);
  return isMixed ? undefined : type;
}

export function cannotJudge(place: string, what: string, value: unknown): never {
  const kind = (Object(value) as object).constructor;
  return misuse(
    `${place}: ${what} cannot judge ${typeof kind === 'function' ? kind.name : 'Object'} values. ` +
      'Use a rule for that type, each(rule) for the items of a list, or rule(code, test) with a test of your own',
  );
}
