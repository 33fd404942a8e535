import type { Key } from '../issues/issue';
import type { FieldKey, IsStrict, Leaf, Refusal, Split, Verdict } from './keys';

/** What a key leads to, or `never`. Text that is not a literal may lead anywhere. */
// prettier-ignore
type Child<T, K extends string> =
  unknown extends T ? unknown
  : string extends K ? unknown
  : T extends Leaf | ReadonlySet<unknown> ? (T extends ReadonlyMap<unknown, infer V> ? V : never)
  : T extends readonly unknown[] ? (K extends keyof T & `${number}` ? T[K] : K extends `${number}` ? T[number] : K extends 'length' ? number : never)
  : T extends ReadonlyMap<unknown, infer V> ? V
  : string extends keyof T ? T[keyof T]
  : [keyof T] extends [never] ? unknown
  : K extends FieldKey<T> ? T[K]
  : K extends `${infer N extends number & keyof T}` ? T[N]
  : never;

type PathMistake<T, Keys> = Keys extends readonly [infer K extends Key, ...infer Rest]
  ? [Child<T, `${K}`>] extends [never]
    ? `there is no field '${K}' on this path`
    : PathMistake<Child<T, `${K}`>, Rest>
  : never;

/** The outermost models of a value. */
// prettier-ignore
type ModelsIn<T, Depth extends unknown[] = []> =
  unknown extends T ? unknown
  : Depth['length'] extends 5 ? unknown
  : T extends Leaf ? never
  : T extends { entt(): void } ? T
  : T extends ReadonlyMap<unknown, infer V> ? ModelsIn<V, [...Depth, V]>
  : T extends Iterable<infer V> ? ModelsIn<V, [...Depth, V]>
  // With `as`, a plain object stands for a model.
  : T extends Record<string, infer V> ? (string extends keyof T ? never : T) | ModelsIn<V, [...Depth, V]>
  : T;

export type NameMistake<T, Name> = Name extends string
  ? [Child<T, Name>] extends [never]
    ? `there is no field '${Name}'`
    : never
  : never;

/** Refuses a path that leads nowhere in `T`. */
export type PathCheck<T, Path> = IsStrict extends true
  ? { passes: unknown; fails: Refusal<PathMistake<T, KeysOf<Path>>> }[PathVerdict<T, KeysOf<Path>>]
  : unknown;

type KeysOf<Path> = Path extends string ? Split<Path> : Path;

// In a method, `T` is `this`.
type PathVerdict<T, Keys> = T extends unknown ? Verdict<PathMistake<T, Keys>> : never;
type NamesVerdict<T, Name> = T extends unknown ? Verdict<NameMistake<ModelsIn<T>, Name>> : never;

/** Refuses a name that is not a field of the outermost models of `T`. */
export type NamesCheck<T, Name> = IsStrict extends true
  ? { passes: unknown; fails: Refusal<NameMistake<ModelsIn<T>, Name>> }[NamesVerdict<T, Name>]
  : unknown;
