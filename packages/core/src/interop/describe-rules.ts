import { type Keywords, passes, type Rule } from '../rules/rule';
import { toList } from '../shared/objects';
import { isScalar } from '../types/scalar';
import type { Describer, JsonSchema, Type } from '../types/type';

// Types describe themselves and know nothing of rules. So the rules travel down with the describer, through
// null and unions to each option, and through `each` to the items.

export interface RuleDescriber extends Describer {
  /** The rules on the value that is described next. */
  rules: readonly Rule[];
}

export function withRules<T>(describer: RuleDescriber, rules: readonly Rule[], step: () => T): T {
  const outer = describer.rules;
  describer.rules = rules;
  const result = step();
  describer.rules = outer;
  return result;
}

/** The schema of a type, with the keywords of the describer's rules. */
export function describeRuled(type: Type, describer: RuleDescriber): JsonSchema {
  const { rules } = describer;
  const { '~kind': kind, parts } = type;
  const allowsNull = rules.every((rule) => passes(rule, null));
  if (kind === 'nullable' && !allowsNull) return describer.type(parts![0]!);
  if (kind === 'nullable' || kind === 'union' || type.wrapped) return type.describe(describer);

  // Rules judge the converted value, of which the wire form says nothing.
  const isConverted = kind === 'codec' || kind === 'instance' || (isScalar(type) && !!type.fromJson);
  const itemRules = isConverted ? [] : rules.flatMap((rule) => rule.itemRules ?? []);
  const schema = withRules(describer, itemRules, () => type.describe(describer));
  // Client generators take an object that lists no properties for one that may have none.
  if (kind === 'object' && describer.isOpenApi) schema.additionalProperties = true;
  const jsonType = schema.type === 'integer' ? 'number' : ((schema.type ?? 'unknown') as keyof Keywords);
  const isOpaque = isConverted || kind === 'model';
  // For `each`, a single value is its own item.
  const added = (isScalar(type) ? [...rules, ...itemRules] : rules)
    .map(({ keywords }) => keywords?.any ?? (isOpaque ? undefined : keywords?.[jsonType]))
    .filter((keywords) => !!keywords);
  for (const keywords of added) addKeywords(schema, keywords);
  // Rules skip null, which an untyped value may be, and keywords do not.
  return kind === 'unknown' && allowsNull && added.length ? { anyOf: [schema, { type: 'null' }] } : schema;
}

/** A keyword that the schema has already is kept, and both apply. A rule's `type` only ever narrows the schema's. */
export function addKeywords(schema: JsonSchema, keywords: JsonSchema): void {
  const clashes = Object.keys(keywords).some((key) => key in schema && key !== 'type');
  const copy = copyOf(keywords);
  Object.assign(schema, clashes ? { allOf: [...toList(schema.allOf), copy] } : copy);
}

/** The caller of `toJsonSchema` may edit what it gets. */
export function copyOf(keywords: JsonSchema): JsonSchema {
  return JSON.parse(JSON.stringify(keywords)) as JsonSchema;
}

/** The other option of a schema that admits null. Types only ever give null as the second of two. */
export function besideNull({ anyOf }: JsonSchema): JsonSchema | undefined {
  const [other, last, more] = toList(anyOf) as JsonSchema[];
  return last?.type === 'null' && !more ? other : undefined;
}
