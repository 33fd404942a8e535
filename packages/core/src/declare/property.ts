import type { PropertyOptions } from '../schema/options';
import { isPlain } from '../shared/objects';
import { toType, type Infer, type TypeSpec } from '../types/spec';
import { isType } from '../types/type';
import { fieldDecorator, type FieldDecorator } from './field-decorator';

type Held<S, Nullable> = Infer<S> | (Nullable extends true ? null : never);

/** Declares a field, or a computed one if it is on a getter. With no type, it takes the one the compiler recorded. */
export function Property<const S extends TypeSpec, const Nullable extends boolean = false>(
  type: S,
  options?: PropertyOptions & { nullable?: Nullable },
): FieldDecorator<Held<S, Nullable>>;
export function Property<const S extends TypeSpec, const Nullable extends boolean = false>(
  options: PropertyOptions & { type: S; nullable?: Nullable },
): FieldDecorator<Held<S, Nullable>>;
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
