import type { ListOrSet, Measurable, Numerical } from '../rules/simple';
import type { Loose } from '../shared/objects';
import type { Either, IsStrict, Leaf, Unbranded } from './keys';
import type { Values } from './values';

// prettier-ignore
type Kind<T> =
  [T] extends [string] ? 'text'
  : [T] extends [number] ? 'a number'
  : [T] extends [boolean] ? 'a boolean'
  : [T] extends [bigint] ? 'a bigint'
  : [T] extends [Date] ? 'a Date'
  : [T] extends [readonly unknown[]] ? 'a list'
  : [T] extends [ReadonlyMap<unknown, unknown>] ? 'a Map'
  : [T] extends [ReadonlySet<unknown>] ? 'a Set'
  : [T] extends [object] ? 'an object'
  : 'a union';

/** A type as a message names it. */
// prettier-ignore
type Words<T, Value = NonNullable<T>> =
  [Value] extends [never] ? (null extends T ? 'null' : 'undefined')
  : [Value] extends [readonly (infer Item)[]] ? `a list, each item ${Kind<NonNullable<Item>>}`
  : Kind<Value>;

// Each type here gives a message, or `never` if nothing is wrong.

/** What is wrong with a field, given the type that a decorator declares and the other `Facts` that it knows. */
type FieldMistake<Declared, Facts, Field> = IsStrict extends true
  ? Either<Contradiction<Declared, Field>, StrictMistake<Declared, Facts, Field>>
  : Contradiction<Declared, Field>;

type HiddenNull =
  'it is declared nullable, but its type has no null. Add | null, or do not declare it nullable';

/** The field may be narrower than the decorator, as a literal is, or wider. It must allow null if that does. */
// prettier-ignore
type Contradiction<Declared, Field> =
  unknown extends Declared ? never
  : [NonNullable<Field>] extends [Declared] ? NullMistake<Declared, Field>
  : [NonNullable<Declared>] extends [Field] ? NullMistake<Declared, Field>
  : [NonNullable<Field>] extends [Frozen<Declared>] ? NullMistake<Declared, Field>
  : `the type in the decorator (${Words<Declared>}) does not match the type of the field (${Words<Field>})`;

type NullMistake<Declared, Field> = null extends Declared ? (null extends Field ? never : HiddenNull) : never;

// prettier-ignore
type Frozen<T> =
  T extends ReadonlyMap<infer K, infer V> ? ReadonlyMap<K, Frozen<V>>
  : T extends ReadonlySet<infer V> ? ReadonlySet<Frozen<V>>
  : T extends readonly unknown[] | Record<string, unknown> ? { readonly [K in keyof T]: Frozen<T[K]> }
  : T;

// prettier-ignore
type StrictMistake<Declared, Facts, Field> =
  unknown extends Field ? never
  : Facts extends { rules: infer Rules } ? RuleMistake<Rules, Field>
  : Either<
      // Without strictNullChecks, every type has null and undefined.
      null extends string ? never : Either<PresenceMistake<Facts, Field>, StrictNullMistake<Declared, Facts, Field>>,
      Either<WidthMistake<NonNullable<Declared>, Field>, Facts extends { default: infer Default } ? DefaultMistake<Default, Field> : never>
    >;

/** With a default, the field has a value whether or not it is optional. */
// prettier-ignore
type PresenceMistake<Facts, Field> =
  Facts extends { optional: true; default?: never }
    ? undefined extends Field ? never : 'it has optional: true, but its type has no undefined. Write it with ?, or remove the option'
  : Facts extends { optional: false; default?: never }
    ? undefined extends Field ? 'its type allows undefined, but input without it is refused. Add optional: true, or write it with !' : never
  : never;

// prettier-ignore
type StrictNullMistake<Declared, Facts, Field> =
  null extends Field
    ? null extends Declared ? never : 'its type allows null, but input with null is refused. Add nullable: true, or remove | null'
  : Facts extends { nullable: true } ? HiddenNull
  : never;

/** The declaration lets in a value that the field's type rules out. */
// prettier-ignore
type WidthMistake<Declared, Field> =
  false extends Fits<Declared, Field>
    ? [NonNullable<Field>] extends [string | number]
      ? 'the decorator accepts values that the type of the field rules out. List the right ones with enumOf([...])'
      : 'the decorator accepts values that the type of the field rules out. Declare a narrower type, such as enumOf([...]) or a subclass'
    : never;

/** Has `false` in it if some declared value fits no member of the field's type. */
// prettier-ignore
type Fits<Declared, Field> =
  unknown extends Declared ? true
  : Declared extends Field ? true
  : true extends FitsMember<Declared, Field> ? true
  : false;

/** A brand is left to the field's rules, and `Object` and `Unknown` say that they do not look inside. */
// prettier-ignore
type FitsMember<Declared, Member> =
  object extends Declared ? true
  : Member extends Leaf ? (Declared extends Unbranded<Member> ? true : false)
  : [Declared, Member] extends [ReadonlyMap<infer K, infer V>, ReadonlyMap<infer FK, infer FV>] ? All<Fits<K, FK> | Fits<V, FV>>
  : [Declared, Member] extends [ReadonlySet<infer V>, ReadonlySet<infer FV>] ? All<Fits<V, FV>>
  : [Declared, Member] extends [infer List extends readonly unknown[], infer FieldList extends readonly unknown[]] ? All<ItemsFit<List, FieldList>>
  : [Declared, Member] extends [Record<string, infer V>, Record<string, infer FV>] ? All<Fits<V, FV> | Fits<keyof Declared & string, keyof Member>>
  : false;

type All<Results> = false extends Results ? false : true;

// prettier-ignore
type ItemsFit<List extends readonly unknown[], FieldList extends readonly unknown[]> =
  List['length'] extends FieldList['length']
    ? { [K in keyof List]: Fits<List[K], K extends keyof FieldList ? FieldList[K] : FieldList[number]> }[number]
    : false;

/** Before TypeScript 6, `() => 'a'` gives `string`, so a default that is wider than the field passes. */
// prettier-ignore
export type DefaultMistake<Default, Field> =
  [Default] extends [Values<Field> | Unbranded<Field> | undefined] ? never
  : [Extract<NonNullable<Field>, Default>] extends [never] ? `the default (${Words<Default>}) is not a value of the field (${Words<Field>})`
  : never;

/** What a decorator is applied to, under legacy and under standard decorators. Unknown if the compiler cannot see it. */
// prettier-ignore
type FieldOf<This, Member> =
  Member extends PropertyKey ? (Member extends keyof This ? This[Member] : Loose)
  : Member extends { access: { get(instance: never): infer Value } } ? Value
  : Member extends { access: { set(instance: never, value: infer Value): void } } ? Value
  : Loose;

export type MemberMistake<Declared, Facts, This, Member> = FieldMistake<
  Declared,
  Facts,
  FieldOf<This, Member>
>;

// prettier-ignore
type ItemOf<T> =
  T extends Leaf ? T
  : T extends ReadonlyMap<unknown, infer Item> ? Item
  : T extends Iterable<infer Item> ? Item
  : T extends Record<string, infer Item> ? Item
  : unknown;

// prettier-ignore
type Subject<Judged> =
  [Judged, Numerical] extends [Numerical, Judged] ? 'numbers'
  : [Judged, Measurable] extends [Measurable, Judged] ? 'text and collections'
  : [Judged, ListOrSet] extends [ListOrSet, Judged] ? 'lists and Sets'
  : Words<Judged>;

/** An interface may describe a record, and only the run time knows. */
type MayBeRecord<Judged, Value> = [Record<string, unknown>, Exclude<Value, Leaf>] extends [Judged, object]
  ? [Exclude<Value, Leaf>] extends [never]
    ? false
    : true
  : false;

/** As at run time, a rule is refused only if it can judge none of the values. `Rules` is a union from `JudgedBy`. */
// prettier-ignore
export type RuleMistake<Rules, Value> =
  unknown extends Value ? never
  : Rules extends [infer Judged]
    ? unknown extends Judged ? never
    : [Judged] extends [{ '~each': infer Inner }] ? RuleMistake<Inner, ItemOf<NonNullable<Value>>>
    : [Judged] extends [{ '~all': infer Inner }] ? RuleMistake<Inner, Value>
    : [Extract<NonNullable<Value>, Judged> | Extract<NonNullable<Judged>, Value>] extends [never]
      ? MayBeRecord<Judged, Value> extends true ? never : `a rule for ${Subject<Judged>} cannot judge ${Words<Value>}`
      : never
  : never;
