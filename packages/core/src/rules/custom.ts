import { misuse } from '../issues/errors';
import type { Issue, Key, Params } from '../issues/issue';
import { entriesOf, isPlain, toList, type Loose } from '../shared/objects';
import { functionRule, toRule, type RuleFunction, type RuleSpec } from './providers';
import { combine, constrain, PASS, passes, runRule, then, type Rule } from './rule';

export interface CustomRuleOptions {
  message?: string;
  params?: Params;
  /** For a whole-model rule: the fields it reads. It is skipped while one of them is bad. */
  fields?: readonly string[];
  /** For a whole-model rule: the field to report the issue on. */
  path?: string;
}

/** A rule with a code of its own. On a whole model, `test` gets the instance as its value. */
export function rule(code: Issue['code'], test: RuleFunction, options: CustomRuleOptions = {}): Rule {
  if (typeof test !== 'function') misuse('rule(code, test) needs a function');
  const { message = 'is invalid', params, fields, path } = options;
  return { ...functionRule(test, { code, message, params, path: toList(path) }), fields };
}

function itemsOf(value: unknown): [Key, unknown][] {
  return entriesOf(value) ?? misuse('each() needs a list, Set, Map or record');
}

/** Applies rules to every item of a list or Set, or every value of a Map or record. */
export function each(...specs: RuleSpec[]): Rule {
  const rules = specs.map((spec) => toRule(spec));
  const test = (value: unknown): boolean =>
    itemsOf(value).every(([, item]) => rules.every((inner) => passes(inner, item)));
  return {
    '~rule': true,
    test: rules.every((inner) => inner.test) ? test : undefined,
    run: (value, scope) =>
      combine(
        itemsOf(value).flatMap(([key, item]) =>
          rules.map((inner) =>
            then(runRule(inner, item, scope), (problems) =>
              problems.map((problem) => ({ ...problem, path: [key, ...(problem.path ?? [])] })),
            ),
          ),
        ),
      ),
    keywords(schema) {
      const keyword = schema.type === 'array' ? 'items' : 'additionalProperties';
      const item = schema[keyword];
      return isPlain(item) ? { [keyword]: constrain(item, rules) } : undefined;
    },
  };
}

/** Applies rules only while a condition holds. With `present()`, it makes a field conditionally required. */
export function when(condition: (value: Loose, instance: Loose) => unknown, ...specs: RuleSpec[]): Rule {
  if (typeof condition !== 'function') misuse('when(condition, ...rules) needs a function');
  const rules = specs.map((spec) => toRule(spec));
  return {
    '~rule': true,
    always: rules.some((inner) => inner.always),
    run: (value, scope) =>
      condition(value, scope.instance) ? combine(rules.map((inner) => runRule(inner, value, scope))) : PASS,
  };
}
