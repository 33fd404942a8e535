import { addKeywords } from '../interop/describe';
import { toList } from '../shared/objects';
import type { Describer, JsonSchema } from '../types/type';
import { KEYWORDS, mapSchemas, nodesFrom } from './keywords';
import { allowsNothing, type Keywords, type Node } from './node';

// interop/dialects.ts knows the few keywords that other types use, and is in every bundle. The rest are respelt here.

/** The keywords that a target has no way to say. */
const UNSAID: Readonly<Record<string, RegExp>> = {
  'draft-07': /^(unevaluated.*|m..Contains)$/,
  'openapi-3.0':
    /^(unevaluated.*|m..Contains|contains|prefixItems|patternProperties|propertyNames|dependent.*|if|then|else)$/,
};

/** The schema of a node, in the describer's target. What references lead to becomes a definition. */
export function describeNode(node: Node, describer: Describer): JsonSchema {
  if (!node.isShared) return spell(node, describer);
  const name = /\/([^/#]+)$/.exec(node.where)?.[1] ?? node.keywords.title ?? 'Value';
  return describer.named(node, name, () => {
    const schema = spell(node, describer);
    // A document takes a definition that is only a reference for its root, and drops what that refers to.
    return schema.$ref ? { allOf: [schema] } : schema;
  });
}

function spell(node: Node, describer: Describer): JsonSchema {
  if (allowsNothing(node)) return { not: {} };
  const { target = '' } = describer.options;
  const { $ref, ...keywords } = UNSAID[target] ? widened(node.keywords, UNSAID[target]) : node.keywords;
  if ($ref && !Object.keys(keywords).length) return describeNode($ref, describer);
  // In older dialects, a `$ref` silences the keywords beside it.
  if ($ref) keywords.allOf = [$ref, ...toList(keywords.allOf)];

  const schema: JsonSchema = {};
  for (const [name, value] of Object.entries(keywords)) {
    if (name === 'additionalProperties' && allowsNothing(value)) schema[name] = false;
    else if (KEYWORDS.get(name)!.takes.holds)
      schema[name] = mapSchemas(name, value, (inner) => describeNode(inner, describer));
    else schema[name] = JSON.parse(JSON.stringify(value));
  }
  return target === 'draft-07' ? toDraft7(schema) : target === 'openapi-3.0' ? toOpenApi(schema) : schema;
}

/** The keywords without those that cannot be said, and without any that would then refuse a valid value. */
function widened(keywords: Keywords, unsaid: RegExp): Keywords {
  const isLost = (name: string): boolean => name in keywords && unsaid.test(name);
  const isWidened = (name: string): boolean =>
    nodesFrom(toList(keywords[name])).some((node) =>
      Object.keys(node.keywords).some((each) => unsaid.test(each)),
    );

  const result = Object.fromEntries(Object.entries(keywords).filter(([name]) => !isLost(name)));
  if (isLost('prefixItems')) delete result.items;
  if (isLost('patternProperties')) delete result.additionalProperties;
  if (keywords.minContains === 0) delete result.contains;
  if (isWidened('not')) delete result.not;
  if (isWidened('if')) for (const name of ['if', 'then', 'else']) delete result[name];
  if (isWidened('oneOf')) {
    // Wider options may overlap. An `anyOf` that was there already is let go.
    result.anyOf = result.oneOf;
    delete result.oneOf;
  }
  return result;
}

function toDraft7({ prefixItems, dependentRequired, dependentSchemas, ...schema }: JsonSchema): JsonSchema {
  if (prefixItems && schema.items) schema.additionalItems = schema.items;
  if (prefixItems) schema.items = prefixItems;
  for (const dependencies of [dependentRequired, dependentSchemas])
    if (dependencies) addKeywords(schema, { dependencies });
  return schema;
}

/** OpenAPI 3.0 has one type to a schema, no type for null, and no empty `required`. */
function toOpenApi({ type, const: only, ...schema }: JsonSchema): JsonSchema {
  if (only !== undefined) addKeywords(schema, { enum: [only] });
  if (!toList(schema.required).length) delete schema.required;
  const names = toList(type);
  const nullable = names.includes('null') && { nullable: true };
  const options = names.filter((name) => name !== 'null').map((name) => ({ type: name, ...nullable }));
  if (options.length > 1) addKeywords(schema, { anyOf: options });
  else if (names.length) addKeywords(schema, options[0] ?? { type: 'object', nullable: true, enum: [null] });
  return schema;
}
