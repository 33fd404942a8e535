import { areSame, type Json, type RuleEntry, textOf } from './lock';

/** What each rule bounds, from which side, and whether the limit itself is left out. */
const BOUNDS: Readonly<
  Record<string, readonly (readonly [measure: string, side: 1 | -1, isStrict?: true])[]>
> = {
  min: [['number', 1]],
  max: [['number', -1]],
  greaterThan: [['number', 1, true]],
  lessThan: [['number', -1, true]],
  minLength: [['length', 1]],
  maxLength: [['length', -1]],
  length: [
    ['length', 1],
    ['length', -1],
  ],
  after: [['time', 1, true]],
  before: [['time', -1, true]],
};

/** NaN for a limit that is a function. */
function limitOf([name, limit]: RuleEntry): number | bigint {
  if (name === 'after' || name === 'before') return Date.parse(limit as string);
  return /^-?\d+n$/.test(`${limit}`) ? BigInt(`${limit}`.slice(0, -1)) : Number(limit);
}

function choicesOf([name, choices]: RuleEntry): readonly Json[] | undefined {
  return name === 'equalTo' ? [choices!] : name === 'oneOf' && Array.isArray(choices) ? choices : undefined;
}

export function listsChoices(rule: RuleEntry): boolean {
  return !!choicesOf(rule) || (rule[0] === 'each' && itemRulesOf(rule).some(listsChoices));
}

function itemRulesOf([name, ...rules]: RuleEntry): RuleEntry[] {
  return name === 'each' ? (rules as unknown as RuleEntry[]) : [];
}

function isSubset(some: unknown, all: unknown): boolean {
  return Array.isArray(some) && Array.isArray(all) && some.every((each) => all.includes(each));
}

/** Whether whatever passes all of some rules is sure to pass another. */
export function imply(rules: readonly RuleEntry[], rule: RuleEntry): boolean {
  const [name, first] = rule;
  if (rules.some((each) => areSame(each, rule))) return true;
  if (name === 'each') return itemRulesOf(rule).every((inner) => imply(rules.flatMap(itemRulesOf), inner));
  if (name === 'url') {
    const { allowLocal, ...others } = Object(first) as Record<string, Json>;
    return !!allowLocal && rules.some((each) => each[0] === name && areSame(each[1] ?? {}, others));
  }
  if (name === 'noneOf') return rules.some((each) => each[0] === name && isSubset(first, each[1]));
  if (name === 'multipleOf')
    return rules.some(
      ([other, step]) =>
        other === name && [step, first].every(Number.isSafeInteger) && +step! % +first! === 0,
    );
  if (choicesOf(rule)) return rules.some((each) => isSubset(choicesOf(each), choicesOf(rule)));
  return !!BOUNDS[name]?.every(([measure, side, isStrict]) =>
    rules.some((each) => {
      const bound = BOUNDS[each[0]]?.find((other) => other[0] === measure && other[1] === side);
      const [inner, outer] = side > 0 ? [limitOf(each), limitOf(rule)] : [-limitOf(each), -limitOf(rule)];
      return bound && (isStrict && !bound[2] ? inner > outer : inner >= outer);
    }),
  );
}

/** Whether it runs a function or a schema of the user's. */
export function hasCode(value: unknown): boolean {
  return /"(function|object) [\da-f]{12}"/.test(textOf(value));
}

/** Whether there is no telling what a rule takes. A pattern that takes the place of another may well take more. */
export function isOpaque(rule: RuleEntry, earlier: readonly RuleEntry[]): boolean {
  const hasPattern = (rules: unknown): boolean => textOf(rules).includes('["pattern", ');
  return hasCode(rule) || (hasPattern(rule) && hasPattern(earlier));
}

export function wordsFor([name, ...args]: RuleEntry): string {
  if (name === 'custom') return 'of your own';
  if (name === 'each')
    return `each(${itemRulesOf([name, ...args])
      .map(wordsFor)
      .join(', ')})`;
  return `${name}(${args.map((arg) => (hasCode(arg) ? '...' : name === 'pattern' ? arg : textOf(arg))).join(', ')})`;
}
