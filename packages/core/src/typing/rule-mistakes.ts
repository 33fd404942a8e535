import type { ListOrSet, Measurable, Numerical } from '../rules/judged';
import type { Leaf } from './keys';
import type { Words } from './words';

// prettier-ignore
type ItemOf<T> =
  T extends Leaf ? T
  : T extends ReadonlyMap<unknown, infer Item> ? Item
  : T extends Iterable<infer Item> ? Item
  : T extends Record<string, infer Item> ? Item
  : unknown;

// prettier-ignore
type Subject<Judged> =
  [Judged, Numerical] extends [Numerical, Judged] ? 'numbers'
  : [Judged, Measurable] extends [Measurable, Judged] ? 'text and collections'
  : [Judged, ListOrSet] extends [ListOrSet, Judged] ? 'lists and Sets'
  : Words<Judged>;

/** An interface may describe a record, and only the run time knows. */
type MayBeRecord<Judged, Value> = [Record<string, unknown>, Exclude<Value, Leaf>] extends [Judged, object]
  ? [Exclude<Value, Leaf>] extends [never]
    ? false
    : true
  : false;

/** As at run time, a rule is refused only if it can judge none of the values. `Rules` is a union from `JudgedBy`. */
// prettier-ignore
export type RuleMistake<Rules, Value> =
  unknown extends Value ? never
  : Rules extends [infer Judged]
    ? unknown extends Judged ? never
    : [Judged] extends [{ '~each': infer Inner }] ? RuleMistake<Inner, ItemOf<NonNullable<Value>>>
    : [Judged] extends [{ '~all': infer Inner }] ? RuleMistake<Inner, Value>
    : [Extract<NonNullable<Value>, Judged> | Extract<NonNullable<Judged>, Value>] extends [never]
      ? MayBeRecord<Judged, Value> extends true ? never : `a rule for ${Subject<Judged>} cannot judge ${Words<Value>}`
      : never
  : never;
