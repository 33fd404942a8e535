import type { Key } from '../issues/issue';
import { dig, isPlain, type Loose, toList } from '../shared/objects';
import { isKind, type JsonSchema } from '../types/type';
import { typeAt, Unknown } from '../types/unknown';
import { type Drawer, inParts, type Shape, Unmet } from './drawer';
import { choicesIn, expressionOf, type Hints, said, sizesIn } from './hints';
import { drawNumber } from './numbers';
import { DEEPEST, depthOf, depthOfSchema, flattened, isLean, type Place, within } from './place';
import type { Range } from './random';
import { isWild } from './scalars';
import { drawText } from './text';

function itemsOf(entries: [Key, unknown][]): unknown[] {
  return entries.map(([, item]) => item);
}

/** How many items or entries to draw. `canHold` is whether an item has a finite value. */
function countFor(place: Place, sizes: Range, canHold: boolean): number {
  place.drawing.count++;
  return canHold && !isLean(place) ? place.drawing.random.size(sizes, 3) : sizes[0];
}

/** So many keys, or as many as there turn out to be. */
function drawKeys(count: number, hints: Hints, place: Place, taken: readonly string[] = []): string[] {
  const { random } = place.drawing;
  const keys = new Set<string>();
  for (let tries = 0; keys.size < count && tries < 10 * count; tries++) {
    const names = [...flattened(said(hints, 'propertyNames'), place), { format: 'identifier' }];
    const choices = choicesIn(names);
    const key = choices ? String(random.pick(choices)) : drawText(names, random, tries > count);
    if (!taken.includes(key)) keys.add(key);
  }
  return [...keys];
}

/** Draws a list, a tuple, a Set, a record or a Map. */
export function collectionDrawer(place: Place, drawerFor: (place: Place) => Drawer): Drawer {
  const { type } = place;
  const rules = place.rules.flatMap(({ itemRules = [] }) => itemRules);
  const placeAt = (key: Key): Place => within(place, key, { type: typeAt(type, key)!, rules });
  const isKeyed = isKind(type, 'record', 'map');
  const { length, min = length } = type.params!;
  return inParts(place, (hints) => {
    const [least, most] = sizesIn(
      [...hints, { minItems: min, maxItems: length }],
      isKeyed ? 'Properties' : 'Items',
    );
    const count = countFor(place, [least, most], least < most && depthOf(placeAt(least)) < Infinity);
    const keys: Key[] = isKeyed ? drawKeys(count, hints, place) : [...Array(count).keys()];
    return {
      parts: keys.map((key) => [key, drawerFor(placeAt(key))]),
      isDistinct: isKind(type, 'set') || said(hints, 'uniqueItems').includes(true),
      assemble(entries) {
        if (isKeyed) return isKind(type, 'map') ? new Map(entries) : Object.fromEntries(entries);
        return isKind(type, 'set') ? new Set(itemsOf(entries)) : itemsOf(entries);
      },
    };
  });
}

/** The keywords that suggest each type, where none is named. */
const SUGGESTED = {
  string: /^(m..Length|pattern|format|expression)$/,
  number: /^(m..imum|exclusive|multipleOf)/,
  array: /[iI]tems$|^contains$/,
  object: /[pP]ropert|^required$/,
};

/** Draws plain data by hints alone: for a type that says nothing of its values, or says it in JSON Schema. */
export function jsonDrawer(place: Place): Drawer {
  const { random } = place.drawing;
  if (place.hints.some((hint) => depthOfSchema(hint, place) === Infinity) || place.path.length > DEEPEST)
    throw new Unmet(place, 'has no finite value: its schema requires a part that requires itself');
  return inParts(place, (hints, refusals) => {
    const single = (value: unknown): Shape => ({ parts: [], assemble: () => value });
    const choices = choicesIn(hints);
    if (choices?.length) return single(structuredClone(random.pick(choices)));
    const examples = said(hints, 'examples').flat();
    if (examples.length && refusals > 20 && random.chance(0.5))
      return single(structuredClone(random.pick(examples)));
    const type = typeFor(hints, place, refusals);
    if (type === 'array') return listShape(hints, place);
    if (type === 'object') return objectShape(hints, place);
    if (type === 'string') return single(drawText(hints, random, isWild(refusals)));
    if (type === 'boolean' || type === 'null') return single(type === 'null' ? null : random.chance(0.5));
    return single(+drawNumber(hints, type === 'integer', random, isWild(refusals)));
  });
}

function typeFor(hints: Hints, place: Place, refusals: number): string {
  const named = said(hints, 'type').map((names) => toList<string>(names));
  const keywords = hints.flatMap((hint) =>
    Object.keys(hint).filter((keyword) => hint[keyword] !== undefined),
  );
  const suggested = Object.entries(SUGGESTED).filter(([, words]) =>
    keywords.some((each) => words.test(each)),
  );
  const allowed = ['string', 'number', 'integer', 'boolean', 'null', 'array', 'object'].filter((type) =>
    named.every((names) => names.includes(type) || (type === 'integer' && names.includes('number'))),
  );
  const wanted = allowed.filter((type) =>
    isLean(place)
      ? type !== 'array' && type !== 'object'
      : !named.length && suggested.some(([each]) => each === type),
  );
  return place.drawing.random.pick(wanted.length && !isWild(refusals) ? wanted : allowed) ?? 'null';
}

function partOf(place: Place, key: Key, schemas: readonly unknown[]): [Key, Drawer] {
  return [key, jsonDrawer(within(place, key, { type: Unknown, hints: schemas.filter(isPlain) }))];
}

/** `{ not: {} }` is how a schema that allows nothing is described. */
function allowsAny(schemas: readonly Loose[], place: Place): boolean {
  const isNothing = (schema: Loose): boolean => schema === false || JSON.stringify(schema.not) === '{}';
  return schemas.every((schema) => !isNothing(schema) && depthOfSchema(schema, place) < Infinity);
}

function listShape(hints: Hints, place: Place): Shape {
  const [least, most] = sizesIn(hints, 'Items');
  const schemasAt = (index: number): unknown[] =>
    hints.map((hint) => toList(hint.prefixItems)[index] ?? hint.items ?? true);
  const contained = hints.flatMap(({ contains, minContains = 1 }) =>
    contains ? Array(minContains).fill(contains) : [],
  );
  const count = countFor(
    place,
    [Math.max(least, contained.length), most],
    allowsAny(schemasAt(least), place),
  );
  const extra = place.drawing.random.shuffled([...Array(count).keys()].map((index) => contained[index]));
  return {
    parts: extra.map((schema, index) => partOf(place, index, [...schemasAt(index), schema])),
    isDistinct: said(hints, 'uniqueItems').includes(true),
    assemble: itemsOf,
  };
}

function objectShape(hints: Hints, place: Place): Shape {
  const { random } = place.drawing;
  const schemasAt = (key: string): unknown[] =>
    hints.flatMap(({ properties, patternProperties = {}, additionalProperties = true }) => {
      const matched = Object.entries(patternProperties as JsonSchema).filter(([source]) =>
        expressionOf(source)?.test(key),
      );
      const own = [...toList(dig(properties, [key])), ...matched.map(([, schema]) => schema)];
      return own.length ? own : [additionalProperties];
    });
  const [least, most] = sizesIn(hints, 'Properties');
  const listed = said(hints, 'properties').flatMap(Object.keys);
  const keys = new Set<string>(said(hints, 'required').flat());
  const add = (key: string): unknown => keys.size < most && allowsAny(schemasAt(key), place) && keys.add(key);

  const density = isLean(place) ? 0 : Math.sqrt(random.next());
  for (const key of listed) if (keys.size < least || random.chance(density)) add(key);
  for (const key of keys)
    for (const needs of said(hints, 'dependentRequired')) toList(dig(needs, [key]) as string[]).forEach(add);
  const patterns = said(hints, 'patternProperties')
    .flatMap(Object.keys)
    .map((pattern) => ({ pattern }));
  const names = patterns.length ? [...hints, { propertyNames: { anyOf: patterns } }] : hints;
  const others = countFor(place, [Math.max(0, least - keys.size), most], !listed.length);
  drawKeys(others, names, place, [...keys]).forEach(add);

  const ordered = [...new Set([...listed, ...keys])].filter((key) => keys.has(key));
  return { parts: ordered.map((key) => partOf(place, key, schemasAt(key))), assemble: Object.fromEntries };
}
