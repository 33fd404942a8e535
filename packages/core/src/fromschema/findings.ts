import { CANT_BE_NULL, type Key, type Problem, wrongType } from '../issues/issue';
import type { Report } from '../issues/report';
import { unionType } from '../schema/union';
import { type Members, remember } from '../shared/objects';
import type { Type } from '../types/type';
import { type Fault, Verdict } from './node';

/** What some verdicts on one value come to, with each fault once. */
interface Findings {
  /** Set if the value is of the wrong type. Then nothing else is worth saying. */
  expected?: readonly Type[];
  readonly problems: Map<string, { problem: Problem; byRule: boolean }>;
  readonly parts: Map<Key, Verdict[]>;
}

function findingsOf(verdicts: readonly Verdict[]): Findings {
  const findings: Findings = { problems: new Map(), parts: new Map() };
  const all = new Set(verdicts);
  for (const { faults } of all) {
    for (const fault of faults) {
      if ('expected' in fault) findings.expected ??= fault.expected;
      else if ('problem' in fault)
        findings.problems.set(`${fault.problem.path} ${fault.problem.message}`, fault);
      else if (fault.key === undefined) all.add(fault.verdict);
      else remember(findings.parts, fault.key, () => []).push(fault.verdict);
    }
  }
  return findings;
}

function mismatchOf(expected: readonly Type[]): Problem {
  const type = expected.length === 1 ? expected[0]! : unionType([...expected]);
  return wrongType(type.expected, undefined, type.params);
}

/** Reports failed verdicts on a value. With the rules off, only what is wrong with its shape counts. */
export function report(verdicts: readonly Verdict[], value: unknown, call: Report, hasRules: boolean): void {
  const { expected, problems, parts } = findingsOf(verdicts);
  if (expected) return call.add(value === null ? CANT_BE_NULL : mismatchOf(expected));
  for (const { problem, byRule } of problems.values()) if (hasRules || !byRule) call.add(problem, byRule);
  for (const [key, inner] of parts) {
    if (call.halted) return;
    const mark = call.count;
    report(inner, (value as Members)[key], call, hasRules);
    call.locate(mark, key);
  }
}

/** The first thing that a failed verdict on a text says. */
export function firstProblem(verdict: Verdict): Problem {
  const { expected, problems } = findingsOf([verdict]);
  return expected ? mismatchOf(expected) : [...problems.values()][0]!.problem;
}

/** The keys at which one constant is expected and not found, as the tag of another option would be. */
function missedTags({ parts }: Findings): Map<Key, readonly Type[]> {
  const tags = new Map<Key, readonly Type[]>();
  for (const [key, verdicts] of parts) {
    const { expected } = findingsOf(verdicts);
    if (expected?.every(({ values }) => values?.length === 1)) tags.set(key, expected);
  }
  return tags;
}

function expectingAny(lists: readonly (readonly Type[] | undefined)[]): Fault {
  return { expected: [...new Set(lists.flatMap((list) => list ?? []))] };
}

/** What to say when no option fits. The value's type narrows the choice, then its tags, and then the fewest faults. */
export function closest(verdicts: readonly Verdict[]): Fault {
  const options = verdicts.map((verdict) => ({ verdict, ...findingsOf([verdict]) }));
  const shaped = options
    .filter(({ expected }) => !expected)
    .map((option) => ({
      ...option,
      tags: missedTags(option),
      count: option.problems.size + option.parts.size,
    }));
  if (!shaped.length) return expectingAny(options.map(({ expected }) => expected));

  const key = [...shaped[0]!.tags.keys()].find((each) => shaped.every(({ tags }) => tags.has(each)));
  if (key !== undefined) {
    const verdict = new Verdict();
    verdict.faults.push(expectingAny(shaped.map(({ tags }) => tags.get(key))));
    return { verdict, key };
  }
  const distance = (a: (typeof shaped)[0], b: typeof a): number =>
    a.tags.size - b.tags.size || a.count - b.count;
  const [best, next] = shaped.sort(distance);
  if (!next || distance(best!, next)) return { verdict: best!.verdict };
  return {
    problem: { code: 'unknownSubtype', message: 'fits none of the forms that are allowed' },
    byRule: false,
  };
}
