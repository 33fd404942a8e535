import { pattern } from '../rules/formats';
import { maxLength, minLength } from '../rules/length';
import { greaterThan, lessThan, max, min, multipleOf } from '../rules/numbers';
import type { Rule } from '../rules/rule';
import { isText } from '../rules/simple';
import { isPlain, type Loose, toList } from '../shared/objects';
import { unique } from '../validate/unique';
// prettier-ignore
import {
  doesNotFit, fitsAll, fitsBranch, fitsSome, hasFitting, hasKeys, isAmong, isOfType, namesFit, obeys, partsAfter,
  restFits, TYPES, whenPresent,
} from './checks';
import { isPattern } from './formats';
import type { Check, JsonKind, Keywords, Node } from './node';

/** What the value of a keyword must be. */
interface Shape {
  /** Completes "must be ...". */
  readonly words: string;
  test(value: Loose): boolean;
  /** It has subschemas: itself or its items, or the values of its keys. */
  readonly holds?: 'schemas' | 'schemasByKey';
}

export interface Keyword {
  readonly takes: Shape;
  /** The first and the last draft in which it is read. */
  readonly since?: number;
  readonly until?: number;
  /** `note` says nothing of which values are valid, and `unseen` is a note that `toJsonSchema` leaves out too. */
  readonly role?: 'note' | 'unseen';
  /** Its schemas apply to the value itself, and not to a part. */
  readonly inPlace?: boolean;
  /** The only kind of value that it judges. */
  readonly on?: JsonKind;
  /** Absent if another keyword's check reads it, or if it is put into other words first. */
  check?(value: Loose, keywords: Keywords): Check | undefined;
}

function isDistinct(list: unknown, test: (item: Loose) => boolean): list is unknown[] {
  return Array.isArray(list) && [...list].every(test) && new Set(list).size === list.length;
}

function keywordTable(): Record<string, Keyword> {
  const isFilled = (value: unknown): boolean => Array.isArray(value) && value.length > 0;
  const isNames = (value: unknown): boolean => isDistinct(value, isText);
  const isTypeName = (name: unknown): boolean => isText(name) && Object.hasOwn(TYPES, name);
  const shape = (words: string, test: Shape['test'], holds?: Shape['holds']): Shape => ({
    words,
    test,
    ...(holds && { holds }),
  });

  const any = shape('any value', () => true);
  const text = shape('text', isText);
  const flag = shape('true or false', (value) => typeof value === 'boolean');
  const number = shape('a number', Number.isFinite);
  const step = shape('a number above zero', (value) => Number.isFinite(value) && value > 0);
  const count = shape('a whole number, zero or more', (value) => Number.isInteger(value) && value >= 0);
  const list = shape('a list', Array.isArray);
  const names = shape('a list of different names', isNames);
  const regex = shape('a regular expression that is valid with the u flag', isPattern);
  const anchor = shape('a plain name', (value) => isText(value) && /^[a-z_][\w.:-]*$/i.test(value));
  const types = shape(
    `one of ${Object.keys(TYPES).join(', ')}, or a list of different ones`,
    (value) => toList(value).length > 0 && isDistinct(toList(value), isTypeName),
  );
  const namesByKey = shape(
    'an object of lists of different names',
    (value) => isPlain(value) && Object.values(value).every(isNames),
  );
  const schema = shape('one schema', (value) => !Array.isArray(value), 'schemas');
  const schemas = shape('a list of one or more schemas', isFilled, 'schemas');
  const items = shape('a schema', (value) => !Array.isArray(value) || isFilled(value), 'schemas');
  const byKey = shape('an object of schemas', isPlain, 'schemasByKey');
  const byPattern = shape(
    'an object of schemas, whose keys are regular expressions that are valid with the u flag',
    (value) => isPlain(value) && Object.keys(value).every(isPattern),
    'schemasByKey',
  );
  const dependencies = shape(
    'an object of schemas, or of lists of different names',
    (value) => isPlain(value) && Object.values(value).filter(Array.isArray).every(isNames),
    'schemasByKey',
  );

  const ruled = (on: JsonKind, takes: Shape, rule: (value: Loose) => Rule): Keyword => ({
    takes,
    on,
    check: (value) => obeys(rule(value), TYPES[on]),
  });

  // Checks run in this order, so `unevaluated...` sees what all the others have evaluated.
  // prettier-ignore
  return {
    $schema: { takes: text, role: 'unseen' },
    $id: { takes: text, role: 'unseen' },
    $anchor: { takes: anchor, role: 'unseen', since: 2019 },
    $dynamicAnchor: { takes: anchor, role: 'unseen', since: 2020 },
    $defs: { takes: byKey, role: 'unseen' },
    definitions: { takes: byKey, role: 'unseen' },
    $vocabulary: { takes: any, role: 'unseen' },
    $comment: { takes: any, role: 'unseen' },
    contentSchema: { takes: any, role: 'unseen' },
    discriminator: { takes: any, role: 'unseen' },
    example: { takes: any, role: 'unseen' },
    externalDocs: { takes: any, role: 'unseen' },
    xml: { takes: any, role: 'unseen' },

    title: { takes: text, role: 'note' },
    description: { takes: text, role: 'note' },
    default: { takes: any, role: 'note' },
    examples: { takes: list, role: 'note' },
    deprecated: { takes: flag, role: 'note' },
    readOnly: { takes: flag, role: 'note' },
    writeOnly: { takes: flag, role: 'note' },
    contentEncoding: { takes: text, role: 'note' },
    contentMediaType: { takes: text, role: 'note' },

    enum: { takes: list, check: isAmong },
    const: { takes: any, check: (value) => isAmong([value]) },
    type: { takes: types, check: isOfType },
    // The formats depend on the options, so the reader adds this check.
    format: { takes: text },

    minimum: ruled('number', number, min),
    maximum: ruled('number', number, max),
    exclusiveMinimum: ruled('number', number, greaterThan),
    exclusiveMaximum: ruled('number', number, lessThan),
    multipleOf: ruled('number', step, multipleOf),

    minLength: ruled('string', count, minLength),
    maxLength: ruled('string', count, maxLength),
    pattern: ruled('string', regex, (source) => pattern(new RegExp(source, 'u'))),

    minItems: ruled('array', count, minLength),
    maxItems: ruled('array', count, maxLength),
    uniqueItems: { takes: flag, on: 'array', check: (isOn) => (isOn ? obeys(unique()) : undefined) },
    prefixItems: { takes: schemas, on: 'array', check: partsAfter(), since: 2020 },
    items: { takes: items, on: 'array', check: partsAfter('prefixItems') },
    additionalItems: { takes: schema, until: 2019 },
    contains: { takes: schema, on: 'array', check: hasFitting },
    minContains: { takes: count, since: 2019 },
    maxContains: { takes: count, since: 2019 },

    minProperties: ruled('object', count, minLength),
    maxProperties: ruled('object', count, maxLength),
    required: { takes: names, on: 'object', check: hasKeys },
    properties: { takes: byKey, on: 'object', check: partsAfter() },
    patternProperties: { takes: byPattern, on: 'object', check: partsAfter('properties') },
    additionalProperties: { takes: schema, on: 'object', check: partsAfter('properties', 'patternProperties') },
    propertyNames: { takes: schema, on: 'object', check: namesFit },
    dependencies: { takes: dependencies, until: 7 },
    dependentRequired: { takes: namesByKey, on: 'object', check: whenPresent(hasKeys), since: 2019 },
    dependentSchemas: { takes: byKey, on: 'object', check: whenPresent(fitsAll), inPlace: true, since: 2019 },

    $ref: { takes: text, inPlace: true, check: fitsAll },
    $dynamicRef: { takes: text, since: 2020 },
    allOf: { takes: schemas, inPlace: true, check: fitsAll },
    anyOf: { takes: schemas, inPlace: true, check: (nodes) => fitsSome(nodes, Infinity) },
    oneOf: { takes: schemas, inPlace: true, check: (nodes) => fitsSome(nodes, 1) },
    not: { takes: schema, inPlace: true, check: doesNotFit },
    if: { takes: schema, inPlace: true, check: fitsBranch, since: 7 },
    then: { takes: schema, inPlace: true, since: 7 },
    else: { takes: schema, inPlace: true, since: 7 },

    // Draft 2019-09 has this too, but counts other items as evaluated.
    unevaluatedItems: { takes: schema, on: 'array', check: restFits, since: 2020 },
    unevaluatedProperties: { takes: schema, on: 'object', check: restFits, since: 2019 },
  };
}

export const KEYWORDS: ReadonlyMap<string, Keyword> = /* @__PURE__ */ (() =>
  new Map(Object.entries(keywordTable())))();

/** The value of a keyword, with each subschema replaced. `keys` lead to that from the schema. */
export function mapSchemas(
  name: string,
  value: Loose,
  map: (schema: Loose, keys: string[]) => unknown,
): unknown {
  const holds = KEYWORDS.get(name)?.takes.holds;
  if (!holds) return value;
  if (holds === 'schemas')
    return Array.isArray(value)
      ? Array.from(value, (each, index) => map(each, [name, `${index}`]))
      : map(value, [name]);
  const entries = Object.entries(value).map(([key, each]) => [
    key,
    name === 'dependencies' && Array.isArray(each) ? [...each] : map(each, [name, key]),
  ]);
  return Object.fromEntries(entries);
}

/** The nodes that a node's keywords hold or refer to, or that some of them do. */
export function nodesIn({ keywords }: Node, isWanted: (name: string) => unknown = () => true): Node[] {
  const nodes: Node[] = [];
  for (const name of Object.keys(keywords).filter(isWanted)) {
    if (name === '$ref') nodes.push(keywords.$ref);
    else mapSchemas(name, keywords[name], (node) => nodes.push(node));
  }
  return nodes;
}

/** Some nodes, and all that they lead to. */
export function nodesFrom(start: readonly Node[], isWanted?: (name: string) => unknown): Node[] {
  const found = new Set(start);
  for (const node of found) for (const next of nodesIn(node, isWanted)) found.add(next);
  return [...found];
}

export function isInPlace(name: string): boolean {
  return !!KEYWORDS.get(name)?.inPlace;
}
