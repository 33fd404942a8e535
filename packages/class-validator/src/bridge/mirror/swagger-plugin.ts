import { forAdapters, Unknown, type Rule } from 'entt-models';
import { ruleOriginOf } from '../../origins';
import { validatorsOf, type Recorded } from '../../records';
import { hide, type Class, type FieldRecord, type Loose } from '../../shared';
import { storage } from '../peers/validator';
import { isTyped, shapeOf } from './shape';

// Swagger's compiler plugin takes limits and formats from the names of class-validator's decorators in the source.
// A converted class no longer has those, so what the plugin would have written is added from the records.

const FACTORY = '_OPENAPI_METADATA_FACTORY';

const KEYWORDS: Partial<Record<string, (args: Loose[], each: boolean) => object>> = {
  isIn: ([values], each) => ({ enum: values, ...(each && { isArray: true }) }),
  min: ([minimum]) => ({ minimum }),
  max: ([maximum]) => ({ maximum }),
  isPositive: () => ({ minimum: 1 }),
  isNegative: () => ({ maximum: -1 }),
  isDivisibleBy: ([multipleOf]) => ({ multipleOf }),
  minLength: ([minLength]) => ({ minLength }),
  maxLength: ([maxLength]) => ({ maxLength }),
  isLength: ([minLength, maxLength]) => ({ minLength, ...(maxLength !== undefined && { maxLength }) }),
  arrayNotEmpty: () => ({ minItems: 1 }),
  arrayMinSize: ([minItems]) => ({ minItems }),
  arrayMaxSize: ([maxItems]) => ({ maxItems }),
  arrayUnique: () => ({ uniqueItems: true }),
  matches: ([pattern]) => ({ pattern: pattern.source ?? pattern }),
  contains: ([pattern]) => ({ pattern }),
  isAscii: () => ({ pattern: '^[\\x00-\\x7F]+$' }),
  isHexColor: () => ({ pattern: '^#?([0-9A-F]{3}|[0-9A-F]{4}|[0-9A-F]{6}|[0-9A-F]{8})$' }),
  isHexadecimal: () => ({ pattern: '^(0x|0h)?[0-9A-F]+$' }),
  isBase64: () => ({ format: 'base64' }),
  isCreditCard: () => ({ format: 'credit-card' }),
  isCurrency: () => ({ format: 'currency' }),
  isEmail: () => ({ format: 'email' }),
  isJson: () => ({ format: 'json' }),
  isMobilePhone: () => ({ format: 'mobile-phone' }),
  isUrl: () => ({ format: 'uri' }),
  isUuid: () => ({ format: 'uuid' }),
};

function keywordsOf(record: Recorded): object | undefined {
  return KEYWORDS[validatorsOf(record)[0]?.name ?? '']?.(record.constraints ?? [], !!record.each);
}

/** What reaches class-validator under no name of its own: a few built-in rules, and any under a condition beside a type. */
function unnamedKeywordsOf({ type = Unknown, rules = [] }: FieldRecord): object {
  const hasType = isTyped(shapeOf(type));
  const keywordsIn = (rule: unknown, isNamed: boolean): [string, unknown][] => {
    const { condition, ifGiven, rules: inner = [] } = ruleOriginOf(rule);
    if (condition || ifGiven)
      return inner.flatMap((each) => keywordsIn(each, isNamed && !(condition && hasType)));
    const all = Object.values((rule as Rule).keywords ?? {}).flatMap((each: object) => Object.entries(each));
    return all.filter(([name]) => !isNamed || /^(uniqueItems|multipleOf)$/.test(name));
  };
  return Object.fromEntries(rules.flatMap((rule) => keywordsIn(rule, true)));
}

type Factory = () => Record<string, object>;

export function keepPluginKeywords(model: Class): void {
  const complete = (factory: Factory): void =>
    hide(model, FACTORY, () => {
      const properties = factory.call(model);
      for (const record of storage.validationMetadatas.get(model) ?? [])
        Object.assign(properties[record.propertyName] ?? {}, keywordsOf(record));
      for (const [name, field] of forAdapters.declarationOf(model).fields)
        Object.assign(properties[name] ?? {}, unnamedKeywordsOf(field));
      return properties;
    });
  if (Object.hasOwn(model, FACTORY)) return complete((model as Loose)[FACTORY]);
  // Under swc, `loadPluginMetadata` assigns it later. A subclass inherits this setter.
  Object.defineProperty(model, FACTORY, {
    configurable: true,
    get: (): Factory => () => ({}),
    set(this: Class, factory: Factory) {
      if (this === model) complete(factory);
      else hide(this, FACTORY, factory);
    },
  });
}
