import { check, DefinitionError, forAdapters, Unknown, when, type Rule, type RuleSpec } from 'entt-models';
import { isRuleless, markMirrored, notesIn, notesOf, ruleOriginOf, typeOriginOf, withNotes } from './origins';
import { ownRecordsOf } from './records';
import { validateIf } from './rules';
import { lineageOf, type Class, type FieldRecord, type Loose } from './shared';
import { mapBy, typed as convertingBy } from './transforms';

// `withModels({ PartialType })`: Nest makes the class, and this gives it the fields that class-validator would have had.

export const MAPPERS = ['PartialType', 'PickType', 'OmitType', 'IntersectionType'];

/**
 * Gives the class that one of Nest's mapped types made the fields of the models among its sources. No lazy type is
 * called, because a class that one names may not exist yet.
 */
export function declareMapped(mapper: string, mapped: Class, args: Loose[]): Class {
  const sources: Class[] = mapper === 'IntersectionType' ? args : args.slice(0, 1);
  sources.forEach((source) => assertCopiable(source, mapper));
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
    else fields.set(name, known ? united(name, known, record) : record);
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

/** Only fields are copied, so whatever else a source says about its input or its output would be lost. */
function assertCopiable(source: Class, mapper: string): void {
  const options = lineageOf(source)
    .flatMap(forAdapters.declarationsOf)
    .flatMap((each) => Object.entries(each.options));
  const [lost] =
    options.find(
      ([key, value]) =>
        [value ?? []].flat().length > 0 && !/^(unknownKeys|name|description|contexts)$/.test(key),
    ) ?? [];
  if (lost)
    throw new DefinitionError(
      `${mapper} would lose the option ${lost} of ${source.name}. Use partial, pick, omit or intersect`,
    );
}

/** `PartialType` relaxes the fields that have a rule. Swagger's also gives one to each field that it describes. */
function inPartial(record: FieldRecord, mapped: Class, name: string, skipsNull: boolean): FieldRecord {
  const notes = {
    ...notesOf(record),
    presence: { optional: true, nullable: skipsNull || notesOf(record).presence?.nullable },
  };
  if (!isRuleless(record)) return withNotes(relaxed(record, skipsNull), notes);
  const isDescribed = (Reflect as Loose).hasMetadata?.('swagger/apiModelProperties', mapped.prototype, name);
  const meta = { ...record.meta, ruleless: false };
  return isDescribed
    ? withNotes(relaxed({ ...record, type: record.type ?? Unknown, meta }, skipsNull), notes)
    : record;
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
      (rule as Rule)['~rule'] && (!(rule as Rule).always || ruleOriginOf(rule).ifGiven)
        ? rule
        : when(applies, rule as RuleSpec),
    ),
  };
}

/** A field that two sources declare has the rules of both, under the conditions of both. */
function united(name: string, ...sources: [FieldRecord, FieldRecord]): FieldRecord {
  const ruled = sources.filter((each) => !isRuleless(each));
  // One source may have closed the field only because it has no rule there.
  const [first, second] = sources.map((each) =>
    ruled.length && notesOf(each).isClosed ? { ...each, deserialize: undefined } : each,
  );
  const steps = [...new Set(sources.flatMap((each) => notesOf(each).steps ?? []))];
  const notes = {
    ...notesOf(sources[1]),
    ...notesOf(sources[0]),
    steps,
    ...(ruled.length > 0 && { isClosed: false }),
  };
  const both = withNotes(
    { ...second, ...Object.fromEntries(Object.entries(first!).filter(([, value]) => value !== undefined)) },
    notes,
  );
  if (notesOf(sources[1]).steps?.length) mapBy(both, name, steps);
  if (!ruled.length) return both;

  const guards = ruled.map(guardsOf);
  const conditions = guards.flatMap((each) => each.conditions);
  const typed = ruled.filter(({ type }) => type && type !== Unknown);
  // A type that makes instances has to stay the field's. Under a condition, any other is checked by a rule.
  const main = typed.find(holdsModel) ?? (conditions.length ? undefined : typed[0]);
  const ofTypes = typed.filter((each) => each !== main && !holdsModel(each)).map(typeRuleOf);
  const by = typed.map((each) => each !== main && typeOriginOf(each.type!)?.by).find(Boolean);
  // A rule converts nothing.
  if (by) mapBy(both, name, [convertingBy(by), ...steps]);
  const { type = Unknown, optional = !main, nullable } = main ?? {};
  const [skipsNull, skipsAbsent] = [
    guards.some((each) => each.skipsNull),
    guards.some((each) => each.skipsAbsent),
  ];
  const rules = [...new Set([...ofTypes, ...guards.flatMap((each) => each.rules)])];
  const own = relaxed(
    { ...both, type, optional: optional || conditions.length > 0, nullable, meta: ruled[0]!.meta, rules },
    skipsNull,
    skipsAbsent,
  );
  const guarded = conditions.reduce(
    (inner, condition) => [validateIf(condition, ...(inner as RuleSpec[]))],
    own.rules!,
  );
  return withNotes(
    { ...own, rules: guarded },
    { ...notes, presence: { optional: skipsAbsent, nullable: skipsNull } },
  );
}

function holdsModel({ type }: FieldRecord): boolean {
  return [type, ...(type?.parts ?? [])].some((each) => each?.['~kind'] === 'lazy' || each?.model);
}

function typeRuleOf({ type, optional, nullable }: FieldRecord): Rule {
  const run: Rule['run'] = (value) => {
    if (value != null) return check(value, type!);
    return (value === null ? nullable : optional) ? [] : [{ code: 'required', message: 'is required' }];
  };
  return { '~rule': true, always: true, run };
}

interface Guards {
  readonly conditions: readonly ((object: Loose, value: Loose) => unknown)[];
  readonly skipsNull: boolean;
  readonly skipsAbsent: boolean;
  /** The rules inside. */
  readonly rules: readonly unknown[];
}

/** What keeps all the rules of a field from running. */
function guardsOf(record: FieldRecord): Guards {
  const { type, rules = [] } = record;
  const { optional, nullable } = notesOf(record).presence ?? record;
  const { condition, ifGiven, rules: inner } = rules.length === 1 ? ruleOriginOf(rules[0]) : {};
  const isTyped = !!type && !type.is?.(Symbol());
  // An untyped field, and a nested one, may be absent without any condition.
  const skipsAbsent = !!optional && (!!nullable || (isTyped && !holdsModel(record)));
  if (isTyped || (!condition && !ifGiven))
    return { conditions: [], skipsNull: !!nullable, skipsAbsent, rules };
  const guards = guardsOf({ rules: inner, optional, nullable });
  return condition
    ? { ...guards, conditions: [condition, ...guards.conditions] }
    : { ...guards, skipsNull: true, skipsAbsent: true };
}
