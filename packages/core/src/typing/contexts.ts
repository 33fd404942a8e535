import type { Infer } from '../types/spec';
import type { Decided, FieldKey, HintOf, HintsOf, IsSame, IsStrict, Leaf, Refusal } from './keys';

// What the hints of models say of their contexts. In here, the contexts of one write are a union of names,
// `undefined` is no context, and `string` is one that the compiler cannot name.

/** False of `string`, and of a pattern or a brand. */
type IsLiteral<Name extends string> = Record<never, never> extends Record<Name, 1> ? false : true;

/** Whether a list has a name, or `boolean` if its type does not say. A member of an enum counts as its text. */
// prettier-ignore
type Has<List, Name extends string> =
  [List] extends [never] ? boolean
  : List extends readonly string[]
    ? string extends Name ? boolean
    : Name extends `${List[number]}` ? (number extends List['length'] ? boolean : true)
    : false
  : false;

type At<Holder, Key> = Key extends keyof Holder ? Holder[Key] : undefined;

/** What a model declares for a context. */
// prettier-ignore
type Declared<T, Name> =
  HintsOf<T> extends { contexts: infer Contexts }
    ? string extends Name ? Contexts[keyof Contexts] | object
    : Contexts extends Record<Name & string, infer Context> ? Context
    : object
  : object;

// prettier-ignore
type IsIncluded<Context, K extends string> =
  Context extends { include: readonly string[] } ? Has<Context['include'], K>
  : Context extends unknown ? Not<Has<At<Context, 'exclude'>, K>>
  : never;

type IsRelaxed<Context, K extends string> = Context extends unknown ? Has<At<Context, 'optional'>, K> : never;

type Not<Flag> = Flag extends true ? false : true;

export type Access = 'serialize' | 'deserialize';

// prettier-ignore
type IsShown<T, K extends string, A extends Access, Name extends string> =
  (HintOf<T, K> extends Record<A, infer List extends readonly string[]> ? Has<List, Name> : true) extends infer IsListed
    ? IsListed extends true ? IsIncluded<Declared<T, Name>, K> : false
    : never;

/** Those of the contexts that may show a field. */
// prettier-ignore
export type Showing<T, K extends string, A extends Access, Name> =
  Name extends string ? (true extends IsShown<T, K, A, Name> ? Name : never) : never;

/** Those that surely show it, and do not make it optional. */
// prettier-ignore
export type Requiring<T, K extends string, A extends Access, Name> =
  Name extends string ? (false extends IsShown<T, K, A, Name> | Not<IsRelaxed<Declared<T, Name>, K>> ? never : Name) : never;

/** The contexts that hold inside a field. */
// prettier-ignore
export type Inner<T, K extends string, Name> =
  string extends Name ? string
  : Name extends string ? (Declared<T, Name> extends { nested: Record<K, infer Nested extends string> } ? `${Nested}` : Name)
  : never;

/** What the value of a `context` option may mean: a union with each set of contexts in a box of its own. */
// prettier-ignore
export type Choices<Option, Names = never> =
  Option extends string ? (IsLiteral<Option> extends true ? [`${Option}`] : [string])
  : Option extends readonly [infer First extends string, ...infer Rest] ? (First extends unknown ? Choices<Rest, Names | Choices<First>[0]> : never)
  : Option extends readonly [] | undefined ? ([Names] extends [never] ? [undefined] : [Names])
  : [string];

/** What an instance has beyond the members that its model was made with at run time. */
type Added<T> = T extends { entt(hints?: never, members?: infer Members): void }
  ? unknown extends Members
    ? never
    : Exclude<keyof T, Members> | ({ [K in keyof T]: T[K] } extends T ? never : 'a private member')
  : never;

/** Whether the hints tell of all contexts. A subclass that adds members may add contexts, unless it has hints of its own. */
// prettier-ignore
export type TellsContexts<T> =
  HintsOf<T> extends { contexts: object }
    ? [Added<T>] extends [never] ? true
    : '~hints' extends Added<T> ? (NonNullable<At<T, '~hints'>> extends { contexts: object } ? true : false)
    : false
  : false;

/** The hints of a model that is derived from another. It has no migrations, so it writes no version. */
export type SharedHints<T, Hints = HintsOf<T>> = unknown extends Hints
  ? unknown
  : Omit<Hints, 'versionKey' | (TellsContexts<T> extends true ? never : 'contexts')>;

/** Stands for a value that may be any model. In a union, `unknown` would swallow the rest. */
type Untyped = { '~untyped': true };
type Held<Value> = unknown extends Value ? Untyped : Value;

type Opaque = Leaf | Uint8Array | { arrayBuffer(): unknown } | { toJSON(): string | number };

// prettier-ignore
type KindOf<T> =
  T extends Untyped ? 'unclear'
  : T extends { entt(): void } ? (TellsContexts<T> extends true ? 'model' : 'unclear')
  : string extends keyof T ? 'container'
  : '~hints' extends keyof T ? (TellsContexts<T> extends true ? 'model' : 'unclear')
  : T extends Opaque ? 'leaf'
  : T extends readonly unknown[] | ReadonlySet<unknown> | ReadonlyMap<unknown, unknown> ? 'container'
  : [keyof T] extends [never] ? 'unclear'
  // Only a type literal extends this. Any other class or interface may be a model.
  : T extends Record<string, unknown> ? 'container'
  : 'unclear';

// prettier-ignore
type PartsOf<T> =
  T extends unknown
    ? KindOf<T> extends 'model' ? HeldBy<T, FieldKey<T>>
    : KindOf<T> extends 'leaf' ? never
    : T extends ReadonlyMap<unknown, infer Item> ? Held<Item>
    : T extends Iterable<infer Item> ? Held<Item>
    : Held<T[keyof T]>
  : never;

/** The wire forms of a field lack the class of a codec, which would pass for a model. A mapping replaces one of them. */
// prettier-ignore
type HeldBy<T, K> =
  K extends keyof T
    ? HintOf<T, K> extends { local: true } ? never
    : HintOf<T, K> extends { written: infer Written }
      ? Held<Written> | (HintOf<T, K> extends { sent: infer Sent } ? (unknown extends Sent ? never : Sent) : never)
    : Held<T[K]>
  : never;

/** All that a value may hold, level by level. A generic model may go on without end. */
// prettier-ignore
type Reached<Level, Seen = never, Depth extends unknown[] = []> =
  'unclear' extends KindOf<Level> ? Untyped
  : IsSame<Seen | Level, Seen> extends true ? Seen
  : Depth['length'] extends 40 ? Untyped
  : Reached<PartsOf<Level>, Seen | Level, [...Depth, 0]>;

// prettier-ignore
type NamesOf<T> =
  T extends unknown
    ? KindOf<T> extends 'unclear' ? string
    : KindOf<T> extends 'model' ? OwnNames<HintsOf<T>>
    : never
  : never;

// prettier-ignore
type OwnNames<Hints> =
  | (Hints extends { contexts: infer Contexts } ? `${keyof Contexts & (string | number)}` | Vague<Contexts[keyof Contexts]> : never)
  | (Hints extends { fields: infer Fields } ? Listed<Fields[keyof Fields]> : never);

type Listed<Hint> = Hint extends unknown ? ItemOf<Hint[keyof Hint & Access]> : never;
type ItemOf<List> = List extends readonly (infer Name extends string)[] ? `${Name}` : never;

/** `string` if a context has a list that is not a literal, as one from a variable without `as const` is. */
// prettier-ignore
type Vague<Context> =
  Context extends unknown
    ? string extends ItemOf<Context[keyof Context]> | (Context extends { nested: infer Nested } ? Nested[keyof Nested] : never) ? string : never
    : never;

/** The contexts of a value's models and of all that they may hold, or `string` if the compiler cannot know them all. */
// prettier-ignore
type ContextNames<T> =
  Reached<Held<T>> extends infer All ? ('model' extends KindOf<All> ? NamesOf<All> : string) : never;

/** As a member of a parameter's union, this infers from the argument and then drops out, so it changes no check. */
export type Inferring<Given, Shape = Given> = [Given] extends [never] ? Shape : never;

export type ContextIn<Given> = 0 extends 1 & Given
  ? string
  : Extract<At<Given, 'context'>, string | readonly string[] | undefined>;

/** With `as`, the models are those of that type too. */
type Subject<T, Given> = T | ('as' extends keyof Given ? Infer<Given['as']> : never);

// prettier-ignore
type NameMistake<T, Name> =
  Name extends string
    ? IsLiteral<Name> extends true ? (`${Name}` extends ContextNames<T> ? never : `there is no context '${Name}'`) : never
    : never;

type ContextMistake<T, Given, Option = ContextIn<Given>> = NameMistake<
  Subject<T, Given>,
  Option extends readonly (infer Name)[] ? Name : Option
>;

/** Refuses a context that no model in a `T` has. In generic code it does nothing. */
export type ContextRefusal<T, Given> = 'context' extends keyof Given
  ? Refusal<Decided<ContextMistake<T, Given>, Given>>
  : unknown;

/**
 * The options of a call on a `T`. The strict checks infer what is `Given`, and hold its context to the models.
 * Inferred key by key, it is an object type even if the argument is of a type parameter.
 */
export type InContext<Options, T, Given> = IsStrict extends true
  ? (Options & NoInfer<ContextRefusal<T, Given>>) | Inferring<Given, { [K in keyof Given]: Given[K] }>
  : Options;

/** True if the options name contexts that the compiler can follow through a `T`, and nothing else changes the shape. */
// prettier-ignore
export type IsFollowed<T, Given> =
  [Exclude<keyof Given, 'limits'>, 'context'] extends ['context', keyof Given]
    ? Decided<CanFollow<T, Choices<ContextIn<Given>>[0]>, Given>
    : never;

// prettier-ignore
type CanFollow<T, Names> =
  string extends Names ? never
  : [Names] extends [undefined] ? never
  : string extends ContextNames<T> ? never
  : true;
