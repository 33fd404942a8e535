import {
  schemaOf,
  stringify,
  toJsonSchema,
  type JsonSchema,
  type JsonSchemaOptions,
  type TypeSpec,
} from 'entt-models';
import { modelsIn } from '../models';
import type { Declared } from '../response/declared';
import { remember, type Class } from '../shared';

/** Several contexts that a result is written in. */
export interface SeveralContexts {
  readonly names: readonly (string | undefined)[];
  /** All of them apply to every result. Otherwise any may. */
  readonly isFixed: boolean;
  /** What the names of their components end in. */
  readonly label: string;
}

export function contextsOf({ type, context }: Declared): SeveralContexts | string | undefined {
  if (typeof context === 'function') {
    const known = modelsIn(type, 'output').flatMap((model) => [...schemaOf(model).contexts.keys()]);
    return { names: [undefined, ...new Set(known)], isFixed: false, label: 'by caller' };
  }
  const names = [context].flat();
  return names.length > 1 ? { names, isFixed: true, label: names.join(' ') } : names[0];
}

/** Tells the definitions of one model in each context apart, until they are united. */
const SUFFIX = /\.in-context-\d+$/;

/** `toJsonSchema`, with one definition for each model that has the fields of all contexts. */
export function unitedSchema(
  type: TypeSpec,
  { names, isFixed, label }: SeveralContexts,
  options: JsonSchemaOptions,
): JsonSchema {
  const isAffected = (model: Class): boolean =>
    modelsIn(model, 'output').some((each) => names.some((name) => schemaOf(each).contexts.has(name!)));
  const strip = (_key: string, value: unknown): unknown =>
    typeof value === 'string' && value.startsWith(options.refPrefix!) ? value.replace(SUFFIX, '') : value;
  const variants = new Map<string, JsonSchema[]>();
  let count = 0;
  const [root] = names.map((context) => {
    const name: JsonSchemaOptions['name'] = (model, variant) =>
      `${options.name!(model, isAffected(model) ? { ...variant, context: label } : variant)}.in-context-${count++}`;
    const { $defs = {}, ...schema } = JSON.parse(
      stringify(toJsonSchema(type, { ...options, context, name }), { omitEmpty: false }),
      strip,
    ) as JsonSchema;
    for (const [key, defined] of Object.entries($defs as Record<string, JsonSchema>))
      remember(variants, key.replace(SUFFIX, ''), () => []).push(defined);
    return schema;
  });
  // A model inside a field is written in only those contexts that show the field.
  const inner = JSON.stringify([...variants.values()]);
  const isOutermost = (key: string): boolean => !inner.includes(JSON.stringify(options.refPrefix + key));
  const united = Array.from(
    variants,
    ([key, all]) => [key, unite(all, isFixed && isOutermost(key))] as const,
  );
  return { ...root, $defs: Object.fromEntries(united) };
}

/** `hasAll` is whether a value has the fields of every variant, and not only of some. */
function unite(variants: readonly JsonSchema[], hasAll: boolean): JsonSchema {
  const { required: _, ...first } = variants[0]!;
  if (!first.properties) return variants[0]!;
  const all = variants.map((variant) => variant.properties as Record<string, JsonSchema>);
  const keys = [...new Set(all.flatMap(Object.keys))];
  const properties = keys.map((key) => {
    const shown = all.flatMap((each) => (Object.hasOwn(each, key) ? each[key]! : []));
    const distinct = [...new Map(shown.map((schema) => [JSON.stringify(schema), schema])).values()];
    return [key, distinct.length > 1 ? { anyOf: distinct } : distinct[0]] as const;
  });
  const required = keys.filter((key) =>
    variants[hasAll ? 'some' : 'every']((variant) =>
      (variant.required as string[] | undefined)?.includes(key),
    ),
  );
  return { ...first, properties: Object.fromEntries(properties), ...(required.length > 0 && { required }) };
}
