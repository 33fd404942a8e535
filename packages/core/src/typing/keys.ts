import type { WireName } from './naming';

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
export type IsSame<A, B> = (<U>() => U extends A ? 1 : 2) extends <U>() => U extends B ? 1 : 2 ? true : false;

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

// A decorator cannot change the type of its class, and an initializer leaves no trace in it. What the types need to
// know of either is a hint. A class may declare them as `'~hints'`; `defineModel` works them out from its props.

/**
 * Carries hints on a member that every model has, so that the keys of the instance stay the same. `Members` names
 * all that the hints were made for, so that what a subclass adds can be told from it.
 */
export type Hinted<Hints, Members> = unknown extends Hints
  ? unknown
  : { entt(hints?: Hints, members?: Members): void };

export type HintsOf<T> = ('~hints' extends keyof T ? NonNullable<T['~hints']> : unknown) &
  (T extends { entt(hints?: infer Hints): void } ? Hints : unknown);

export type HintOf<T, K> =
  HintsOf<T> extends { fields: infer Fields } ? (K extends keyof Fields ? Fields[K] : unknown) : unknown;

/** Whether a field can be left out of what an instance is made from. A getter can, so a `readonly` field must too. */
export type CanBeLeftOut<T, K extends keyof T> =
  HintOf<T, K> extends { default: infer HasDefault extends boolean }
    ? HasDefault extends true
      ? true
      : IsOptional<T, K>
    : IsOptional<T, K> extends true
      ? true
      : IsReadonly<T, K>;

/** The hints of each field, with the naming of its model as an alias, so that they hold in another model. */
export type SpeltHints<T> = {
  [K in FieldKey<T> & string]: HintOf<T, K> &
    ([HintOf<T, K>, HintsOf<T>] extends [infer Hint, { naming: infer Naming }]
      ? Hint extends { alias: string }
        ? unknown
        : { alias: WireName<K, Naming> }
      : unknown);
};

declare global {
  /** `import 'entt-models/strict'` adds to this. It is global so that it reaches the ESM and the CJS declarations. */
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface EnttModelsChecks {}
}

/** Write `IsStrict extends true ? A : B` in place: through an alias, every program would pay for `A`. */
export type IsStrict = 'strict' extends keyof EnttModelsChecks ? true : false;

/** The compiler prints the message of this in full, where it would print a bare literal as `string`. */
export type Mistake<Message> = { mistake: Message };

/** Intersected with a parameter, it refuses the argument and shows the message. With no message it does nothing. */
export type Refusal<Message> = [Message] extends [never] ? unknown : Mistake<Message>;

/** A condition on a type parameter stays undecided. As an index, it is decided for the parameter's bound. */
export type Verdict<Message> = [Message] extends [never] ? 'passes' : 'fails';

/** No message while a type parameter in `P` leaves it undecided: a record with undecided keys has no members. */
export type Decided<Message, P> = Found<P extends unknown ? Probe<Message> : never, Message>;
type Probe<Message> = { found: Record<Exclude<Verdict<Message>, 'passes'>, true> };
type Found<Probed, Message> = Probed extends { found: { fails?: never } } ? never : Message;

/** The first message, or the second if there is none. */
export type Either<First, Second> = [First] extends [never] ? Second : First;
