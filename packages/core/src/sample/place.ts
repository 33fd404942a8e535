import type { Key } from '../issues/issue';
import type { CheckOptions } from '../plan/call';
import { passes, type Rule } from '../rules/rule';
import { schemaFor } from '../schema/schema';
import { type Slot, viewOf } from '../schema/view';
import { dig, isPlain, remember, toList } from '../shared/objects';
import { isModelType } from '../types/model';
import { isKind, type JsonSchema, type Type } from '../types/type';
import type { Hints } from './hints';
import type { Random } from './random';

/** One `sample` in progress. */
export interface Drawing {
  readonly random: Random;
  readonly options: CheckOptions;
  /** How many objects and lists it has begun. */
  count: number;
  /** A model has been refused often, so a date may have to be far from the usual ones for the sake of another. */
  isStuck?: boolean;
  /** Whether each model or schema has a value of at most so many levels, by that number. */
  readonly endings: Map<object, boolean[]>;
}

/** Where a value is wanted. */
export interface Place {
  readonly drawing: Drawing;
  readonly type: Type;
  readonly rules: readonly Rule[];
  readonly hints: Hints;
  readonly context: string | undefined;
  /** From the root, for errors. */
  readonly path: readonly Key[];
  /** What a `$ref` in the hints points into. */
  readonly document?: JsonSchema;
}

/** The place of a part of a value. */
export function within(place: Place, key: Key, part: Pick<Place, 'type'> & Partial<Place>): Place {
  return { ...place, rules: [], hints: [], path: [...place.path, key], ...part };
}

/** From here on, values are as small as they can be, so that recursion ends. */
export function isLean({ path, drawing }: Place): boolean {
  return path.length > 5 || drawing.count > 100;
}

/** Past this, a load would refuse the value as too deep. */
export const DEEPEST = 200;

/** Infinity if there is no end. Counting up keeps the stack shallow, as each answer is remembered. */
function leastLevels(endsWithin: (levels: number) => boolean): number {
  for (let levels = 0; levels <= DEEPEST; levels++) if (endsWithin(levels)) return levels;
  return Infinity;
}

export function depthOf(place: Place): number {
  return leastLevels((levels) => endsWithin(place, levels));
}

export function depthOfSchema(schema: unknown, place: Place): number {
  return leastLevels((levels) => schemaEndsWithin(schema, place, levels));
}

/** The options that have a finite value, in a random order. Where values are to be small, the shallowest come first. */
export function finiteOf<T>(options: readonly T[], place: Place, depth: (option: T) => number): T[] {
  const finite = place.drawing.random.shuffled(options).filter((option) => depth(option) < Infinity);
  return isLean(place) ? finite.sort((a, b) => depth(a) - depth(b)) : finite;
}

function remembered({ endings }: Drawing, key: object, levels: number, decide: () => boolean): boolean {
  return levels > 0 && (remember(endings, key, () => [])[levels] ??= decide());
}

/** Whether a place has a value with at most so many levels of models and tuples. */
function endsWithin(place: Place, levels: number): boolean {
  const { type, rules, context, drawing } = place;
  const parts = type.parts ?? [];
  const ends = (part: Type, inner = rules, left = levels): boolean =>
    endsWithin({ ...place, type: part, rules: inner }, left);
  const allows = (value: unknown): boolean => rules.every((rule) => passes(rule, value));
  if (isKind(type, 'nullable')) return allows(null) || ends(parts[0]!);
  if (isKind(type, 'list', 'set', 'map', 'record')) return allows([]) || ends(parts[0]!, []);
  if (isKind(type, 'union', 'codec')) return parts.some((part) => ends(part));
  if (isKind(type, 'tuple')) {
    const required = type.rest ? parts.slice(0, -1) : parts;
    return remembered(drawing, type, levels, () => required.every((part) => ends(part, [], levels - 1)));
  }
  if (!isModelType(type)) return true;
  const { subtypes } = schemaFor(type.model);
  if (subtypes && !type.exact) return ends(subtypes);
  const view = viewOf(type.model, 'own', context);
  return remembered(drawing, view, levels, () =>
    view.stored.every(
      (slot) => hasFake(slot) || mayBeAbsent(slot) || endsWithin(placeOf(slot, place), levels - 1),
    ),
  );
}

export function hasFake({ field }: Slot): boolean {
  return field.options.fake !== undefined;
}

export function mayBeAbsent({ optional, isRelaxed, rules }: Slot): boolean {
  return isRelaxed || (optional && rules.every((rule) => passes(rule, undefined)));
}

export function placeOf({ field, rules, nested }: Slot, model: Place): Place {
  const context = nested === false ? undefined : (nested ?? model.context);
  return within(model, field.name, { type: field.type, rules, context });
}

function targetOf({ $ref }: JsonSchema, { document }: Place): unknown[] {
  return typeof $ref === 'string' ? [dig(document, $ref.split('/').slice(1))] : [];
}

/** The same for a JSON Schema, by its levels of schemas. */
function schemaEndsWithin(schema: unknown, place: Place, levels: number): boolean {
  if (!isPlain(schema)) return true;
  const ends = (inner: unknown): boolean => schemaEndsWithin(inner, place, levels - 1);
  return remembered(place.drawing, schema, levels, () => {
    const { type, required, properties, items, minItems, allOf, anyOf, oneOf } = schema;
    const parts = [...toList(required).map((key) => dig(properties, [`${key}`])), minItems && items];
    return (
      [...targetOf(schema, place), ...toList(allOf)].every(ends) &&
      [anyOf, oneOf].every((options) => !options || toList(options).some(ends)) &&
      (toList(type).some((name) => name !== 'object' && name !== 'array') || parts.every(ends))
    );
  });
}

/** The hints with those inside them. Of alternatives, one is taken. */
export function flattened(hints: Hints, place: Place): JsonSchema[] {
  const found = new Set(hints);
  for (const hint of found) {
    const conditional = hint.if && [{ allOf: [hint.if, hint.then] }, hint.else];
    const taken = [hint.anyOf, hint.oneOf, conditional].map(
      (options) => finiteOf(toList(options), place, (option) => depthOfSchema(option, place))[0],
    );
    for (const inner of [...targetOf(hint, place), ...toList(hint.allOf), ...taken])
      if (isPlain(inner)) found.add(inner);
  }
  return [...found];
}
