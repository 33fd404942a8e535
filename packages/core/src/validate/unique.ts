import { misuse } from '../issues/errors';
import type { Problem } from '../issues/issue';
import { cannotJudge } from '../rules/declared';
import type { ListOrSet } from '../rules/judged';
import { PASS, type Rule } from '../rules/rule';
import { assertRuleOptions, type RuleOptions } from '../rules/simple';
import { isAsyncFunction, isPlain, isSet, type Loose } from '../shared/objects';
import { sameContents } from './content-ids';

// It is not in rules/, because it looks into models.

type KeyOf = (item: Loose) => unknown;

/** No two items of a list or Set have the same contents. */
export function unique(options?: RuleOptions): Rule<ListOrSet>;
/** No two items have the same key, such as `(line) => line.sku`. An item with no key is left out. */
export function unique(by: KeyOf | undefined, options?: RuleOptions): Rule<ListOrSet>;
export function unique(first?: KeyOf | RuleOptions, second?: RuleOptions): Rule {
  const [by, options] = isPlain(first) && !second ? [undefined, first] : [first, second];
  if (by !== undefined && (typeof by !== 'function' || isAsyncFunction(by)))
    misuse(
      'unique takes a function that is not async, as in unique((line) => line.sku); and it must be called',
    );
  assertRuleOptions(options);
  const { code = 'notUnique', message = 'must not have the same item twice' }: RuleOptions = options ?? {};
  return uniqueRule(by, { code, message }, 'unique');
}

function isList(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || isSet(value);
}

/** `isDeclared` tells a value of the field's own type, for which being no list is the declaration's fault. */
function uniqueRule(
  by: KeyOf | undefined,
  problem: Problem,
  place: string,
  isDeclared?: (value: unknown) => boolean,
): Rule {
  const refuse = (value: unknown): never => cannotJudge(place, 'unique()', value);
  function run(value: unknown): readonly Problem[] {
    if (!isList(value)) return isDeclared?.(value) ? refuse(value) : [problem];
    const params = firstRepeat([...value], by, refuse);
    return params ? [{ ...problem, params }] : PASS;
  }
  return {
    '~rule': true,
    run,
    // A function of the user's must run once, and `test` may be asked before `run`.
    test: by ? undefined : (value) => isList(value) && run(value) === PASS,
    keywords: by ? undefined : { array: { uniqueItems: true } },
    forType: (type, field) => uniqueRule(by, problem, field, (value) => type.is(value)),
  };
}

function firstRepeat(
  items: readonly unknown[],
  by: KeyOf | undefined,
  refuse: (value: object) => never,
): { first: number; index: number } | undefined {
  const keys = by ? items.map((item) => (item == null ? item : by(item))) : items;
  const repeats = sameContents(keys, refuse).filter(
    (group) => group.length > 1 && (!by || keys[group[0]!] != null),
  );
  const [earliest] = repeats.sort((a, b) => a[1]! - b[1]!);
  return earliest && { first: earliest[0]!, index: earliest[1]! };
}
