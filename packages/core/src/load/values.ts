// The types of what is given by property name.

type Leaf = string | number | boolean | bigint | symbol | null | undefined | Date;

/** The members that `EnTT` adds, unless the class has data under those names. */
type BaseKey<T> = T extends { entt(): void } ? 'valid' | 'errors' : never;

/** The keys of an instance that hold data. */
export type DataKey<T> = {
  [K in keyof T]-?: 0 extends 1 & T[K]
    ? K
    : NonNullable<T[K]> extends (...args: never[]) => unknown
      ? [NonNullable<T[K]>] extends [never]
        ? K
        : never
      : K;
}[Exclude<keyof T, BaseKey<T> | symbol>];

/** What `create` takes: any of an instance's data, with plain objects allowed in place of nested models. */
// prettier-ignore
export type Values<T> =
  unknown extends T ? T
  : T extends Leaf ? T
  : T extends readonly unknown[] ? { readonly [K in keyof T]: Values<T[K]> }
  : T extends ReadonlyMap<infer K, infer V> ? ReadonlyMap<K, Values<V>>
  : T extends ReadonlySet<infer V> ? ReadonlySet<Values<V>>
  : string extends keyof T ? { [K in keyof T]: Values<T[K]> }
  : { [K in DataKey<T>]?: Values<T[K]> };

/** What `parsePatch` gives: only the fields that were sent. Nested models are partial too; collections are whole. */
export type Patch<T> = { [K in DataKey<T>]?: PatchValue<T[K]> };

// prettier-ignore
type PatchValue<T> =
  unknown extends T ? T
  : T extends Leaf | readonly unknown[] | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | { toJSON(): string } ? (T extends { entt(): void } ? Patch<T> : T)
  : string extends keyof T ? T
  : Patch<T>;
