import type { Choices, Inner, Requiring, Showing, TellsContexts } from './contexts';
import type { CanBeLeftOut, FieldKey, HintOf, IsOptional, IsReadonly } from './keys';

/**
 * The fields that may be written from a row for the model `T`, for an adapter to hold rows to. `Context` is the value
 * of a `context` option, or the `context` of the field that holds the model.
 */
export type RowField<T, Context> = FieldIn<T, FieldKey<T>, NamesIn<Context>>;

/** An option that may mean several things is as good as unknown. */
// prettier-ignore
type NamesIn<Context, All = Choices<Context>, Each = All> =
  [Context] extends [{ inner: infer Names }] ? Names
  : Each extends [infer Names] ? ([All] extends [Each] ? Names : string)
  : never;

// prettier-ignore
type FieldIn<T, K, Names> =
  K extends keyof T & string
    ? HintOf<T, K> extends { local: true } | { computed: true } | { serialize: false } ? never
    // It may be a getter.
    : IsReadonly<T, K> extends true ? never
    : [Names] extends [undefined] ? (HintOf<T, K> extends { serialize: readonly string[] } ? never : Field<T, K, true, undefined>)
    : [Showing<T, K, 'serialize', Names>] extends [never] ? never
    : Field<T, K, [Requiring<T, K, 'serialize', Names>] extends [never] ? false : true, Inner<T, K, Showing<T, K, 'serialize', Names>>>
  : never;

type Field<T, K extends keyof T, IsAskedFor, Names> = {
  name: K;
  /** A value that already has its wire form goes out as it is. */
  value: T[K] | (HintOf<T, K> extends { written: infer Written } ? Written : never);
  isOptional: [IsAskedFor, IsOptional<T, K>] extends [true, false] ? false : true;
  /** Without hints that tell its contexts, any field of a class may be hidden. */
  isRequired: [IsAskedFor, TellsContexts<T>, CanBeLeftOut<T, K>] extends [true, true, false] ? true : false;
  context: { inner: Names };
};
