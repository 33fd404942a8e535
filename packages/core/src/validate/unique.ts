import { contentsOf } from '../compare/contents';
import { groupAlike, type Spell } from '../compare/equal';
import { misuse } from '../issues/errors';
import type { Problem } from '../issues/issue';
import { isDecimal } from '../rules/numbers';
import { PASS, cannotJudge, type Rule } from '../rules/rule';
import { assertRuleOptions, type ListOrSet, type RuleOptions } from '../rules/simple';
import {
  builtInTag,
  classOf,
  entriesOf,
  isAsyncFunction,
  isBytes,
  isDate,
  isPlain,
  isSet,
  type Loose,
  type Members,
} from '../shared/objects';
import { isModelInstance } from '../types/model';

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
    isPathless: true,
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

/** The indexes of the values, grouped by contents. `refuse` is told of an object that shows nothing of them. */
function sameContents(values: readonly unknown[], refuse: (value: object) => never): number[][] {
  const spell: Spell<never> = (value, idOf) => {
    if (isDate(value)) return `Date ${value.getTime()}`;
    if (isDecimal(value)) return `Decimal ${value.toExponential()}`;
    if (isBytes(value)) return `Bytes ${value.join()}`;
    if (isSet(value))
      return `Set ${Array.from(value, (item) => idOf(item))
        .sort()
        .join()}`;
    const entries = entriesOf(value);
    const kind = entries ? builtInTag(value) : idOf(classOf(value));
    const parts = (entries ?? partsIn(value)).filter(([, part]) => part !== undefined);
    return `${kind} ${parts
      .map(([key, part]) => `${idOf(key)}:${idOf(part)}`)
      .sort()
      .join()}`;
  };

  function partsIn(value: Members): [unknown, unknown][] {
    if (isModelInstance(value)) return contentsOf(value);
    if (typeof value.toJSON === 'function') return [['', value.toJSON()]];
    return Object.keys(value).length ? Object.entries(value) : refuse(value);
  }

  return groupAlike(values, spell, { few: 1, deepest: Infinity });
}
