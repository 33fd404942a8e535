import { Integer, Unknown, type Type } from 'entt-models';
import { typeOriginOf, type TypeOrigin } from '../../origins';
import { typeOf, type Loose } from '../../shared';

/** A type without its wrappers, and what those said. */
export interface Layer extends TypeOrigin {
  readonly core: Type;
  /** A wrapper of the core's changes the value. */
  readonly converts: boolean;
}

/** A field's type, in class-validator's terms. */
export interface Shape {
  readonly whole: Layer;
  /** The same as `whole` for a single value. */
  readonly item: Layer;
  /** `either` is one item or a list of them. */
  readonly form: 'single' | 'list' | 'either';
}

export function layerOf(type: Type): Layer {
  const origin = typeOriginOf(type);
  if (!type.wrapped) return { core: type, converts: false, ...origin };
  const inner = layerOf(type.wrapped);
  return { ...inner, ...origin, converts: inner.converts || !origin };
}

export function shapeOf(type: Type): Shape {
  const whole = layerOf(type);
  const { '~kind': kind, parts = [] } = whole.core;
  if (kind === 'list') return { whole, item: layerOf(parts[0]!), form: 'list' };
  const [one, many] = parts;
  const item = kind === 'union' && parts.length === 2 && many!['~kind'] === 'list' && many!.parts![0]!;
  const isEither = item && item['~kind'] === one!['~kind'] && !item.parts && item.expected === one!.expected;
  return isEither ? { whole, item: layerOf(one!), form: 'either' } : { whole, item: whole, form: 'single' };
}

const CHECKS = new Map<Type, [name: string, ...args: unknown[]]>([
  [typeOf(String), ['IsString']],
  [typeOf(Number), ['IsNumber', {}]],
  [Integer, ['IsInt']],
  [typeOf(Boolean), ['IsBoolean']],
  [typeOf(Date), ['IsDate']],
  [typeOf(Object), ['IsObject']],
]);

/** The name and the arguments of the decorator that checks a type, if there is one. */
export function checkOf({ core, among }: Layer): [name: string, ...args: unknown[]] | undefined {
  if (among) return [Array.isArray(among) ? 'IsIn' : 'IsEnum', among];
  if (core.values)
    return ['IsEnum', Object.fromEntries(core.values.map((value, at) => [`member${at}`, value]))];
  return core['~kind'] === 'list' && core.parts![0] === Unknown ? ['IsArray'] : CHECKS.get(core);
}

/** Gives the class, or the result of `discriminated`, that a type names. Undefined for a type that names none. */
export function targetOf({ core, unchecked }: Layer): (() => Loose) | undefined {
  const type = unchecked ?? core;
  return type['~kind'] === 'lazy' ? (type as Loose).thunk : type.model && (() => type.model);
}

/** Whether the type refuses anything. */
export function isTyped({ whole }: Shape): boolean {
  return whole.core !== Unknown && !whole.unchecked;
}

/** Whether neither of the old libraries has a decorator for the type. */
export function isOpaque({ item }: Shape): boolean {
  return item.core !== Unknown && !checkOf(item) && !targetOf(item);
}

export function kindOf(type: Type): 'string' | 'number' | 'list' | undefined {
  const kinds = (type.values ?? ['', 1].filter((value) => type.is?.(value))).map((value) => typeof value);
  if (type['~kind'] !== 'scalar') return type['~kind'] === 'list' ? 'list' : undefined;
  return (['string', 'number'] as const).find((kind) => kinds.length && kinds.every((each) => each === kind));
}
