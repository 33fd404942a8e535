import { DefinitionError, enumOf, unionOf, type Infer, type Type, type TypeSpec } from 'entt-models';
import { marked, type Discriminator, type TypeOrigin } from './origins';
import { typeOf, type Class, type Loose } from './shared';
import { typed, type Scalar } from './transforms';

export type Read = ReturnType<Type['reader']>;
type Mode = Parameters<Type['reader']>[0];

/**
 * The options of a field that had `@IsOptional()`: it may be absent or null. The compiler is not told of the null, so
 * that the field can keep its type. Once that has `| null`, write `{ optional: true, nullable: true }`.
 */
export const nullish = { optional: true, nullable: true } as { readonly optional: true };

/** The options of a field that had no rule. It may be absent or null, and `whitelist` drops it. */
export const ruleless = { ...nullish, meta: { ruleless: true } } as { readonly optional: true };

/** The type with another reader, and without the fast forms that would read around that. */
export function reading<T>(
  spec: TypeSpec,
  origin: TypeOrigin | undefined,
  reader = (inner: Type, mode: Mode): Read => mode.readerOf(inner),
): Type<T> {
  const inner = typeOf(spec);
  if (inner['~kind'] === 'lazy')
    throw new DefinitionError('Put the function inside the list, or around the whole type');
  const own: Partial<Type> & { converter: undefined; '~origin': unknown } = {
    '~origin': origin,
    wrapped: inner,
    describe: (describer) => describer.type(inner),
    converter: undefined,
    inlineRead: undefined,
    generateRead: undefined,
    reader: (mode) => reader(inner, mode),
  };
  // By descriptors, because a union cannot say what it expects until its parts are linked. The casts: it holds
  // what the inner type does.
  return Object.assign(
    Object.defineProperties({}, Object.getOwnPropertyDescriptors(inner)) as Type,
    own,
  ) as Type<T>;
}

/** The type, read after the conversion of `@Type(() => Number)`: by `Number()`, `String()`, `Boolean()` or `new Date()`. */
export function converted<const S extends TypeSpec>(spec: S, by: Scalar): Type<Infer<S>> {
  const convert = typed(by);
  return reading(spec, { by }, (inner, mode) => {
    const read = mode.readerOf(inner);
    return mode.isWire ? (value, call, depth) => read(convert({ value }), call, depth) : read;
  });
}

/** The type, which converts no text in a query: what a transform gives is judged as it is. */
export function asGiven(type: Type): Type {
  if (type['~kind'] === 'lazy') return typeOf(() => asGiven(typeOf((type as Loose).thunk())));
  return reading(type, undefined, (inner, mode) =>
    (mode.isText ? mode.with('source', 'json') : mode).readerOf(inner),
  );
}

/** A type that the field's rules imply, as `@MinLength` does text. It has no message of its own in class-validator's errors. */
export function implied<const S extends TypeSpec>(spec: S): Type<Infer<S>> {
  return reading(spec, { isImplied: true });
}

/**
 * `enumOf`, which class-validator gets as it was given: a list as `@IsIn`, and an enum as `@IsEnum`, which also takes
 * the name of a numeric member.
 */
export function among<
  const M extends readonly (string | number)[] | Readonly<Record<string, string | number>>,
>(members: M): Type<M extends readonly unknown[] ? M[number] : M[keyof M]> {
  return reading(enumOf(members), { among: members });
}

/** The type, with a message of your own for a value that is not of it. */
export function withMessage<const S extends TypeSpec>(spec: S, message: string): Type<Infer<S>> {
  return reading(spec, { message }, (inner, mode) => {
    const read = mode.readerOf(inner);
    return (value, call, depth) => {
      const attempt = call.attempt(() => read(value, call, depth), call.lenient);
      if (attempt.overflowed || inner.is(attempt.value)) return call.adopt(attempt);
      call.add({ code: 'wrongType', message });
      return value;
    };
  });
}

/** The subtype that the tag names, or else the base: the `discriminator` of `@Type`. */
export function discriminated(
  base: abstract new (...args: Loose[]) => object,
  discriminator: Discriminator,
): Type {
  // The cast: class-transformer makes instances of an abstract class too.
  const fallback = base as Class;
  const pick = (input: unknown): Class => subtypeOf(input, fallback, discriminator);
  const models = new Set([...discriminator.subTypes.map(({ value }) => value), fallback]);
  const union: Type = (unionOf as Loose)(...models, { pick });
  return marked(union, { base: fallback, discriminator });
}

export function subtypeOf(data: Loose, base: Class, { property, subTypes }: Discriminator): Class {
  return subTypes.find(({ name }) => name === data?.[property])?.value ?? base;
}
