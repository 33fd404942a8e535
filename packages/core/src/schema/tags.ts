import { misuse } from '../issues/errors';
import { type Label, listValues, type Problem } from '../issues/issue';
import { dig, isObject, remember } from '../shared/objects';
import { isModelInstance, isModelType, type ModelType } from '../types/model';
import { resolveType, type TypeSpec } from '../types/spec';
import { type Form, isKind, type Type, type Union, type UnionTag } from '../types/type';
import { type Field, pathsIn } from './field';
import type { FieldInfo } from './options';
import { schemaFor } from './schema';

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
    if (isKind(type, 'union', 'nullable'))
      return type.parts!.filter((part) => part !== (type as Union).otherwise).flatMap(choices);
    if (!isModelType(type)) return [];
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
    const isUsable = (own: Field, first: Field): boolean =>
      !own.decode && String(own.from) === String(first.from);
    const tag = narrowestTag(models, isUsable);
    // The first model would take the input of all the others.
    const open =
      !tag && models.length > 1 && narrowestTag(models, isUsable, (type) => type.values ?? type.known);
    if (open)
      misuse(
        `An open enum cannot tell models apart: close "${open.field.name}", and give unionOf an otherwise`,
      );
    return tag ?? null;
  });
}

/** Other enumerations may differ between the models by chance. The narrowest is the one meant as the tag. */
function narrowestTag(
  models: readonly ModelType[],
  isUsable: (own: Field, first: Field) => boolean,
  valuesOf = (type: Type): Type['values'] => type.values,
): Discriminator | undefined {
  const candidates = schemaFor(models[0]!.model).stored.flatMap((field) => {
    const entries: [unknown, Type][] = [];
    for (const option of models) {
      const own = schemaFor(option.model).byName.get(field.name);
      const values = own && !own.optional && isUsable(own, field) && valuesOf(own.type);
      if (!values || (models.length === 1 && values.length > 1)) return [];
      for (const value of values) entries.push([value, option]);
    }
    // A query sends any tag as text.
    const isDistinct = new Set(entries.map(([value]) => String(value))).size === entries.length;
    return isDistinct ? { field, options: new Map(entries) } : [];
  });
  return candidates.sort((a, b) => a.options.size - b.options.size)[0];
}

export interface SoughtField {
  readonly name: string;
  readonly label: Label;
  readonly wirePath: readonly string[];
  readonly sent: unknown;
  /** The values that it allows, if it could be a tag. */
  readonly values: readonly unknown[] | undefined;
}

export function seek(field: Field, form: Form, input: object): SoughtField {
  const paths = pathsIn(field, isModelInstance(input) ? 'own' : form);
  const sent = paths.map((path) => dig(input, path)).find((found) => found !== undefined);
  const values = field.decode || (field.optional && sent === undefined) ? undefined : field.type.values;
  return { name: field.name, label: field.label, wirePath: paths[0]!, sent, values };
}

/** The tag of a union as one form of input spells it, if the union has one. */
export function unionTag(union: Union, form: Form): UnionTag | undefined {
  const discriminator = discriminatorOf(union);
  if (!discriminator) return undefined;
  const { field } = discriminator;
  const values = [...discriminator.options.keys()];
  const options = new Map(Array.from(discriminator.options, ([value, option]) => [String(value), option]));
  return {
    paths: pathsIn(field, form),
    values,
    options,
    sentIn: (input) => seek(field, form, input).sent,
    choose(input, call, isOptional) {
      const tag = seek(field, form, input);
      const { sent } = tag;
      const option = isObject(sent) || sent == null ? undefined : options.get(String(sent));
      if (!option && !(isOptional && sent === undefined)) call.add(unknownTag(tag, values));
      return option;
    },
  };
}

/** The tag, with an option for each value that it does not know. An input with no tag is still refused. */
export function withOtherwise(tag: UnionTag, other: Type): UnionTag {
  return {
    ...tag,
    choose(input, call, isOptional) {
      const sent = tag.sentIn(input);
      const isUnknown = sent != null && !isObject(sent) && !tag.options.has(String(sent));
      return isUnknown ? other : tag.choose(input, call, isOptional);
    },
  };
}

export function unknownTag({ name, label, wirePath }: SoughtField, values: readonly unknown[]): Problem {
  const message = `must be one of ${listValues(values)}`;
  return { code: 'unknownSubtype', message, params: { values }, path: [name], wirePath, label };
}
