import type { CanBeLeftOut, FieldKey, Flat, HintOf, IsStrict, Leaf } from './keys';

// The types of what is given by property name.

/** A model with `rest` may have an index signature, which hides the keys that it lists. */
type Listed<T> = { [K in keyof T as string extends K ? never : number extends K ? never : K]: T[K] };
type IsModel<T> = 'entt' extends keyof Listed<T> ? true : false;

/** Any of an instance's data, with plain objects allowed in place of nested models. */
// prettier-ignore
export type Values<T> =
  unknown extends T ? T
  : T extends Leaf ? T
  : T extends readonly unknown[] ? { readonly [K in keyof T]: Values<T[K]> }
  : T extends ReadonlyMap<infer K, infer V> ? ReadonlyMap<K, Values<V>>
  : T extends ReadonlySet<infer V> ? ReadonlySet<Values<V>>
  : string extends keyof T ? (IsModel<T> extends true ? Values<Listed<T>> & Record<string, unknown> : { [K in keyof T]: Values<T[K]> })
  : { [K in FieldKey<T>]?: Values<T[K]> | undefined };

/**
 * The arguments of `create`. The strict checks ask for every field that has no other way to get a value.
 * `Private` has the fields that the compiler does not list.
 */
export type NewArguments<T, Options, Private = unknown> = IsStrict extends true
  ? Record<never, never> extends Complete<T> & Private
    ? [values?: NoInfer<Complete<T> & Private>, options?: Options]
    : [values: NoInfer<Complete<T> & Private>, options?: Options]
  : [values?: NoInfer<Values<T> & Private>, options?: Options];

/** What `new` takes for a model that was made at run time. */
export type NewValues<T, Hints> = IsStrict extends true ? Complete<T & { '~hints'?: Hints }> : Values<T>;

// prettier-ignore
type Complete<T> =
  unknown extends T ? T
  : T extends Leaf ? T
  : T extends readonly unknown[] ? (number extends T['length'] ? readonly Complete<T[number]>[] : { readonly [K in keyof T]: Complete<T[K]> })
  : T extends ReadonlyMap<infer K, infer V> ? ReadonlyMap<K, Complete<V>>
  : T extends ReadonlySet<infer V> ? ReadonlySet<Complete<V>>
  : string extends keyof T ? (IsModel<T> extends true ? Complete<Listed<T>> & Record<string, unknown> : { [K in keyof T]: Complete<T[K]> })
  : Flat<{ [K in KeyThatIs<'required', T>]: Complete<T[K]> } & { [K in KeyThatIs<'optional', T>]?: Complete<T[K]> | undefined }>;

// prettier-ignore
type KeyThatIs<Need, T, K = FieldKey<T>> =
  K extends keyof T
    ? HintOf<T, K> extends { computed: true } | { local: true } ? never
    : Need extends (CanBeLeftOut<T, K> extends true ? 'optional' : 'required') ? K
    : never
  : never;

/** What `parsePatch` gives: only the fields that were sent. Nested models are partial too; collections are whole. */
export type Patch<T> = { [K in FieldKey<T>]?: PatchValue<T[K]> };

// prettier-ignore
type PatchValue<T> =
  unknown extends T ? T
  : T extends Leaf | readonly unknown[] | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | Uint8Array | { arrayBuffer(): unknown } | { toJSON(): string } ? (T extends { entt(): void } ? Patch<T> : T)
  : string extends keyof T ? T
  : Patch<T>;
