import type { Scalar } from './scalar';
import { type Infer, isLazy, type StandIn, toType, type TypeSpec } from './spec';
import type { Type } from './type';

/** The type, or null. For a whole field, the `nullable` option does the same. */
export function nullable<const S extends TypeSpec>(
  spec: S,
): Type<Infer<S> | null, StandIn<S, 'written'> | null, StandIn<S, 'sent'> | null> {
  const parts: [Type] = [toType(spec)];
  return {
    '~kind': 'nullable',
    get expected() {
      return parts[0].expected;
    },
    get held() {
      return parts[0].held;
    },
    parts,
    is: (value) => value === null || parts[0].is(value),
    reader(mode) {
      const read = mode.readerOf(parts[0]);
      return (value, call, depth) => (value === null ? null : read(value, call, depth));
    },
    write: (value, writer, depth) => writer.value(parts[0], value, depth),
    describe: (describer) => ({ anyOf: [describer.type(parts[0]), { type: 'null' }] }),
  };
}

export function withoutNull(type: Type): Type {
  return type['~kind'] === 'nullable' ? withoutNull(type.parts![0]!) : type;
}

/** The type that `make` gives for a spec. If the spec is lazy, so is the result. */
export function derive(spec: unknown, make: (type: Type) => Type): Type {
  const type = toType(spec);
  return isLazy(type) ? toType(() => derive(type.thunk(), make)) : make(type);
}

/**
 * A type that reads in a way of its own, and is otherwise the type that it wraps: it has the same kind and the
 * same parts, so that no other code has to know about it. Null stays outside, where fields look for it.
 */
export function wrap(spec: unknown, extend: (inner: Type) => Partial<Type> & Pick<Type, 'reader'>): Type {
  return derive(spec, (inner) => {
    if (inner['~kind'] === 'nullable') return nullable(wrap(inner.parts![0], extend));
    const own: Partial<Scalar> = {
      wrapped: inner,
      // These would read a value without the wrapper.
      converter: undefined,
      inlineRead: undefined,
      generateRead: undefined,
      forPatch: undefined,
      describe: (describer) => describer.type(inner),
      ...extend(inner),
    };
    // By descriptors, because a union cannot say what it expects until its lazy parts are linked.
    return Object.assign(Object.defineProperties({}, Object.getOwnPropertyDescriptors(inner)) as Type, own);
  });
}

export function unwrapped(type: Type): Type {
  return type.wrapped ? unwrapped(type.wrapped) : type;
}
