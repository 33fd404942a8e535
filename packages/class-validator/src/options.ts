import { Entity, forAdapters, type EntityOptions, type Rule } from 'entt-models';
import { relaxed } from './mapped-types';
import { notesOf, ruleOriginOf, typeOriginOf, type Ways } from './origins';
import { hide, type Class, type FieldRecord, type Loose } from './shared';
import { mapBy, typed } from './transforms';
import { converted } from './types';
import { wordingOfRule } from './wording';

/** How a class was checked. Each applies to the fields that the class declares itself. */
export interface ClassOptions extends Pick<EntityOptions, 'unknownKeys' | 'contexts'> {
  /** Unknown keys are dropped, and so are the fields that have no rule. */
  whitelist?: boolean;
  /** With `whitelist`, unknown keys are refused. */
  forbidNonWhitelisted?: boolean;
  /** A field may be absent or null, unless it has `notNull()`. */
  skipMissingProperties?: boolean;
  /** Input is converted by the field's TypeScript type, with `Number()`, `String()`, `Boolean()` or `new Date()`. */
  enableImplicitConversion?: boolean;
  /** Only the fields that are exposed are read. */
  excludeExtraneousValues?: boolean;
  /** Only the fields that are exposed are read and written, as with `@Exclude()` on the class. */
  excludeAll?: boolean;
  /** The groups that class-validator knows the rules by. A model runs them in any case. */
  groups?: readonly string[];
}

/** The options of `@Entity` and those of a pipe, on a class that stays as it is: `new` does not check its argument. */
export function ModelOptions(options: ClassOptions = {}): (model: object) => void {
  return (target) => {
    const model = target as Class;
    const declaration = forAdapters.declarationOf(model);
    const { contexts } = options;
    const unknownKeys = unknownKeysOf(options);
    if (contexts) Entity({ contexts })(model as Loose);
    if (unknownKeys) declaration.options = { ...declaration.options, unknownKeys };
    for (const [name, record] of declaration.fields)
      declaration.fields.set(name, under(options, record, model, name));
    hide(model, '~options', options);
    hide(model, '~bridged', false);
  };
}

export function unknownKeysOf(options: ClassOptions): EntityOptions['unknownKeys'] {
  if (options.excludeExtraneousValues || options.excludeAll) return 'strip';
  return options.whitelist ? (options.forbidNonWhitelisted ? 'reject' : 'strip') : options.unknownKeys;
}

function under(options: ClassOptions, declared: FieldRecord, model: Class, name: string): FieldRecord {
  const record = options.skipMissingProperties ? skippingMissing(declared) : { ...declared };
  if (options.enableImplicitConversion) convertImplicitly(record, model, name);
  const exposure = exposureOf(record);
  if (options.excludeAll && (!exposure || exposure.toClassOnly)) record.serialize = false;
  if ((options.excludeAll || options.excludeExtraneousValues) && (!exposure || exposure.toPlainOnly))
    record.deserialize = false;
  if (options.whitelist && isRuleless(record)) record.deserialize = false;
  return record;
}

/** A wire name or a list of contexts was said with `@Expose` too. */
export function exposureOf(record: FieldRecord): Ways | undefined {
  const isSaid = record.alias !== undefined || [record.serialize, record.deserialize].some(Array.isArray);
  return notesOf(record).exposure ?? (isSaid ? {} : undefined);
}

/** A rule in no group never ran where groups were checked. */
export function isRuleless({ type, rules = [], meta }: FieldRecord): boolean {
  return (!type || !!meta?.ruleless) && rules.every((rule) => ruleOriginOf(rule).groups?.length === 0);
}

function skippingMissing(record: FieldRecord): FieldRecord {
  const isDemand = (rule: unknown): boolean =>
    ruleOriginOf(rule).rules?.some(isDemand) ?? wordingOfRule(rule as Rule)?.name === 'isDefined';
  const { rules = [], optional } = record;
  const demands = rules.filter(isDemand);
  if (!optional && record.type && demands.some((rule) => !ruleOriginOf(rule).rules)) return record;
  const others = relaxed({ ...record, rules: rules.filter((rule) => !demands.includes(rule)) }, true);
  return { ...others, rules: [...demands, ...others.rules!] };
}

function convertImplicitly(record: FieldRecord, model: Class, name: string): void {
  const by: Loose = (Reflect as Loose).getMetadata?.('design:type', model.prototype, name);
  const { steps = [] } = notesOf(record);
  const { type } = record;
  const origin = type && typeOriginOf(type);
  const hasType =
    steps.some((step) => step.by) || origin?.by || origin?.unchecked || type?.['~kind'] === 'lazy';
  if (![String, Number, Boolean, Date].includes(by) || hasType) return;
  if (type && !steps.length) record.type = converted(type, by);
  else mapBy(record, name, [typed(by), ...steps]);
}
