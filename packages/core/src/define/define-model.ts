import { Entity } from '../declare/entity';
import { EnTT } from '../entt';
import type { StandardProps } from '../interop/standard-schema';
import { assertOptions } from '../issues/call-options';
import { defining, misuse } from '../issues/errors';
import type { Values } from '../load/values';
import type { EntityOptions, Props } from '../schema/options';
import { declareProps } from '../schema/props';
import { declarationOf } from '../schema/registry';
import { isPlain } from '../shared/objects';
import type { Infer, TypeSpec } from '../types/spec';

/** A class made at run time, whose instances have `Members`. */
export type ModelClass<Members> = Omit<typeof EnTT, 'prototype' | '~standard'> & {
  new (values?: Values<Members>): ModelInstance<Members>;
  readonly prototype: ModelInstance<Members>;
  readonly '~standard': StandardProps<ModelInstance<Members>>;
};

/** A data field takes the place of a member of `EnTT` with its name. */
export type ModelInstance<Members> = Members &
  ([keyof Members & keyof EnTT] extends [never] ? EnTT : Omit<EnTT, keyof Members>);

// prettier-ignore
type ValueOf<Prop> =
  Prop extends TypeSpec ? Infer<Prop>
  : Prop extends { '~standard': { types?: { input: infer Input } | undefined } } ? Input
  : Prop extends { type: infer S extends TypeSpec } ? Infer<S> | (Prop extends { nullable: true } ? null : never)
  : unknown;

type OptionalKey<P> = { [K in keyof P]: P[K] extends { optional: true } ? K : never }[keyof P];

type Flat<T> = { [K in keyof T]: T[K] } & {};

/** The fields that a set of props declares. */
export type FieldsOf<P> = Flat<
  { -readonly [K in Exclude<keyof P, OptionalKey<P>>]: ValueOf<P[K]> } & {
    -readonly [K in OptionalKey<P>]?: ValueOf<P[K]>;
  }
>;

export interface DefineOptions<Fields, Methods> extends EntityOptions {
  /** Methods and getters. A getter that is also a prop is a computed field. */
  methods?: Methods & ThisType<ModelInstance<Fields & Methods>>;
}

/** Makes a subclass of `EnTT` without decorator syntax. */
export function defineModel<const P extends Props, Methods extends object = object>(
  name: string,
  props: P,
  options: DefineOptions<FieldsOf<P>, Methods> = {},
): ModelClass<FieldsOf<P> & Methods> {
  if (typeof name !== 'string' || !isPlain(props)) misuse('defineModel needs a name and an object of props');
  defining(name, () => assertOptions(options));
  const { methods, ...entityOptions } = options;
  const model = namedModel(name);
  for (const key of Reflect.ownKeys(methods ?? {})) {
    const descriptor = Object.getOwnPropertyDescriptor(methods, key);
    Object.defineProperty(model.prototype, key, { ...descriptor, enumerable: false });
  }
  declareProps(declarationOf(model), name, props);
  // The members were added at run time, where the compiler cannot follow.
  return Entity(entityOptions)(model) as unknown as ModelClass<FieldsOf<P> & Methods>;
}

export function namedModel(name: string, model: typeof EnTT = class extends EnTT {}): typeof EnTT {
  return Object.defineProperty(model, 'name', { value: name });
}
