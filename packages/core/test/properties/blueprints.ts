import fc from 'fast-check';
import { leaves, type LeafName } from './leaves';

// A blueprint is a model as plain data, so that fast-check can shrink it and print it.

export type Shape =
  | { kind: 'leaf'; name: LeafName }
  | { kind: 'list' | 'set' | 'map' | 'record' | 'nullable' | 'fallback' | 'skipInvalid'; of: Shape }
  | { kind: 'tuple' | 'openTuple' | 'union'; parts: Shape[] }
  | { kind: 'model'; model: Blueprint }
  | { kind: 'tagged'; models: Blueprint[]; through: 'unionOf' | 'subtypes' | 'otherwise' }
  | { kind: 'self' };

export interface FieldPlan {
  name: string;
  shape: Shape;
  presence: 'required' | 'optional' | 'default';
  nullable: boolean;
  wire: 'plain' | 'alias' | 'nested' | 'fallback' | 'split' | 'hidden' | 'mapped';
  behaviour: 'none' | 'readOnly' | 'cast' | 'reject' | 'get' | 'set' | 'enumerable';
}

export interface Blueprint {
  fields: FieldPlan[];
  style: 'defineModel' | 'props' | 'inherited';
  naming: undefined | 'snake_case' | 'kebab-case' | 'PascalCase';
  unknownKeys: 'strip' | 'reject' | 'keep' | 'rest';
  hasComputed: boolean;
  hasModelRule: boolean;
  /** A rule on two more fields, each of which is optional. */
  alternatives?: 'exactlyOneOf' | 'atLeastOneOf' | undefined;
}

/**
 * What a property may ask to do without.
 * - `oneWay`: hidden fields, and fields that are read from one place and written to another.
 * - `overlap`: unions in which two options read the same kind of JSON.
 * - `opaque`: codecs, mappings, and rules that JSON Schema cannot express. Tolerant types count among them.
 */
export type Feature = 'oneWay' | 'overlap' | 'opaque';

/** Field names, each with its alias. No two collide under any naming. */
export const ALIASES = new Map([
  ['id', 'key'],
  ['name', 'say "hi"'],
  ['firstName', 'given.name'],
  ['itemCount', '__proto__'],
  ['note', 'constructor'],
  ['valid', 'isValid'],
  ['errors', 'valueOf'],
  ['patch', '1'],
  ['toString', 'text'],
  ['7', '${seven}'],
  ['it\'s "odd"', '\u2028'],
  ['back\\slash', "$&$'"],
  ['two\nlines', '*/ //'],
]);

/** The first value is the usual one, and the one that shrinking goes toward. */
function mostly<const T>(usual: T, ...others: T[]): fc.Arbitrary<T> {
  return fc.oneof({ withCrossShrink: true }, fc.constant(usual), fc.constantFrom(...others));
}

export function blueprints(without: readonly Feature[] = [], depth = 2): fc.Arbitrary<Blueprint> {
  const has = (feature: Feature) => !without.includes(feature);
  const names = (Object.keys(leaves) as LeafName[]).filter((name) => has('opaque') || !leaves[name].opaque);
  const leafAmong = (choices: LeafName[]) =>
    fc.constantFrom(...choices).map((name): Shape => ({ kind: 'leaf', name }));
  const leafOf = (json: string) => leafAmong(names.filter((name) => leaves[name].json === json));
  const inner = depth > 0 ? blueprints(without, depth - 1) : undefined;

  function shapes(levels: number): fc.Arbitrary<Shape> {
    if (levels === 0) return leafAmong(names);
    const part = shapes(levels - 1);
    const model = inner?.map((each): Shape => ({ kind: 'model', model: each }));
    const list = part.map((of): Shape => ({ kind: 'list', of }));
    const disjoint = fc
      .tuple(
        leafOf('string'),
        leafOf('number'),
        leafOf('boolean'),
        list,
        model ?? part.map((of): Shape => ({ kind: 'map', of })),
      )
      .chain((options) => fc.shuffledSubarray(options, { minLength: 2, maxLength: 3 }));
    const several = fc.array(part, { minLength: 1, maxLength: 3 });
    const choices: [number, fc.Arbitrary<Shape> | undefined][] = [
      [12, leafAmong(names)],
      [2, list],
      [3, fc.record({ kind: fc.constantFrom('set', 'map', 'record', 'nullable'), of: part })],
      [1, fc.record({ kind: fc.constantFrom('tuple', 'openTuple'), parts: several })],
      [
        2,
        fc.record({
          kind: fc.constant('union'),
          parts: has('overlap') ? fc.oneof(disjoint, several) : disjoint,
        }),
      ],
      // Each of these can be empty, so the recursion can end.
      [1, fc.record({ kind: fc.constantFrom('list', 'nullable', 'map'), of: fc.constant({ kind: 'self' }) })],
      [2, model],
      [
        2,
        has('opaque') ? fc.record({ kind: fc.constantFrom('fallback', 'skipInvalid'), of: part }) : undefined,
      ],
      [
        1,
        inner &&
          fc.record({
            kind: fc.constant('tagged'),
            models: fc.array(inner, { minLength: 2, maxLength: 2 }),
            through: fc.constantFrom('unionOf', 'subtypes', 'otherwise'),
          }),
      ],
    ];
    return fc.oneof(
      { withCrossShrink: true },
      ...choices.flatMap(([weight, arbitrary]) => (arbitrary ? { weight, arbitrary } : [])),
    );
  }

  const wires: FieldPlan['wire'][] = ['alias', 'nested'];
  if (has('oneWay')) wires.push('fallback', 'split', 'hidden');
  if (has('opaque')) wires.push('mapped');
  const field = fc.record<FieldPlan>({
    name: fc.constantFrom(...ALIASES.keys()),
    shape: shapes(2),
    presence: mostly('required', 'optional', 'default'),
    nullable: mostly(false, false, true),
    wire: mostly('plain', 'plain', ...wires),
    behaviour: mostly(
      'none',
      'none',
      'none',
      'none',
      'readOnly',
      'cast',
      'reject',
      'get',
      'set',
      'enumerable',
    ),
  });
  return fc.record<Blueprint>({
    fields: fc.uniqueArray(field, { selector: ({ name }) => name, maxLength: depth + 3 }),
    style: fc.constantFrom('defineModel', 'props', 'inherited'),
    naming: mostly(undefined, 'snake_case', 'kebab-case', 'PascalCase'),
    unknownKeys: mostly('strip', 'reject', 'keep', 'rest'),
    alternatives: mostly(undefined, undefined, 'exactlyOneOf', 'atLeastOneOf'),
    hasComputed: mostly(false, false, true),
    hasModelRule: has('opaque') ? mostly(false, false, true) : fc.constant(false),
  });
}

/** The places that a field is read from, first choice first, and the place that it is written to. */
export function locationsOf({ name, wire }: FieldPlan, { naming }: Blueprint) {
  const alias = ALIASES.get(name)!;
  if (wire === 'alias') return { from: [[alias]], to: [alias] };
  if (wire === 'nested') return { from: [['box', alias]], to: ['box', alias] };
  if (wire === 'fallback') return { from: [[alias], ['old', alias]], to: [alias] };
  if (wire === 'split') return { from: [[alias]], to: ['out', alias] };
  const separator = naming === 'snake_case' ? '_' : '-';
  const key = !naming
    ? name
    : naming === 'PascalCase'
      ? name[0].toUpperCase() + name.slice(1)
      : name.replace(/[A-Z]/g, (capital) => separator + capital.toLowerCase());
  return { from: [[key]], to: [key] };
}

/** Only plain text is mapped: on the wire it has a `#` in front. */
export function isMapped({ wire, shape, nullable }: FieldPlan) {
  return wire === 'mapped' && !nullable && shape.kind === 'leaf' && leaves[shape.name].type === String;
}
