import { misuse } from '../issues/errors';
import { remember, toList } from '../shared/objects';
import { isModelType, type ModelType } from '../types/model';
import { partsOf, resolveType, type TypeSpec } from '../types/spec';
import { isKind, type Type, type Union } from '../types/type';
import type { Field } from './field';
import type { FieldInfo } from './options';
import { type Schema, schemaFor } from './schema';

// A context applies all the way down, so a model has one if any model that it may hold declares it.

const held = /* @__PURE__ */ new WeakMap<Schema, Set<Schema>>();

export function unknownContext(schema: Schema, context: string): never {
  const known = [...contextsFrom([schema])].join(', ') || 'none';
  return misuse(`${schema.name} has no context "${context}" (it has: ${known})`);
}

export function modelsIn(type: Type): Schema[] {
  return partsOf(type)
    .filter(isModelType)
    .map(({ model }) => schemaFor(model));
}

/** These models, and all that they may hold. */
export function modelsFrom(roots: readonly Schema[]): Set<Schema> {
  const found = new Set(roots);
  for (const schema of found)
    for (const inner of remember(held, schema, () => heldBy(schema))) found.add(inner);
  return found;
}

/** The contexts of these models and of all that they may hold. */
export function contextsFrom(roots: readonly Schema[]): Set<string> {
  return new Set([...modelsFrom(roots)].flatMap(({ contexts }) => [...contexts.keys()]));
}

function heldBy({ fields, subtypes }: Schema): Set<Schema> {
  return new Set([...fields.map(({ type }) => type), ...toList(subtypes)].flatMap(modelsIn));
}

/** The classes that parsing a model chooses from, if it has subtypes. */
export function subtypesOf({ subtypes }: Schema): Schema[] {
  return subtypes?.parts.map(({ model }) => schemaFor(model!)) ?? [];
}

/** The field whose value says which of several classes is meant. */
export interface TagInfo {
  /** The field as the first class declares it. */
  readonly field: FieldInfo;
  /** The type of each class, by the values that name it. */
  readonly options: ReadonlyMap<unknown, Type>;
}

/** The tag of a union of models, or of a class with subtypes, if it has one. */
export function tagOf(spec: TypeSpec): TagInfo | undefined {
  const choices = (type: Type): ModelType[] => {
    if (!isModelType(type)) return isKind(type, 'union', 'nullable') ? type.parts!.flatMap(choices) : [];
    return (!type.exact && schemaFor(type.model).subtypes?.parts.flatMap(choices)) || [type];
  };
  const models = choices(resolveType(spec));
  return models.length > 1 ? narrowestTag(models, () => true) : undefined;
}

/** A tag that a load can go by. */
interface Discriminator extends TagInfo {
  readonly field: Field;
}

const discriminators = /* @__PURE__ */ new WeakMap<Union, Discriminator | null>();

export function discriminatorOf(union: Union): Discriminator | null {
  return remember(discriminators, union, () => {
    const models = union.parts.filter(isModelType);
    // Any other option that takes objects might be the one that an untagged object is meant for.
    const isClear = union.parts.every((part) => isKind(part, 'model', 'scalar'));
    if (!isClear || union.pick || !models.length) return null;
    return (
      narrowestTag(models, (own, first) => !own.decode && String(own.from) === String(first.from)) ?? null
    );
  });
}

/** The values that a field allows, if a load could take it for a tag. */
export function tagValues({ optional, decode, type }: Field): readonly unknown[] | undefined {
  return optional || decode ? undefined : type.values;
}

/** Other enumerations may differ between the models by chance. The narrowest is the one meant as the tag. */
function narrowestTag(
  models: readonly ModelType[],
  isUsable: (own: Field, first: Field) => boolean,
): Discriminator | undefined {
  const candidates = schemaFor(models[0]!.model).stored.flatMap((field) => {
    const entries: [unknown, Type][] = [];
    for (const option of models) {
      const own = schemaFor(option.model).byName.get(field.name);
      const values = own && !own.optional && isUsable(own, field) && own.type.values;
      if (!values || (models.length === 1 && values.length > 1)) return [];
      for (const value of values) entries.push([value, option]);
    }
    // A query sends any tag as text.
    const isDistinct = new Set(entries.map(([value]) => String(value))).size === entries.length;
    return isDistinct ? { field, options: new Map(entries) } : [];
  });
  return candidates.sort((a, b) => a.options.size - b.options.size)[0];
}
