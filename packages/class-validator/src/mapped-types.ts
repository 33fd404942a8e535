import {
  check,
  create,
  forAdapters,
  intersect,
  isModel,
  partial,
  pick,
  schemaOf,
  Unknown,
  when,
  type Rule,
  type RuleSpec,
} from 'entt-models';
import { isRuleless, markMirrored, notesIn, withNotes } from './origins';
import { ownRecordsOf } from './records';
import type { Class, FieldRecord, Loose } from './shared';

// These have the signatures of Nest's mapped types, so that code which uses the classes compiles as before: an
// instance type has no members of `EnTT`, and no null. A name that is no field, such as a method's, is passed over.

type Intersection<Models> = Models extends readonly [Class<infer T>, ...infer Rest]
  ? T & Intersection<Rest>
  : unknown;

function namesOf(model: Class): string[] {
  return schemaOf(model).fields.flatMap(({ name, computed }) => (computed ? [] : name));
}

/** `partial`, as `PartialType` has it: each field may also be null, and defaults are kept. */
export function partialOf<T extends object>(
  model: Class<T>,
  { skipNullProperties = true }: { skipNullProperties?: boolean } = {},
): Class<Partial<T>> {
  const Relaxed: Class = partial(model, { nullable: skipNullProperties });
  const names = namesOf(model);
  class WithDefaults extends Relaxed {
    constructor() {
      super();
      const defaults: Loose = create(model, {} as Loose, { validate: false });
      for (const name of names) if (defaults[name] !== undefined) Reflect.set(this, name, defaults[name]);
    }
  }
  return Object.defineProperty(WithDefaults, 'name', { value: Relaxed.name });
}

/** `pick`, with the type of `PickType`. */
export function pickOf<T extends object, K extends keyof T>(
  model: Class<T>,
  keys: readonly K[],
): Class<Pick<T, K>> {
  const kept = namesOf(model).filter((name) => keys.includes(name as K));
  return pick<Loose, Loose>(model, kept);
}

/** `omit`, with the type of `OmitType`. */
export function omitOf<T extends object, K extends keyof T>(
  model: Class<T>,
  keys: readonly K[],
): Class<Omit<T, K>> {
  const kept = namesOf(model).filter((name) => !keys.includes(name as K));
  return pick<Loose, Loose>(model, kept) as Loose;
}

/** `intersect`, with the type of `IntersectionType`. */
export function intersectionOf<const Models extends readonly [Class, ...Class[]]>(
  ...models: Models
): Class<Intersection<Models>> {
  const [first, second, ...others] = models;
  return (second ? intersect(first, second, ...others) : omitOf(first, [])) as Loose;
}

/**
 * Gives a derived model what class-transformer knows of its sources, for code that still calls `plainToInstance` on it.
 * `inherit` is `inheritTransformationMetadata` of `@nestjs/mapped-types`.
 */
export function withTransforms<Derived extends Class>(
  inherit: (source: Class, target: Class, isInherited: (name: string) => boolean) => void,
  derived: Derived,
  ...sources: Class[]
): Derived {
  const reflect: Loose = Reflect;
  const names = namesOf(derived);
  for (const source of sources.filter((each) => isModel(each))) {
    inherit(source, derived, (name) => names.includes(name));
    for (const name of names) {
      // Implicit conversion goes by the type that the compiler recorded.
      const type: unknown = reflect.getMetadata?.('design:type', source.prototype, name);
      if (type) reflect.defineMetadata('design:type', type, derived.prototype, name);
    }
  }
  return derived;
}

export const MAPPERS = ['PartialType', 'PickType', 'OmitType', 'IntersectionType'];

/**
 * Gives the class that one of Nest's mapped types made the fields of the models among its sources. No lazy type is
 * called, because a class that one names may not exist yet.
 */
export function declareMapped(mapper: string, mapped: Class, args: Loose[]): Class {
  const sources: Class[] = mapper === 'IntersectionType' ? args : args.slice(0, 1);
  const declaration = markMirrored(forAdapters.declarationOf(mapped));
  const { fields } = declaration;
  const inherited = sources.flatMap((source) =>
    [...forAdapters.recordsOf(source)].map(
      ([name, record]) => [name, withNotes(record, notesIn(source, name))] as const,
    ),
  );
  for (const [name, record] of inherited) {
    if (/Pick|Omit/.test(mapper) && args[1].includes(name) !== (mapper === 'PickType')) continue;
    const known = fields.get(name);
    if (mapper === 'PartialType')
      fields.set(name, inPartial(record, mapped, name, args[1]?.skipNullProperties !== false));
    else fields.set(name, known ? united(known, record) : record);
  }
  // The conditions that `PartialType` adds are the only records that it does not copy, and the fields now say the same.
  const copied = new Set(
    sources.flatMap((source) => ownRecordsOf(source, true)).map((each) => each.constraints),
  );
  for (const record of ownRecordsOf(mapped))
    if (record.type === 'conditionalValidation' && !copied.has(record.constraints))
      record['~model'] = 'converted';
  return mapped;
}

/** `PartialType` relaxes the fields that have a rule. Swagger's also gives one to each field that it describes. */
function inPartial(record: FieldRecord, mapped: Class, name: string, skipsNull: boolean): FieldRecord {
  if (!isRuleless(record)) return relaxed(record, skipsNull);
  const isDescribed = (Reflect as Loose).hasMetadata?.('swagger/apiModelProperties', mapped.prototype, name);
  const meta = { ...record.meta, ruleless: false };
  return isDescribed ? relaxed({ ...record, type: record.type ?? Unknown, meta }, skipsNull) : record;
}

/** The field, with no check of an absent value, nor of null if that is skipped too. */
export function relaxed(record: FieldRecord, skipsNull: boolean, skipsAbsent = true): FieldRecord {
  const applies = (value: unknown): boolean =>
    value === null ? !skipsNull : value !== undefined || !skipsAbsent;
  return {
    ...record,
    optional: skipsAbsent || record.optional,
    nullable: skipsNull || record.nullable,
    // Only an object can say that it skips these values by itself.
    rules: record.rules?.map((rule) =>
      (rule as Rule)['~rule'] && !(rule as Rule).always ? rule : when(applies, rule as RuleSpec),
    ),
  };
}

/** A field that two sources declare has the rules of both, and skips a value if either does. */
function united(first: FieldRecord, second: FieldRecord): FieldRecord {
  const { type } = second;
  const isOther = first.type && type && type !== first.type && !type.parts && type['~kind'] !== 'lazy';
  const ofOther: Rule[] = isOther ? [{ '~rule': true, run: (value) => check(value, type) }] : [];
  const rules = [...new Set([...(first.rules ?? []), ...ofOther, ...(second.rules ?? [])])];
  const both = { ...second, ...first, type: first.type ?? type, rules };
  const skipping = [first, second].filter((each) => each.type && !each.meta?.ruleless);
  return relaxed(
    both,
    skipping.some((each) => each.nullable),
    skipping.some((each) => each.optional),
  );
}
