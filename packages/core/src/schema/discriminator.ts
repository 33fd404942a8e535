import { remember } from '../shared/objects';
import { isModelType, type ModelType } from '../types/model';
import type { Scalar } from '../types/scalar';
import type { Union } from '../types/type';
import type { Field } from './field';
import { schemaFor } from './schema';

/** The field whose literal value tells the models of a union apart. */
export interface Discriminator {
  /** The field as the first model declares it. */
  readonly field: Field;
  /** By the tag as text, which is how a query sends any tag. */
  readonly options: ReadonlyMap<string, ModelType>;
  readonly values: readonly unknown[];
}

const discriminators = /* @__PURE__ */ new WeakMap<Union, Discriminator | null>();

export function discriminatorOf(union: Union): Discriminator | null {
  return remember(discriminators, union, () => {
    const models = union.parts.filter(isModelType);
    // Any other option that takes objects might be the one that an untagged object is meant for.
    const isClear = union.parts.every((part) => isModelType(part) || part['~kind'] === 'scalar');
    if (!isClear || union.pick || !models.length) return null;
    const candidates = schemaFor(models[0]!.model).stored.flatMap((field) => tryField(field, models) ?? []);
    // Other enumerations may differ between the models by chance. The narrowest is the one meant as the tag.
    return candidates.sort((a, b) => a.values.length - b.values.length)[0] ?? null;
  });
}

/** The values that a field allows, if it could be a tag. */
export function tagValues({ optional, decode, type }: Field): readonly unknown[] | undefined {
  return optional || decode ? undefined : (type as Scalar).values;
}

function tryField(field: Field, models: readonly ModelType[]): Discriminator | undefined {
  const options = new Map<string, ModelType>();
  const values: unknown[] = [];
  for (const option of models) {
    const own = schemaFor(option.model).byName.get(field.name);
    const literals = own && String(own.from) === String(field.from) && tagValues(own);
    if (!literals || (models.length === 1 && literals.length > 1)) return undefined;
    for (const literal of literals) {
      if (options.has(String(literal))) return undefined;
      options.set(String(literal), option);
      values.push(literal);
    }
  }
  return { field, options, values };
}
