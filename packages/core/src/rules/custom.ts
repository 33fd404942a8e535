import { misuse } from '../issues/errors';
import type { Issue, Params, Problem } from '../issues/issue';
import { entriesOf, isObject, isPlain, isPromise, type Loose, toList } from '../shared/objects';
import { isKind, type Type } from '../types/type';
import { hasLength } from './length';
import { functionRule, type RuleFunction, type RuleSpec, toRule } from './providers';
import {
  cannotJudge,
  type Outcome,
  PASS,
  passes,
  type Rule,
  rulesFor,
  runRule,
  type Scope,
  then,
} from './rule';
import { type AllRule, assertRuleOptions, type EachRule } from './simple';

interface CustomRuleOptions {
  message?: string;
  params?: Params;
  /** For a whole-model rule: the fields it reads. It is skipped while one of them is bad. */
  fields?: readonly string[];
  /** For a whole-model rule: the field to report the issue on. */
  path?: string;
  /** Keywords that say in JSON Schema what the rule says, such as `{ format: 'iban' }`. */
  jsonSchema?: Record<string, unknown>;
}

/** A rule with a code of its own. On a whole model, `test` gets the instance as its value. */
export function rule<Judged = Loose>(
  code: Issue['code'],
  test: RuleFunction<Judged>,
  options: CustomRuleOptions = {},
): Rule<NoInfer<Judged>> {
  if (typeof test !== 'function') misuse('rule(code, test) needs a function');
  assertRuleOptions(options, /^(message|params|fields|path|jsonSchema)$/);
  const { message = 'is invalid', params, fields, path, jsonSchema } = options;
  if (jsonSchema !== undefined && !isPlain(jsonSchema)) misuse('jsonSchema must be an object of keywords');
  const keywords = jsonSchema && { any: jsonSchema };
  return { ...functionRule(test, { code, message, params, path: toList(path) }), fields, keywords };
}

/** Applies rules to every item of a list or Set, or every value of a Map or record. Any other value is its own item. */
export function each<Specs extends RuleSpec[]>(...specs: Specs): EachRule<Specs> {
  const rules = specs.map((spec) => toRule(spec));
  const test = (value: unknown): boolean =>
    (Array.isArray(value) ? value : (entriesOf(value)?.map(([, item]) => item) ?? [value])).every((item) =>
      rules.every((inner) => passes(inner, item)),
    );
  return {
    '~rule': true,
    itemRules: rules,
    forType: (type, place) => eachOf(rules, type, place),
    test: rules.every((inner) => inner.test) ? test : undefined,
    run(value, scope) {
      const entries = Array.isArray(value) ? value.entries() : entriesOf(value);
      if (!entries) return runAll(rules, value, scope);
      const outcomes: Outcome[] = [];
      let refused = 0;
      for (const [key, item] of entries) {
        const outcome = runAll(rules, item, scope);
        if (!isPromise(outcome) && !outcome.length) continue;
        outcomes.push(
          then(outcome, (found) => found.map((each) => ({ ...each, path: [key, ...toList(each.path)] }))),
        );
        if (!isPromise(outcome) && ++refused > scope.issueLimit) break;
      }
      return combine(outcomes);
    },
  };
}

function eachOf(rules: readonly Rule[], type: Type, place: string): Rule {
  if (isKind(type, 'list', 'set', 'map', 'record')) return each(...rulesFor(rules, type.parts![0]!, place));
  if (isKind(type, 'tuple', 'object')) return each(...rules);
  const single = each(...rulesFor(rules, type, place));
  // Taking a collection of another class for its own item would leave its items unchecked.
  const hasHiddenItems = (value: unknown): boolean =>
    isObject(value) && hasLength(value) && !entriesOf(value);
  const { test } = single;
  return {
    ...single,
    test: test && ((value) => !hasHiddenItems(value) && test(value)),
    run: (value, scope) =>
      hasHiddenItems(value) && type.is(value)
        ? cannotJudge(place, 'each()', value)
        : single.run(value, scope),
  };
}

/** Applies rules only while a condition holds. With `present()`, it makes a field conditionally required. */
export function when<Specs extends RuleSpec[]>(
  condition: (value: Loose, instance: Loose) => unknown,
  ...specs: Specs
): AllRule<Specs> {
  if (typeof condition !== 'function') misuse('when(condition, ...rules) needs a function');
  const rules = specs.map((spec) => toRule(spec));
  return {
    '~rule': true,
    always: rules.some((inner) => inner.always),
    forType: (type, place) => when(condition, ...rulesFor(rules, type, place)),
    run: (value, scope) =>
      then(condition(value, scope.instance), (holds) => (holds ? runAll(rules, value, scope) : PASS)),
  };
}

/** As on a field, an async rule is not asked about a value that an earlier rule refused. */
function runAll(rules: readonly Rule[], value: unknown, scope: Scope): Outcome {
  let isRefused = false;
  return combine(
    rules.map((inner) => {
      if (isRefused && inner.isAsync && scope.onAsync === 'await') return PASS;
      const outcome = (scope.runInner ?? runRule)(inner, value, scope);
      isRefused ||= !isPromise(outcome) && outcome.length > 0;
      return outcome;
    }),
  );
}

function combine(outcomes: readonly Outcome[]): Outcome {
  const settled = outcomes.some(isPromise) ? Promise.all(outcomes) : (outcomes as Problem[][]);
  return then(settled, (lists: (readonly Problem[])[]) => lists.flat());
}
