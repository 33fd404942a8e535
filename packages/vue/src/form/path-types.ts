// Dotted paths as types, so that a misspelt field does not compile.

/** Types end where one input holds the whole value. A value class is known by writing itself as text. */
type Leaf = string | number | boolean | bigint | Date | Blob | Set<unknown> | { toJSON(): string };

type IsLeaf<T> = T extends { entt(): void } ? false : T extends Leaf ? true : false;

/** The members that `EnTT` adds. */
type BaseKey<T> = T extends { entt(): void } ? 'valid' | 'errors' : never;

type DataKey<T> = {
  [K in keyof T]-?: NonNullable<T[K]> extends (...args: never[]) => unknown ? never : K;
}[Exclude<keyof T & string, BaseKey<T>>] &
  string;

type Below<Key extends string | number, T, Depth extends unknown[]> =
  `${Key}` | `${Key}.${Paths<NonNullable<T>, [...Depth, unknown]>}`;

/** A recursive model has endless paths, so from this depth on any text will do. */
type Deepest = 5;

// prettier-ignore
type Paths<T, Depth extends unknown[]> =
  T extends unknown
    ? IsLeaf<T> extends true ? never
    : Depth['length'] extends Deepest ? string
    : T extends readonly (infer Item)[] ? Below<number, Item, Depth>
    : T extends ReadonlyMap<string, infer Item> ? Below<string, Item, Depth>
    : string extends keyof T ? Below<string, T[keyof T], Depth>
    : { [K in DataKey<T>]: Below<K, T[K & keyof T], Depth> }[DataKey<T>]
  : never;

/** A place in a model, by property names: `customer.name`, `lines.0.quantity`. */
export type FieldPath<T> = Paths<T, []>;

// prettier-ignore
type Child<T, Key extends string> =
  T extends ReadonlyMap<string, infer Item> ? Item
  : Key extends keyof T ? T[Key]
  : T extends readonly (infer Item)[] ? Item
  : never;

/** What an input holds for a value: text for one that is absent, or that JSON would write as text. */
export type Shown<T> = T extends { entt(): void }
  ? T
  : T extends null | undefined | bigint | { toJSON(): string }
    ? string
    : T;

// prettier-ignore
/** What a component holds for a value. Any field of a draft may be absent, but a list or a Set is then an empty array. */
export type Typed<T, Empty = undefined, Present = NonNullable<T>> =
  [Present] extends [ReadonlySet<infer Item>] ? Item[]
  : [Present] extends [readonly (infer Item)[]] ? (Item[] extends Present ? Item[] : Exclude<T, undefined> | Empty)
  : Exclude<T, undefined> | Empty;

/** The type of the value at a path. */
export type ValueAt<T, Path extends string> = Path extends `${infer Key}.${infer Rest}`
  ? ValueAt<NonNullable<Child<T, Key>>, Rest>
  : Child<T, Path>;
