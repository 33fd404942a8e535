import { Entity, forAdapters, Serializable, Unknown, type EntityOptions, type Rule } from 'entt-models';
import { relaxed } from './mapped-fields';
import {
  isRuleless,
  notesIn,
  notesOf,
  ruleOriginOf,
  typeOriginOf,
  withNotes,
  type Step,
  type Ways,
} from './origins';
import { ownRecordsOf, recordsOf } from './records';
import { validateIf } from './rules';
import { hide, type Class, type FieldRecord, type Loose } from './shared';
import { mapBy, typed, whenAbsent } from './transforms';
import { asGiven, converted } from './types';
import { wordingOfRule } from './wording';

/** How a class was checked and loaded. */
export interface ClassOptions extends Pick<EntityOptions, 'unknownKeys' | 'contexts'> {
  /** Unknown keys are dropped, and so are the fields that have no rule. With `false`, both are kept. */
  whitelist?: boolean;
  /** With `whitelist`, unknown keys are refused. */
  forbidNonWhitelisted?: boolean;
  /** A field that the class declares may be absent or null, unless it has `notNull()`. */
  skipMissingProperties?: boolean;
  /** Input is converted by the field's TypeScript type, with `Number()`, `String()`, `Boolean()` or `new Date()`. */
  enableImplicitConversion?: boolean;
  /** Only the fields that are exposed are read. */
  excludeExtraneousValues?: boolean;
  /** Only the fields that are exposed are read and written, as with `@Exclude()` on the class. */
  excludeAll?: boolean;
  /** The groups that class-validator knows the rules by. A model runs them in any case. */
  groups?: readonly string[];
  /** The properties with no decorator that are fields all the same. On one, a decorator would have the compiler record its type. */
  undecorated?: readonly string[];
}

/** The options of `@Entity` and those of a pipe, on a class that stays as it is: `new` does not check its argument. */
export function ModelOptions(options: ClassOptions = {}): (model: object) => void {
  return (target) => {
    const model = target as Class;
    const declaration = forAdapters.declarationOf(model);
    const { fields } = declaration;
    const { contexts } = options;
    const unknownKeys = unknownKeysOf(options);
    for (const name of options.undecorated ?? []) Serializable()(model.prototype, name);
    if (contexts) Entity({ contexts })(model as Loose);
    if (unknownKeys) declaration.options = { ...declaration.options, unknownKeys };
    if (options.whitelist !== undefined)
      for (const [name, record] of fields)
        fields.set(name, convertingOutput(asConverted(record, model, name, options)));
    for (const [name, record] of fields) fields.set(name, loadedUnder(options, record, model, name));
    for (const [name, record] of forAdapters.recordsOf(model)) {
      const own = accessUnder(options, withNotes(record, notesIn(model, name)), model, name);
      if (own) fields.set(name, own);
    }
    hide(model, '~options', options);
    hide(model, '~bridged', false);
  };
}

export function unknownKeysOf(options: ClassOptions): EntityOptions['unknownKeys'] {
  if (options.excludeExtraneousValues || options.excludeAll) return 'strip';
  if (options.whitelist) return options.forbidNonWhitelisted ? 'reject' : 'strip';
  return options.unknownKeys ?? (options.whitelist === false ? 'keep' : undefined);
}

/** A wire name or a list of contexts was said with `@Expose` too. */
export function exposureOf(record: FieldRecord): Ways | undefined {
  const isSaid = record.alias !== undefined || [record.serialize, record.deserialize].some(Array.isArray);
  return notesOf(record).exposure ?? (isSaid ? {} : undefined);
}

/** The habits of the old libraries that no decorator shows. */
function asConverted(declared: FieldRecord, model: Class, name: string, options: ClassOptions): FieldRecord {
  const { type, optional, nullable, rules = [] } = declared;
  const record = withNotes(declared, { ...notesOf(declared), presence: { optional, nullable } });
  // A rule's own message is for an absent value too, so that rule has to be what refuses one.
  const wordings = rules.map((rule) => wordingOfRule(rule as Rule));
  if (type && wordings.some((each) => each?.isOwn && /^is(Defined|NotEmpty)$/.test(each.name)))
    record.optional = true;
  if (Object.getOwnPropertyDescriptor(model.prototype, name)?.get) showIfExposed(record, model, name);

  const own = notesOf(record).steps ?? [];
  const inherited = notesIn(Object.getPrototypeOf(model), name).steps!.filter(({ by }) => !by);
  const isEmptied =
    options.whitelist && (type ?? Unknown) === Unknown && !own.length && !inherited.length && nests(rules);
  const steps = isEmptied
    ? [emptying(options)]
    : [...own.filter(({ by }) => by), ...inherited, ...own.filter(({ by }) => !by)];
  if (type && type !== Unknown && steps.some(({ by, options }) => !by && !options?.toPlainOnly))
    record.type = asGiven(type);
  if (steps.length === own.length) return record;
  mapBy(record, name, steps);
  const exposure = exposureOf(record);
  if (exposure && !exposure.toPlainOnly && !record.deserialize) record.default = whenAbsent(record.fromMap);
  return record;
}

/** `@Type(() => Number)` converts on the way out too, after any transform. A field with a type holds such a value already. */
function convertingOutput(record: FieldRecord): FieldRecord {
  const { type, toMap = (held: unknown) => held } = record;
  const convert = notesOf(record).steps?.find(({ by }) => by);
  return convert && !type
    ? { ...record, toMap: (held, instance) => convert({ value: toMap(held, instance) }) }
    : record;
}

/** class-transformer lists the keys of an instance, and a getter is none of them. */
function showIfExposed(record: FieldRecord, model: Class, name: string): void {
  if (record.serialize !== undefined) return;
  const inherited = notesIn(Object.getPrototypeOf(model), name);
  const parent = forAdapters.recordsOf(Object.getPrototypeOf(model)).get(name) ?? {};
  const exposure = exposureOf(record) ?? inherited.exposure ?? exposureOf(parent);
  const isUnlisted = !exposure || (!!exposure.toClassOnly && !exposure.toPlainOnly);
  if (isUnlisted || inherited.isUnlisted) record.serialize = !isUnlisted;
  notesOf(record).isUnlisted = isUnlisted && (parent.serialize !== false || inherited.isUnlisted);
}

function nests(rules: readonly unknown[]): boolean {
  return rules
    .map(ruleOriginOf)
    .some(({ name, rules: inner = [], groups }) => name === 'ValidateNested' || (!groups && nests(inner)));
}

/** `whitelist` knows no key of a nested object that has no class. */
function emptying({ forbidNonWhitelisted }: ClassOptions): Step {
  const empty = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(empty);
    if (typeof value !== 'object' || !value) return value;
    if (forbidNonWhitelisted && Object.keys(value).length) throw new Error('has keys that should not exist');
    return {};
  };
  return ({ value }) => empty(value);
}

function loadedUnder(options: ClassOptions, declared: FieldRecord, model: Class, name: string): FieldRecord {
  const record = options.skipMissingProperties ? skippingMissing(declared) : { ...declared };
  if (options.enableImplicitConversion) convertImplicitly(record, model, name);
  return record;
}

/** The class's own record of a field, if the options change who may read or write that. They hold for inherited fields too. */
function accessUnder(
  options: ClassOptions,
  whole: FieldRecord,
  model: Class,
  name: string,
): FieldRecord | undefined {
  const { excludeAll, excludeExtraneousValues, whitelist } = options;
  const exposure = exposureOf(whole);
  const hasOldRules = ownRecordsOf(model, true).some((each) => each.propertyName === name && !each['~model']);
  const isClosed =
    (!!(excludeAll || excludeExtraneousValues) && (!exposure || !!exposure.toPlainOnly)) ||
    (!!whitelist && isRuleless(whole) && !hasOldRules);
  const own = forAdapters.declarationOf(model).fields.get(name) ?? {};
  const wasClosed = notesOf(whole).isClosed && own.deserialize === undefined && own.inherit !== false;
  const changes = isClosed ? whole.deserialize !== false : wasClosed && whitelist !== undefined;
  const hides = excludeAll && (!exposure || exposure.toClassOnly);
  if (!changes && !hides) return undefined;
  const record = {
    ...own,
    ...(changes && (isClosed ? { deserialize: false, default: undefined } : { deserialize: true })),
    ...(hides && { serialize: false }),
  };
  return changes ? withNotes(record, { ...notesOf(own), isClosed }) : record;
}

function skippingMissing(record: FieldRecord): FieldRecord {
  const isDemand = (rule: unknown): boolean => {
    const { rules: inner, decorator } = ruleOriginOf(rule);
    if (decorator) return recordsOf(decorator, 'field').some(({ type }) => type === 'isDefined');
    return inner?.some(isDemand) ?? wordingOfRule(rule as Rule)?.name === 'isDefined';
  };
  const { rules = [], optional } = record;
  const { condition, rules: guarded } = rules.length === 1 ? ruleOriginOf(rules[0]) : {};
  // The condition stays outermost, where a mapped type looks for it.
  if (condition)
    return {
      ...relaxed(record, true),
      rules: [validateIf(condition, ...(skippingMissing({ rules: guarded }).rules as Rule[]))],
    };
  const demands = rules.filter(isDemand);
  if (!optional && record.type && demands.some((rule) => !ruleOriginOf(rule).rules)) return record;
  const others = relaxed({ ...record, rules: rules.filter((rule) => !demands.includes(rule)) }, true);
  return { ...others, rules: [...demands, ...others.rules!] };
}

function convertImplicitly(record: FieldRecord, model: Class, name: string): void {
  const by: Loose = (Reflect as Loose).getMetadata?.('design:type', model.prototype, name);
  const { steps = [] } = notesIn(model, name);
  const { type } = record;
  const origin = type && typeOriginOf(type);
  const hasType =
    steps.some((step) => step.by) || origin?.by || origin?.unchecked || type?.['~kind'] === 'lazy';
  if (![String, Number, Boolean, Date].includes(by) || hasType) return;
  if (type && !steps.length) record.type = converted(type, by);
  else mapBy(record, name, [typed(by), ...steps]);
}
