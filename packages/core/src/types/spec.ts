import { misuse } from '../issues/errors';
import { type Class, type Constructor, isPlain, remember } from '../shared/objects';
import { listType, recordType } from './containers';
import { dateType } from './dates';
import { foreign, isModelClass, modelType } from './model';
import { bigintType, booleanType, floatType, stringType } from './primitives';
import { isType, type Type } from './type';
import { objectType } from './unknown';

/** Anything that names a type: `String`, `Integer`, a model, `[T]`, `() => T`, `mapOf(T)` and so on. */
export type TypeSpec = Type | Class<unknown> | BigIntConstructor | readonly TypeSpec[] | (() => TypeSpec);

/** The runtime type that a `TypeSpec` names. */
// prettier-ignore
export type Infer<S> =
  S extends Type<infer T> ? T
  : S extends StringConstructor ? string
  : S extends NumberConstructor ? number
  : S extends BooleanConstructor ? boolean
  : S extends BigIntConstructor ? bigint
  : S extends DateConstructor ? Date
  : S extends ObjectConstructor ? object
  : S extends Constructor<infer T> ? T
  : S extends readonly (infer Item)[] ? (TypeSpec extends Item ? unknown[] : Infer<Item>[])
  : S extends () => infer Target ? (TypeSpec extends Target ? unknown : Infer<Target>)
  : S extends { prototype: infer T } ? T
  : never;

interface LazyType extends Type {
  readonly thunk: () => unknown;
  target?: Type;
}

/** By item, so that all lists of one type share their generated code. */
const listTypes = /* @__PURE__ */ new WeakMap<Type, Type>();
const lazyTypes = /* @__PURE__ */ new WeakMap<object, LazyType>();
const linked = /* @__PURE__ */ new WeakSet<Type>();

export function builtInType(spec: unknown): Type | undefined {
  if (spec === String) return stringType;
  if (spec === Number) return floatType;
  if (spec === Boolean) return booleanType;
  if (spec === BigInt) return bigintType;
  return spec === Date ? dateType : undefined;
}

/** The type for a spec. Functions that return a type are not called: `link` does that. */
export function toType(spec: unknown): Type {
  if (isModelClass(spec)) return modelType(spec);
  if (isType(spec)) return spec;
  if (spec === Object) return objectType;
  if (Array.isArray(spec)) {
    if (spec.length !== 1) misuse('a list takes one type, as [T]; for several, use unionOf() or tupleOf()');
    const item = toType(spec[0]);
    return remember(listTypes, item, () => listType(item));
  }
  if (isPlain(spec) && Object.keys(spec).length === 1) return recordType(toType(Object.values(spec)[0]));
  if (spec === undefined) misuse('the type is undefined; if its import is circular, write () => Model');
  if (typeof spec !== 'function') misuse(`a value of type ${typeof spec} is not a type`);
  // Only classes and built-in constructors have a read-only prototype.
  if (Object.getOwnPropertyDescriptor(spec, 'prototype')?.writable !== false) {
    // One for each function, or linking a list that holds itself would never come back to where it began.
    return remember(lazyTypes, spec, () => ({ '~kind': 'lazy', thunk: spec }) as LazyType);
  }
  return (
    builtInType(spec) ??
    foreign.typeOf?.(spec) ??
    misuse(
      `${spec.name} is not a model or a supported type; use [T], mapOf(), setOf(), instanceOf() or codec()`,
    )
  );
}

export function isLazy(type: Type): type is LazyType {
  return type['~kind'] === 'lazy';
}

/** Replaces every lazy type with its target, so that no operation ever meets one. */
export function link(type: Type): Type {
  if (isLazy(type)) return link((type.target ??= toType(type.thunk())));
  const { parts } = type;
  if (parts && !linked.has(type)) {
    linked.add(type);
    try {
      parts.forEach((part, index) => (parts[index] = link(part)));
    } catch (error) {
      linked.delete(type);
      throw error;
    }
  }
  return type;
}

/** The type for a spec, ready to use. */
export function resolveType(spec: unknown): Type {
  return link(toType(spec));
}

/** A type and all that it is made of, without entering models. */
export function partsOf(type: Type): Type[] {
  const found = new Set([type]);
  for (const each of found) each.parts?.forEach((part) => found.add(part));
  return [...found];
}

export type Way = 'written' | 'sent';

/** `Infer`, with the wire form in place of each value whose type has its own. Models stay as they are. */
// prettier-ignore
export type StandIn<S, W extends Way> =
  S extends Type<infer T, infer Written, infer Sent> ? ([Written] extends [never] ? T : W extends 'written' ? Written : Sent)
  : S extends readonly (infer Item)[] ? (TypeSpec extends Item ? unknown[] : StandIn<Item, W>[])
  : S extends Class<unknown> | BigIntConstructor ? Infer<S>
  : S extends () => infer Target ? (TypeSpec extends Target ? unknown : StandIn<Target, W>)
  : never;
