import { nullable } from './nullable';
import type { Scalar } from './scalar';
import { isLazy, toType } from './spec';
import type { Type } from './type';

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
