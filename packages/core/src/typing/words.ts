// prettier-ignore
type Kind<T> =
  [T] extends [string] ? 'text'
  : [T] extends [number] ? 'a number'
  : [T] extends [boolean] ? 'a boolean'
  : [T] extends [bigint] ? 'a bigint'
  : [T] extends [Date] ? 'a Date'
  : [T] extends [readonly unknown[]] ? 'a list'
  : [T] extends [ReadonlyMap<unknown, unknown>] ? 'a Map'
  : [T] extends [ReadonlySet<unknown>] ? 'a Set'
  : [T] extends [object] ? 'an object'
  : 'a union';

/** A type as a message names it. */
// prettier-ignore
export type Words<T, Value = NonNullable<T>> =
  [Value] extends [never] ? (null extends T ? 'null' : 'undefined')
  : [Value] extends [readonly (infer Item)[]] ? `a list, each item ${Kind<NonNullable<Item>>}`
  : Kind<Value>;
