import type { Rule } from 'entt-models';

/** What class-validator and class-transformer hand to a callback. The callbacks that teams wrote rely on that. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Loose = any;

export type Class<T = object> = new (...args: Loose[]) => T;

export type Outcome = ReturnType<Rule['run']>;

export type Problem = Awaited<Outcome>[number];

/** Gives a promise only if one of the values is one, so that a synchronous rule stays synchronous. */
export function whenAll<T, R>(values: (T | Promise<T>)[], next: (values: T[]) => R): R | Promise<R> {
  // The cast: none of them is a promise.
  return values.some((value) => value instanceof Promise)
    ? Promise.all(values).then(next)
    : next(values as T[]);
}
