import type { Key, Problem } from '../issues/issue';
import { isPlain, type Loose, remember } from '../shared/objects';
import type { Type } from '../types/type';

/** One schema, ready to judge values. */
export interface Node {
  /** Its document and its JSON pointer. */
  readonly where: string;
  /** In the words of draft 2020-12, with a node for each subschema and reference. The schema `false` is an empty `enum`. */
  keywords: Keywords;
  checks: readonly Check[];
  /** A reference leads to it, so a walk may come to it in many ways. */
  isShared: boolean;
}

export type Keywords = Record<string, Loose>;

/** Adds what one keyword finds to the verdict on a value. */
export type Check = (value: Loose, verdict: Verdict) => void;

export type JsonKind = 'null' | 'boolean' | 'number' | 'string' | 'array' | 'object';

/** Undefined for what JSON cannot carry. */
export function kindOf(value: unknown): JsonKind | undefined {
  if (typeof value === 'string') return 'string';
  if (typeof value === 'number') return Number.isFinite(value) ? 'number' : undefined;
  if (typeof value === 'boolean') return 'boolean';
  return value === null ? 'null' : Array.isArray(value) ? 'array' : isPlain(value) ? 'object' : undefined;
}

export function allowsNothing({ keywords }: Node): boolean {
  return keywords.enum?.length === 0;
}

export type Fault =
  | { readonly problem: Problem; readonly byRule: boolean }
  /** The value is of none of these types. */
  | { readonly expected: readonly Type[] }
  /** The failed verdict of another schema: on the part at a key, or else on the same value. */
  | { readonly verdict: Verdict; readonly key?: Key };

/** What a node finds of a value. Judging reports nothing, so a verdict can be discarded, or used in several places. */
export class Verdict {
  readonly faults: Fault[] = [];
  /** The keys that some schema has been applied to, which `unevaluatedProperties` and `unevaluatedItems` leave alone. */
  evaluated: Set<Key> | undefined = undefined;
  /** The verdicts of shared nodes so far. Without them, references could take exponential time. */
  private readonly known: Map<Node, Map<unknown, Verdict>>;

  constructor(known = new Map<Node, Map<unknown, Verdict>>()) {
    this.known = known;
  }

  get isValid(): boolean {
    return this.faults.length === 0;
  }

  /** Another verdict in the same walk. It leaves this one as it is. */
  judge(node: Node, value: unknown): Verdict {
    const byValue = node.isShared ? remember(this.known, node, () => new Map()) : undefined;
    let verdict = byValue?.get(value);
    if (verdict) return verdict;
    verdict = new Verdict(this.known);
    for (const check of node.checks) check(value, verdict);
    byValue?.set(value, verdict);
    return verdict;
  }

  fail(problem: Problem, byRule = true): void {
    this.faults.push({ problem, byRule });
  }

  /** Takes on another verdict on the same value. */
  include(verdict: Verdict): void {
    if (!verdict.isValid) this.faults.push({ verdict });
    this.markEvaluated(verdict.evaluated);
  }

  /** Takes on the verdict on a part of the value. */
  includeAt(key: Key, verdict: Verdict): void {
    if (!verdict.isValid) this.faults.push({ verdict, key });
    (this.evaluated ??= new Set()).add(key);
  }

  markEvaluated(keys: Iterable<Key> = []): void {
    for (const key of keys) (this.evaluated ??= new Set()).add(key);
  }
}

export function judge(node: Node, value: unknown): Verdict {
  return new Verdict().judge(node, value);
}
