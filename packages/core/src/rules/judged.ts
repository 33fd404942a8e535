import type { Loose } from '../shared/objects';
import type { Rule } from './rule';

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
