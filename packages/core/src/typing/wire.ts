import type { StandIn, TypeSpec, Way } from '../types/spec';
import type { CanBeLeftOut, FieldKey, Flat, HintOf, HintsOf, IsOptional, Split, Unbranded } from './keys';
import type { NamingName, WireName } from './naming';

/** The JSON that `serialize` writes for a model or any other type. `Naming` is for classes, which cannot tell theirs. */
export type Wire<T, Naming extends NamingName | undefined = undefined> = T extends TypeSpec
  ? Json<StandIn<T, 'written'>, 'written', Naming>
  : Json<T, 'written', Naming>;

/** The JSON that `parse` reads for a model or any other type. `Naming` is for classes, which cannot tell theirs. */
export type WireInput<T, Naming extends NamingName | undefined = undefined> = T extends TypeSpec
  ? Json<StandIn<T, 'sent'>, 'sent', Naming>
  : Json<T, 'sent', Naming>;

// prettier-ignore
type Json<T, W extends Way, Naming> =
  unknown extends T ? T
  : T extends string | number | boolean | null | undefined ? (W extends 'sent' ? Unbranded<T> : T)
  : T extends Date | bigint | Uint8Array ? string
  : T extends readonly unknown[] ? (number extends T['length'] ? Json<T[number], W, Naming>[] : Parts<T, W, Naming>)
  : T extends ReadonlyMap<infer K, infer V> ? Parts<string extends K ? Record<string, V> : { [P in K & PropertyKey]?: V }, W, Naming>
  : T extends ReadonlySet<infer V> ? Json<V, W, Naming>[]
  : T extends { entt(): void } ? Model<T, W, Naming>
  // Only a type literal or a record extends this: a class or an interface has no index signature.
  : T extends Record<string, unknown> ? Parts<T, W, Naming>
  : T extends { toJSON(): infer Own } ? (unknown extends Own ? Model<T, W, Naming> : Own)
  // A file, or `object`.
  : T extends { arrayBuffer(): unknown } ? T
  : [keyof T] extends [never] ? T
  : Model<T, W, Naming>;

type Parts<T, W extends Way, Naming> = { -readonly [K in keyof T]: Json<T[K], W, Naming> };

// prettier-ignore
type Model<T, W extends Way, Naming, Hints = HintsOf<T>> =
  Hints extends { naming: 'unknown' } ? Record<string, unknown>
  : Tree<EntryOf<T, FieldKey<T>, W, Hints extends { naming: infer Own } ? Own : Naming> | VersionEntry<Hints, W>, W, Naming>;

/** One value on the wire. */
type Entry<Path = string[], Value = unknown, MayBeAbsent = boolean> = {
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

type InSomeContexts = { written: { serialize: readonly string[] }; sent: { deserialize: readonly string[] } };

// prettier-ignore
type EntryOf<T, K, W extends Way, Naming> =
  K extends keyof T & string
    ? HintOf<T, K> extends infer Hint
      ? Hint extends Closed[W] ? never
      : Entry<
          PathOf<K, Hint, W, Naming>,
          Hint extends Record<W, infer Value> ? Value : Exclude<T[K], undefined>,
          Hint extends InSomeContexts[W] ? true : W extends 'sent' ? CanBeLeftOut<T, K> : IsOptional<T, K>
        >
      : never
    : never;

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
  ? E extends Entry<[Key], infer Value>
    ? Json<Value, W, Naming>
    : never
  : Tree<Below<E, Key>, W, Naming>;

type Below<E, Key> =
  E extends Entry<[Key, infer Next, ...infer Rest], infer Value, infer MayBeAbsent>
    ? Entry<[Next, ...Rest], Value, MayBeAbsent>
    : never;
