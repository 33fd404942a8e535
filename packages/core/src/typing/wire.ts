import type { StandIn, TypeSpec, Way } from '../types/spec';
import type { Choices, Inner, Requiring, Showing } from './contexts';
import type { CanBeLeftOut, FieldKey, Flat, HintOf, HintsOf, IsOptional, Split, Unbranded } from './keys';
import type { NamingName, WireName } from './naming';

/**
 * The JSON that `serialize` writes for a model or any other type, in a `Context` or a list of them. `Naming` is for
 * classes, which cannot tell theirs.
 */
export type Wire<
  T,
  Naming extends NamingName | undefined = undefined,
  Context extends string | readonly string[] | undefined = undefined,
> = T extends TypeSpec
  ? JsonIn<StandIn<T, 'written'>, 'written', Naming, Choices<Context>>
  : JsonIn<T, 'written', Naming, Choices<Context>>;

/** The JSON that `parse` reads for a model or any other type, in a `Context`. `Naming` is for classes, which cannot tell theirs. */
export type WireInput<
  T,
  Naming extends NamingName | undefined = undefined,
  Context extends string | undefined = undefined,
> = T extends TypeSpec
  ? JsonIn<StandIn<T, 'sent'>, 'sent', Naming, Choices<Context>>
  : JsonIn<T, 'sent', Naming, Choices<Context>>;

type JsonIn<T, W extends Way, Naming, Choice> = Choice extends [infer C] ? Json<T, W, Naming, C> : never;

// prettier-ignore
type Json<T, W extends Way, Naming, C> =
  unknown extends T ? T
  : T extends string | number | boolean | null | undefined ? (W extends 'sent' ? Unbranded<T> : T)
  : T extends Date | bigint | Uint8Array ? string
  : T extends readonly unknown[] ? (number extends T['length'] ? Json<T[number], W, Naming, C>[] : Parts<T, W, Naming, C>)
  : T extends ReadonlyMap<infer K, infer V> ? Parts<string extends K ? Record<string, V> : { [P in K & PropertyKey]?: V }, W, Naming, C>
  : T extends ReadonlySet<infer V> ? Json<V, W, Naming, C>[]
  : T extends { entt(): void } ? Model<T, W, Naming, C>
  // Only a type literal or a record extends this: a class or an interface has no index signature.
  : T extends Record<string, unknown> ? Parts<T, W, Naming, C>
  : T extends { toJSON(): infer Own } ? (unknown extends Own ? Model<T, W, Naming, C> : Own)
  // A file, or `object`.
  : T extends { arrayBuffer(): unknown } ? T
  : [keyof T] extends [never] ? T
  : Model<T, W, Naming, C>;

type Parts<T, W extends Way, Naming, C> = { -readonly [K in keyof T]: Json<T[K], W, Naming, C> };

// prettier-ignore
type Model<T, W extends Way, Naming, C, Hints = HintsOf<T>> =
  Hints extends { naming: 'unknown' } ? Record<string, unknown>
  : Tree<EntryOf<T, FieldKey<T>, W, Hints extends { naming: infer Own } ? Own : Naming, C> | VersionEntry<Hints, W>, W, Naming>;

/** One value on the wire, with the contexts that hold inside it. */
type Entry<Path = string[], Value = unknown, MayBeAbsent = boolean, C = unknown> = {
  contexts: C;
  path: Path;
  value: Value;
  mayBeAbsent: MayBeAbsent;
};

type VersionEntry<Hints, W extends Way> = Hints extends { versionKey: infer Key extends string }
  ? Entry<[Key], number, W extends 'sent' ? true : false>
  : never;

type Closed = {
  written: { local: true } | { serialize: false };
  sent: { local: true } | { computed: true } | { deserialize: false };
};

type AccessFor = { written: 'serialize'; sent: 'deserialize' };

// prettier-ignore
type EntryOf<T, K, W extends Way, Naming, C> =
  K extends keyof T & string
    ? HintOf<T, K> extends infer Hint
      ? Hint extends Closed[W] ? never
      : [C] extends [undefined] ? FieldEntry<T, K, Hint, W, Naming, Hint extends Record<AccessFor[W], readonly string[]> ? true : false, C>
      : [Showing<T, K, AccessFor[W], C>] extends [never] ? never
      : FieldEntry<T, K, Hint, W, Naming, [Requiring<T, K, AccessFor[W], C>] extends [never] ? true : false, Inner<T, K, Showing<T, K, AccessFor[W], C>>>
      : never
    : never;

type FieldEntry<T, K extends keyof T & string, Hint, W extends Way, Naming, IsUncertain, C> = Entry<
  PathOf<K, Hint, W, Naming>,
  Hint extends Record<W, infer Value> ? Value : Exclude<T[K], undefined>,
  IsUncertain extends true ? true : W extends 'sent' ? CanBeLeftOut<T, K> : IsOptional<T, K>,
  C
>;

// prettier-ignore
type PathOf<K extends string, Hint, W extends Way, Naming> =
  Hint extends Record<W extends 'sent' ? 'from' : 'to', infer Path> ? Split<Path>
  : Hint extends { alias: infer Alias } ? [Alias]
  : [WireName<K, Naming>];

type FirstKey<E, MayBeAbsent = boolean> =
  E extends Entry<[infer Key extends string, ...string[]], unknown, MayBeAbsent> ? Key : never;

/** The object that has these entries. */
type Tree<E, W extends Way, Naming> = Flat<
  { [Key in FirstKey<E, false>]: Branch<E, Key, W, Naming> } & {
    [Key in Exclude<FirstKey<E>, FirstKey<E, false>>]?:
      Branch<E, Key, W, Naming> | (W extends 'sent' ? undefined : never);
  }
>;

type Branch<E, Key, W extends Way, Naming> = [Below<E, Key>] extends [never]
  ? E extends Entry<[Key], infer Value, boolean, infer C>
    ? Json<Value, W, Naming, C>
    : never
  : Tree<Below<E, Key>, W, Naming>;

type Below<E, Key> =
  E extends Entry<[Key, infer Next, ...infer Rest], infer Value, infer MayBeAbsent, infer C>
    ? Entry<[Next, ...Rest], Value, MayBeAbsent, C>
    : never;
