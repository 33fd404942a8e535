import type { JudgedBy } from '../rules/simple';
import type { Loose } from '../shared/objects';
import type { Infer, StandIn, TypeSpec, Way } from '../types/spec';
import type { DataKey, Decided, Either, Flat, IsStrict, Refusal, Verdict } from './keys';
import type { DefaultMistake, RuleMistake } from './mistakes';
import type { NamingName } from './naming';

// What the props of `defineModel` say to the compiler.

// prettier-ignore
export type ValueOf<Prop> =
  Prop extends TypeSpec ? Infer<Prop>
  : Prop extends { '~standard': { types?: { input: infer Input } | undefined } } ? Input
  : Prop extends { type: infer S extends TypeSpec } ? Infer<S> | (Prop extends { nullable: true } ? null : never)
  : unknown;

type OptionalKey<P> = { [K in keyof P]: P[K] extends { optional: true } ? K : never }[keyof P];

/** The fields that a set of props declares. */
export type FieldsOf<P> = Flat<
  { -readonly [K in Exclude<keyof P, OptionalKey<P>>]: ValueOf<P[K]> } & {
    -readonly [K in OptionalKey<P>]?: ValueOf<P[K]>;
  }
>;

/** The hints that a class would have to declare. */
export type HintsFor<P, Methods, Naming, Migrations, VersionKey, Contexts> = {
  contexts: Contexts;
  versionKey: undefined extends Migrations ? undefined : string extends VersionKey ? '_v' : VersionKey;
  naming: undefined extends Naming ? undefined : Naming extends NamingName ? Naming : 'unknown';
  fields: {
    [K in keyof P | DataKey<Methods>]: K extends keyof P
      ? PropHint<P[K], K extends keyof Methods ? { computed: true } : unknown>
      : { local: true };
  };
};

/** What the types need of the contexts. They are unknown if a subtype may add to them, or if they were not `Seen`. */
// prettier-ignore
export type ContextHints<Contexts, Subtypes, Seen> =
  unknown extends Seen ? unknown
  : 0 extends 1 & Contexts ? unknown
  : undefined extends Subtypes ? { [N in keyof Contexts]: { [K in keyof Contexts[N] as Exclude<K, 'rules'>]: Contexts[N][K] } }
  : unknown;

export type PropHint<Prop, More> = [Prop] extends [TypeSpec]
  ? Flat<HintFor<{ type: Prop }> & More>
  : Flat<HintFor<Prop> & More>;

// prettier-ignore
type HintFor<Prop> =
  & { [K in keyof Prop & ('alias' | 'serialize' | 'deserialize') as Prop[K] extends Mapping ? never : K]: Prop[K] }
  & { [K in keyof Prop & ('from' | 'to')]: FirstPath<Prop[K]> }
  & { default: 'default' extends keyof Prop ? true : false }
  & {
    written: Prop extends { serialize: Mapping<Loose, infer Value> } | { to: { map: Mapping<Loose, infer Value> } } ? Value : StandInFor<Prop, 'written'>;
    sent: Prop extends { deserialize: Mapping<infer Value> } | { from: { path: unknown; map: Mapping<infer Value> } } ? Value : StandInFor<Prop, 'sent'>;
  };

type Mapping<From = Loose, To = unknown> = (value: From, instance: Loose) => To;

// prettier-ignore
type FirstPath<Place> =
  Place extends { path: infer Path } ? FirstPath<Path>
  : Place extends readonly [infer First, ...unknown[]] ? First
  : Place;

type StandInFor<Prop, W extends Way> = Prop extends { type: infer S extends TypeSpec }
  ? StandIn<S, W> | (Prop extends { nullable: true } ? null : never)
  : ValueOf<Prop>;

/** Refuses a default or a rule that does not suit the type of its prop. */
export type PropsCheck<P> = IsStrict extends true
  ? { passes: unknown; fails: Refusal<PropsMistake<P>> }[P extends unknown ? Verdict<PropsMistake<P>> : never]
  : unknown;

type PropsMistake<P> = { [K in keyof P]: Decided<`${K & string}: ${PropMistake<P[K]>}`, P> }[keyof P];

// prettier-ignore
type PropMistake<Prop, Value = ValueOf<Prop>> =
  unknown extends Value ? never
  : Either<
      Prop extends { default: infer Default } ? DefaultMistake<Default extends (instance: Loose) => infer Made ? Made : Default, Value> : never,
      Prop extends { rules: infer Rules } ? RuleMistake<JudgedBy<Rules extends readonly (infer Each)[] ? Each : Rules>, Value> : never
    > & string;
