import type { Infer, RowField, StandIn, Type, TypeSpec } from 'entt-models';
import type { Observable } from 'rxjs';

// What `entt-models/strict` holds a handler's result to. A verdict is `true`, or the rest of a sentence that begins
// with a value's name. Only what is surely wrong is refused, so a union passes if any of its members does.

export type IsStrict = 'strict' extends keyof EnttModelsChecks ? true : false;

export type Mistake<Message> = { mistake: Message };

/** What is wrong with the result of a handler, or `never`. */
export type HandlerMistake<S, Context, Handler> = Handler extends (...args: never) => infer Result
  ? Exclude<Overall<ResultVerdict<Wanted<S>, Settled<Result>, Context>>, true>
  : never;

/** A class that is named as a type is a model, even if nothing in its instances says so. */
type Named<T> = { '~model': T };

// prettier-ignore
type Wanted<S> =
  TypeSpec extends S ? unknown
  : S extends readonly (infer Item)[] ? Wanted<Item>[]
  : S extends Type | BuiltIn ? Infer<S> | StandIn<S, 'written'>
  : S extends () => infer Target ? Wanted<Target>
  : Named<Infer<S>>;

type BuiltIn = typeof String | typeof Number | typeof Boolean | typeof BigInt | typeof Date | typeof Object;

type Settled<Result> = Emitted<Awaited<Result>>;
type Emitted<Result> = Result extends Observable<infer Value> ? Awaited<Value> : Result;

type Overall<Verdicts> = [Verdicts] extends [never] ? true : true extends Verdicts ? true : Verdicts;
type Below<Step extends string, Verdicts> = Verdicts extends string ? `${Step}${Verdicts}` : true;
type Present<Got> = Exclude<Got, null | undefined | void>;
type Has<Got, Key> = [Extract<keyof Got, Key>] extends [never] ? false : true;

/** Bytes, files and streams that do not say what they yield. */
type Raw =
  | ArrayBufferView
  | ArrayBufferLike
  | { arrayBuffer(): unknown }
  | { getStream(): unknown }
  | { getReader(): unknown }
  | { pipe(...args: never): unknown };

// prettier-ignore
type ResultVerdict<Want, Result, Context, Got = Present<Result>> =
  unknown extends Result ? true
  : Got extends Raw ? true
  // A list may be streamed row by row, or in batches. Text is already encoded.
  : Got extends AsyncIterable<infer Item> ? Below<'[]', Verdict<Want | ItemOf<Want>, Exclude<Item, string | Raw>, Context>>
  : Verdict<Want, Got, Context> extends true ? true
  : Overall<EnvelopeVerdict<Want, Got, Context>> extends true ? (IsEnvelope<Got> extends true ? true : Verdict<Want, Got, Context>)
  : keyof Got extends EnvelopeKey ? EnvelopeVerdict<Want, Got, Context>
  : Verdict<Want, Got, Context>;

type ItemOf<Want> = Want extends readonly (infer Item)[] ? Item : never;

// A decorator cannot see whether its method answers a socket, sends events or replies to Kafka.
type Payload = 'data' | 'value';
type EventKey = 'id' | 'type' | 'retry' | 'comment';
type EnvelopeKey = Payload | EventKey | 'event' | 'key' | 'headers';

/** An event that only keeps the connection open has no data. */
type IsEnvelope<Got> =
  Has<Got, Payload> extends true
    ? true
    : keyof Got extends EventKey
      ? Has<Got, Exclude<EventKey, 'id'>>
      : false;

type EnvelopeVerdict<Want, Got, Context, Key = Payload> = Key extends keyof Got & string
  ? Below<`.${Key}`, Verdict<Want, Got[Key], Context>>
  : never;

/** `MayBeKey` is for an optional relation, which is left out if the row has only its key. Rows may refer to each other without end. */
// prettier-ignore
type Verdict<Want, Got, Context, Depth extends unknown[] = [], MayBeKey = false> =
  unknown extends Want ? true
  : unknown extends Awaited<Got> ? true
  : Depth['length'] extends 4 ? true
  : Overall<MemberVerdict<Present<Want>, Present<Awaited<Got>>, Context, Depth, MayBeKey>>;

type Primitive = string | number | boolean | bigint;
type List<Item = unknown> = readonly Item[] | ReadonlySet<Item>;

/** An object that may be anything, or that an ORM has put in the place of a value. */
// prettier-ignore
type IsOpaque<Got> =
  Got extends Primitive | List ? false
  : [keyof Got] extends [never] ? true
  : string extends keyof Got ? true
  : Has<Got, 'isInitialized' | 'getItems' | 'unwrap' | '_bsontype' | 'toHexString'>;

// prettier-ignore
type MemberVerdict<Want, Got, Context, Depth extends unknown[], MayBeKey> =
  Got extends Want ? true
  : IsOpaque<Got> extends true ? true
  : Want extends Named<infer T> ? ModelVerdict<T, Got, Context, Depth, MayBeKey>
  : Want extends Primitive | Date ? (Got extends Unfit<Want> ? Misfit<Got, Words<Want>> : true)
  : Want extends List<infer Item>
    ? Got extends List<infer Each> ? Below<'[]', Verdict<Item, Each, Context, Depth, MayBeKey>>
    : Got extends object & Iterable<unknown> ? true
    : Misfit<Got, 'a list'>
  : Has<Want, 'entt' | '~hints'> extends true ? (string extends keyof Want ? true : ModelVerdict<Want, Got, Context, Depth, MayBeKey>)
  : true;

/** Drivers give text for a number or a date, and a number for a boolean. An object with methods may stand for any value. */
type Unfit<Want> =
  | List
  | Record<string, Primitive | Date | null | undefined>
  | (Want extends boolean ? string : Want extends string ? number | boolean : boolean);

// prettier-ignore
type ModelVerdict<T, Got, Context, Depth extends unknown[], MayBeKey> =
  Got extends T ? true
  : Got extends Primitive ? (MayBeKey extends true ? true : Misfit<Got, 'a model'>)
  : Got extends List ? Misfit<Got, 'one model'>
  : Overall<Exclude<FieldVerdict<RowField<T, Context>, Got, [...Depth, 0]>, true>>;

// prettier-ignore
type FieldVerdict<Field, Row, Depth extends unknown[]> =
  Field extends { name: infer Name extends string; value: infer Value; isOptional: infer IsOptional; context: infer Context }
    ? Name extends keyof Row ? Below<`.${Name}`, Verdict<Value, Row[Name], Context, Depth, IsOptional>>
    : Field extends { isRequired: true } ? ` lacks the field '${Name}'`
    : true
  : never;

type Misfit<Got, Declared extends string> = ` is ${Words<Got>}, but ${Declared} is declared`;

// prettier-ignore
type Words<T> =
  T extends string ? 'text'
  : T extends number ? 'a number'
  : T extends boolean ? 'a boolean'
  : T extends bigint ? 'a bigint'
  : T extends Date ? 'a Date'
  : T extends List ? 'a list'
  : 'an object';
