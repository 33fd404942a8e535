import fc from 'fast-check';
import { isUnsendable, LEAVES, WRAPPERS, type LeafName, type WrapperName } from './shapes';

// A plan is a model as plain words, so that fast-check can shrink it and a failure can print it.

/** Each row gives how many of a hundred fields have one of its traits. No field has two from one row. */
const FIELD_TRAITS = [
  [30, 'optional'],
  [12, 'nullable'],
  [25, 'default', 'defaultFunction', 'initializer'],
  [20, 'setter', 'setter', 'privateSetter'],
  [25, 'alias', 'paths', 'mapped', 'mappedOneWay'],
  [25, 'hidden', 'hidden', 'shownToStaff', 'hiddenBySubclass'],
  [24, 'closed', 'closed', 'openToStaff', 'closedBySubclass'],
  [40, 'notForStaff', 'notForStaff', 'optionalForStaff', 'rulesForStaff', 'nestedForStaff'],
  [25, 'trimmingSet', 'hashingSet', 'fickleSet', 'meddlingSet', 'noSet'],
  [20, 'readOnly', 'cast', 'reject', 'rejectByThrowing'],
  [12, 'get', 'notEnumerable', 'equals'],
  [25, 'functionRule', 'functionRule', 'asyncRule'],
  [12, 'id', 'annotated', 'redeclared'],
  [40, 'inSubclass'],
  [35, 'apart'],
] as const;

/** The same for models. A derivation leaves out the fields that are `apart`, or takes them from a second model. */
const MODEL_TRAITS = [
  [85, 'props', 'decorators', 'noBaseClass', 'entt', 'construct', 'construct', 'frozen'],
  [45, 'subclass', 'subclass', 'subtypes', 'taggedUnion'],
  [35, 'pick', 'omit', 'partial', 'intersect'],
  [25, 'snake_case', 'kebab-case', 'PascalCase', 'namingFunction'],
  [45, 'keepsUnknown', 'keepsUnknown', 'hasRest', 'rejectsUnknown'],
  [45, 'excluding', 'excluding', 'including'],
  [30, 'restating'],
  [25, 'migrations', 'versionKey'],
  [15, 'convertingExtension', 'watchingExtension'],
  [35, 'modelRule'],
  [12, 'exactlyOneOf', 'atLeastOneOf'],
  [20, 'computed'],
  [10, 'described'],
] as const;

type TraitOf<Rows extends readonly (readonly unknown[])[]> = Extract<Rows[number][number], string>;
export type FieldTrait = TraitOf<typeof FIELD_TRAITS>;
export type ModelTrait = TraitOf<typeof MODEL_TRAITS>;
export type Trait = FieldTrait | ModelTrait;

export interface FieldPlan {
  name: string;
  /** What the field holds, inside its wrappers. The first wrapper is the outermost. */
  core: LeafName | ModelPlan;
  wrappers: WrapperName[];
  traits: FieldTrait[];
}

export interface ModelPlan {
  fields: FieldPlan[];
  traits: ModelTrait[];
}

const SETS: Trait[] = ['trimmingSet', 'hashingSet', 'fickleSet', 'meddlingSet'];
const ASSIGNED: Trait[] = ['cast', 'reject', 'rejectByThrowing'];
const HIDDEN: Trait[] = ['hidden', 'hiddenBySubclass'];
const CLOSED: Trait[] = ['closed', 'closedBySubclass'];
const SETTERS: Trait[] = ['setter', 'privateSetter'];
const CONSTRUCTED: Trait[] = ['construct', 'frozen'];
export const DERIVED: Trait[] = ['pick', 'omit', 'partial', 'intersect'];
const INHERITING: Trait[] = ['subclass', 'subtypes', 'taggedUnion'];
export const DEFAULTS: Trait[] = ['default', 'defaultFunction', 'initializer'];
const FOR_STAFF: Trait[] = ['notForStaff', 'optionalForStaff', 'rulesForStaff', 'nestedForStaff'];
const CONVERTING: Trait[] = ['mapped', 'mappedOneWay', 'hashingSet', 'fickleSet', 'meddlingSet', 'equals'];
const GUARDED: Trait[] = [...HIDDEN, ...CLOSED, 'shownToStaff', 'openToStaff', 'notForStaff'];

/** The traits on the left mean nothing without one of those on the right. */
const NEEDS: [Trait[], Trait[]][] = [
  [['inSubclass', 'hiddenBySubclass', 'closedBySubclass', 'redeclared', 'restating'], INHERITING],
  [['apart'], ['pick', 'omit', 'intersect']],
  [
    [...FOR_STAFF, 'restating'],
    ['excluding', 'including'],
  ],
];

/** The traits on the left give way to those on the right. */
const CONFLICTS: [Trait[], Trait[]][] = [
  // The manual refuses a derivation or a `set` function with `construct`, whose class sets its own fields.
  [[...DERIVED, ...SETS, ...SETTERS, 'initializer', 'convertingExtension'], CONSTRUCTED],
  // Migrations need whole data, so `partial` refuses them.
  [['migrations', 'versionKey'], ['partial']],
  // A class that calls `super.entt()` cannot hand on its undecorated state.
  [SETTERS, ['entt']],
  // A frozen instance has no room for an accessor or a kept key.
  [[...ASSIGNED, 'get', 'notEnumerable', 'keepsUnknown', 'hasRest', 'watchingExtension'], ['frozen']],
  // These contradict each other, which is a `DefinitionError`.
  [['paths', 'mapped'], HIDDEN],
  [['paths', 'mapped'], CLOSED],
  [ASSIGNED, ['noSet']],
  // A union is no class to derive from.
  [DERIVED, ['taggedUnion']],
  // A load does not ask for a field that it cannot set, and leaves it to the program.
  [['rulesForStaff'], CLOSED],
  // The remaining rows keep the plan's own account of a field simple.
  [['including'], [...INHERITING, 'intersect']],
  [['hiddenBySubclass', 'closedBySubclass', 'redeclared', 'apart'], ['inSubclass']],
  [['hiddenBySubclass', 'closedBySubclass', 'redeclared', 'meddlingSet', 'privateSetter'], ['apart']],
  [DEFAULTS, ['fickleSet']],
  [['restating'], ['intersect']],
];

export const has = ({ traits }: { traits: Trait[] }, ...wanted: Trait[]) =>
  wanted.some((trait) => traits.includes(trait));

export const isNested = (core: FieldPlan['core']): core is ModelPlan => typeof core === 'object';

export const hasAnywhere = (plan: ModelPlan, ...wanted: Trait[]): boolean =>
  has(plan, ...wanted) ||
  plan.fields.some(
    (field) => has(field, ...wanted) || (isNested(field.core) && hasAnywhere(field.core, ...wanted)),
  );

function compatible<T extends Trait>(traits: T[], around: Trait[] = []): T[] {
  const all = { traits: [...traits, ...around] };
  const misfit = traits.find(
    (trait) =>
      NEEDS.some(([left, right]) => left.includes(trait) && !has(all, ...right)) ||
      CONFLICTS.some(([left, right]) => left.includes(trait) && has(all, ...right)),
  );
  const rest = traits.filter((trait) => trait !== misfit);
  return misfit ? compatible(rest, around) : traits;
}

function settled(drawn: FieldPlan, around: ModelTrait[]): FieldPlan {
  const field = { ...drawn, traits: compatible(drawn.traits, around) };
  // Conversions are written for text, and only text can carry a marker.
  if (has(field, ...CONVERTING)) Object.assign(field, { core: 'text', wrappers: [] });
  if (has(field, ...GUARDED, 'apart') && !isNested(field.core)) field.core = 'text';
  const drop = (...traits: Trait[]) => (field.traits = field.traits.filter((each) => !traits.includes(each)));
  if (!isNested(field.core) || !has(field.core, 'excluding', 'including')) drop('nestedForStaff');
  if (isNested(field.core) && !field.wrappers.some((name) => WRAPPERS[name].canBeEmpty)) drop(...DEFAULTS);
  // That rule refuses null, which contradicts a fallback to null.
  if (field.wrappers.includes('nullableTypeWithFallback')) drop('rulesForStaff');
  // The parent's call of `super.entt()` has locked the field before the subclass can assign it.
  if (around.includes('entt') && has(field, 'inSubclass') && has(field, 'readOnly', 'noSet'))
    drop('initializer');
  // No input could ever be accepted if it had to have a field that it cannot set.
  const cannotBeSent = has(field, ...CLOSED, 'openToStaff') || isUnsendable(field.core);
  if (cannotBeSent && !has(field, 'optional', ...DEFAULTS)) field.traits.push('optional');
  return field;
}

/** How many levels of models a model may hold. */
const DEPTH = 2;

/** What a law may ask to do without. */
export type Word = Trait | LeafName | WrapperName;

/** Shrinking goes toward the first choice. */
export function weighted<T>(...choices: [number, fc.Arbitrary<T>][]): fc.Arbitrary<T> {
  const arbitraries = choices.map(([weight, arbitrary]) => ({ weight, arbitrary }));
  return fc.oneof({ withCrossShrink: true }, ...arbitraries);
}

export function plans(without: readonly string[], depth = DEPTH): fc.Arbitrary<ModelPlan> {
  const allowed = <T extends string>(words: readonly T[]) => words.filter((word) => !without.includes(word));
  const keyOf = <T extends object>(table: T) =>
    fc.constantFrom(...(allowed(Object.keys(table)) as (keyof T)[]));
  const traitsOf = <T extends string>(rows: readonly (readonly [number, ...T[]])[]) => {
    const draws = rows.map(([share, ...traits]) => {
      const some = fc.constantFrom<T[]>(...traits.map((trait) => allowed([trait])));
      return weighted<T[]>([100 - share, fc.constant([])], [share, some]);
    });
    return fc.tuple(...draws).map((drawn) => drawn.flat() as T[]);
  };
  const text = fc.constant('text' as const);
  const nested = depth ? plans(without, depth - 1) : text;
  const field = fc.record<FieldPlan>({
    name: fc.constantFrom('aKey', 'bKey', 'cKey', 'dKey', 'eKey', 'fKey'),
    core: weighted<FieldPlan['core']>([1, text], [5, keyOf(LEAVES)], [depth + 1, nested]),
    wrappers: weighted([1, fc.constant([])], [1, fc.array(keyOf(WRAPPERS), { minLength: 1, maxLength: 2 })]),
    traits: traitsOf<FieldTrait>(FIELD_TRAITS),
  });
  const fields = fc.uniqueArray(field, { selector: ({ name }) => name, minLength: 1, maxLength: depth + 3 });
  return fc.tuple(fields, traitsOf<ModelTrait>(MODEL_TRAITS)).map(([fields, drawn]) => {
    // A frozen instance cannot be committed or watched, so only nested ones are frozen.
    const traits = compatible(drawn.filter((trait) => trait !== 'frozen' || depth < DEPTH));
    return { traits, fields: fields.map((each) => settled(each, traits)) };
  });
}

/** The plan as an outline, with one line for each field. */
export function outline({ traits, fields }: ModelPlan, indent = ''): string {
  const lines = fields.map(({ name, core, wrappers, traits }) => {
    const held = isNested(core) ? outline(core, `${indent}  `) : core;
    return `${indent}  ${name}: ${[...wrappers, held].join(' of ')} [${traits.join(', ')}]\n`;
  });
  return `model [${traits.join(', ')}] {\n${lines.join('')}${indent}}`;
}
