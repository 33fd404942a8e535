export type Leaf = string | number | boolean | bigint | symbol | null | undefined | Date;

export type Flat<T> = { [K in keyof T]: T[K] } & {};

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

export type FieldKey<T> = Exclude<DataKey<T>, '~hints'>;

/** True of a `readonly` field and of a getter with no setter alike: no type can tell the two apart. */
export type IsReadonly<T, K extends keyof T> = IsSame<Pick<T, K>, Readonly<Pick<T, K>>>;

/** Assignment ignores `readonly`. Comparing two undecided conditions does not. */
type IsSame<A, B> = (<U>() => U extends A ? 1 : 2) extends <U>() => U extends B ? 1 : 2 ? true : false;

/** Whether a field may hold undefined. For `unknown`, only its question mark says so. */
export type IsOptional<T, K extends keyof T> = unknown extends T[K]
  ? object extends Pick<T, K>
    ? true
    : false
  : undefined extends T[K]
    ? true
    : false;

/** The keys of a dotted path, as `splitPath` gives them. */
export type Split<Path, Start extends string = ''> = Path extends `${infer Head}.${infer Rest}`
  ? Head extends `${infer Escaped}\\`
    ? Split<Rest, `${Start}${Escaped}.`>
    : [`${Start}${Head}`, ...Split<Rest>]
  : [`${Start}${Path & string}`];

/** A primitive without its brand. A literal stays as it is. */
// prettier-ignore
export type Unbranded<T> =
  T extends string | number ? (Record<never, never> extends Record<T, 1> ? (T extends string ? string : number) : T)
  : T extends bigint ? (T extends object ? bigint : T)
  : T;
