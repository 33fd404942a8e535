import { Entity } from '../declare/entity';
import { EnTT } from '../entt';
import type { InputOf, StandardProps } from '../interop/standard-schema';
import { assertOptions, defining, misuse } from '../issues/errors';
import type { EntityOptions, Props } from '../schema/options';
import { declarationOf, declareProps } from '../schema/registry';
import { isPlain } from '../shared/objects';
import type { Inferring } from '../typing/contexts';
import type { Hinted } from '../typing/keys';
import type { ContextHints, FieldsOf, HintsFor, PropsCheck } from '../typing/props';
import type { NewValues } from '../typing/values';

/** A class made at run time, whose instances have `Members`. `Hints` tell `Wire` and `create` what those cannot. */
export type ModelClass<Members, Hints = unknown> = Omit<typeof EnTT, 'prototype' | '~standard'> & {
  new (values?: NewValues<Members, Hints>): ModelInstance<Members, Hints>;
  readonly prototype: ModelInstance<Members, Hints>;
  readonly '~standard': StandardProps<ModelInstance<Members, Hints>, InputOf<ModelInstance<Members, Hints>>>;
};

/** A data field takes the place of a member of `EnTT` with its name. */
type ModelInstance<Members, Hints = unknown> = Members &
  ([keyof Members & keyof EnTT] extends [never] ? EnTT : Omit<EnTT, keyof Members>) &
  Hinted<Hints, keyof Members | keyof EnTT>;

interface DefineOptions<Fields, Methods> extends EntityOptions {
  /** Methods and getters. A getter that is also a prop is a computed field. */
  methods?: Methods & ThisType<ModelInstance<Fields & Methods>>;
}

/** Makes a subclass of `EnTT` without decorator syntax. */
export function defineModel<
  const P extends Props,
  Methods extends object = object,
  const Naming extends EntityOptions['naming'] = EntityOptions['naming'],
  Migrations extends EntityOptions['migrations'] = EntityOptions['migrations'],
  VersionKey extends string = string,
  const Contexts = unknown,
  Subtypes extends EntityOptions['subtypes'] = EntityOptions['subtypes'],
  // Unknown if the call has type arguments, and `any` if its options are. Either way, the contexts were not seen.
  Seen = unknown,
>(
  name: string | Inferring<Seen>,
  props: P & NoInfer<PropsCheck<P>>,
  options?:
    | Inferring<Seen>
    | (DefineOptions<FieldsOf<P>, Methods> & {
        naming?: Naming;
        migrations?: Migrations;
        versionKey?: VersionKey;
        contexts?: EntityOptions['contexts'] | Inferring<Contexts>;
        subtypes?: Subtypes;
      }),
): ModelClass<
  FieldsOf<P> & Methods,
  HintsFor<P, Methods, Naming, Migrations, VersionKey, ContextHints<Contexts, Subtypes, Seen>>
>;
export function defineModel(
  name: string,
  props: Props,
  options: DefineOptions<object, object> = {},
): unknown {
  if (typeof name !== 'string' || !isPlain(props)) misuse('defineModel needs a name and an object of props');
  defining(name, () => assertOptions(options));
  const { methods, ...entityOptions } = options;
  const model = namedModel(name);
  for (const key of Reflect.ownKeys(methods ?? {})) {
    const descriptor = Object.getOwnPropertyDescriptor(methods, key);
    Object.defineProperty(model.prototype, key, { ...descriptor, enumerable: false });
  }
  declareProps(declarationOf(model), name, props);
  return Entity(entityOptions)(model);
}

export function namedModel(name: string, model: typeof EnTT = class extends EnTT {}): typeof EnTT {
  return Object.defineProperty(model, 'name', { value: name });
}
