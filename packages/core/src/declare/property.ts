import type { PropertyOptions } from '../schema/options';
import { isPlain, type Loose } from '../shared/objects';
import { type Infer, toType, type TypeSpec } from '../types/spec';
import { isType } from '../types/type';
import type { DecoratorWith, FieldDecorator } from '../typing/field-decorator';
import { fieldDecorator } from './field-decorator';

type Held<S, Nullable> = Infer<S> | (Nullable extends true ? null : never);

/** The options, with those that the compiler holds against the field's type. */
type Options<Nullable, Optional, Default> = Omit<PropertyOptions, 'nullable' | 'optional' | 'default'> & {
  /** The field may be null. */
  nullable?: Nullable;
  /** The field may be absent. */
  optional?: Optional;
  /** A value, or a function of the instance, for when none is given. */
  default?: Default | ((instance: Loose) => Default) | undefined;
};

/** An option that was not given has the default of its type parameter. */
type Facts<Nullable, Optional, Default> = {
  nullable: Nullable;
  optional: undefined extends Optional ? false : Optional;
} & (unknown extends Default ? unknown : { default: Default });

/** Declares a field, or a computed one if it is on a getter. With no type, it takes the one the compiler recorded. */
export function Property<
  const S extends TypeSpec,
  const Nullable extends boolean = false,
  const Optional extends boolean | undefined = boolean | undefined,
  const Default = unknown,
>(
  type: S,
  options?: Options<Nullable, Optional, Default>,
): DecoratorWith<Held<S, Nullable>, Facts<Nullable, Optional, Default>>;
export function Property<
  const S extends TypeSpec,
  const Nullable extends boolean = false,
  const Optional extends boolean | undefined = boolean | undefined,
  const Default = unknown,
>(
  options: Options<Nullable, Optional, Default> & { type: S },
): DecoratorWith<Held<S, Nullable>, Facts<Nullable, Optional, Default>>;
export function Property<
  const Nullable extends boolean = false,
  const Optional extends boolean | undefined = boolean | undefined,
  const Default = unknown,
>(options?: Options<Nullable, Optional, Default>): DecoratorWith<unknown, Facts<Nullable, Optional, Default>>;
export function Property(options?: PropertyOptions): FieldDecorator;
export function Property(...args: unknown[]): FieldDecorator {
  const [first = {}, second] = args;
  const hasType = args.length > 0 && (args[0] === undefined || !isPlain(first) || isType(first));
  const options = (hasType ? { ...(second as object), type: args[0] } : first) as PropertyOptions & {
    type?: unknown;
  };
  return fieldDecorator((reflected) => ({
    ...options,
    type: 'type' in options ? toType(options.type) : undefined,
    reflected: { type: reflected },
  }));
}
