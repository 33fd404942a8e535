import type { FieldKey, IsOptional, IsReadonly } from './keys';
import type { WireName } from './naming';

// A decorator cannot change the type of its class, and an initializer leaves no trace in it. What the types need to
// know of either is a hint. A class may declare them as `'~hints'`; `defineModel` works them out from its props.

/** Carries hints on a member that every model has, so that the keys of the instance stay the same. */
export type Hinted<Hints> = unknown extends Hints ? unknown : { entt(hints?: Hints): void };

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

/** The hints of a model that is derived from another. It has no migrations, so it writes no version. */
export type SharedHints<T, Hints = HintsOf<T>> = unknown extends Hints ? unknown : Omit<Hints, 'versionKey'>;
