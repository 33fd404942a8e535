import { assertNoMore, assertOptions } from '../issues/call-options';
import { misuse } from '../issues/errors';
import { subtypesOf } from '../schema/contexts';
import type { Field } from '../schema/field';
import { schemaFor } from '../schema/schema';
import { type Class, isPlain } from '../shared/objects';
import type { SharedHints } from '../typing/hints';
import type { DataKey } from '../typing/keys';
import type { ModelClass } from './define-model';
import { derivationOf } from './derived-model';
import { deriveFamily } from './family';
import { shareOf } from './share';

/** A new model with only the named fields of another. */
export function pick<T extends object, const K extends DataKey<T>>(
  model: Class<T>,
  names: readonly K[],
): ModelClass<Pick<T, K>, SharedHints<T>> {
  return derive(model, 'Pick', among(model, names));
}

/** A new model with all but the named fields of another. */
export function omit<T extends object, const K extends DataKey<T>>(
  model: Class<T>,
  names: readonly K[],
): ModelClass<Pick<T, Exclude<DataKey<T>, K>>, SharedHints<T>> {
  const isLeftOut = among(model, names);
  return derive(model, 'Omit', (field) => !isLeftOut(field));
}

/**
 * A new model with the stored fields of another, each optional and without a default. With `nullable`, each may be
 * null too, as with `@IsOptional()` of class-validator. A number, which `map` passes, is ignored.
 */
export function partial<T extends object, Nullable extends boolean = false>(
  model: Class<T>,
  options?: { nullable?: Nullable | undefined } | number,
): ModelClass<
  Partial<Pick<true extends Nullable ? { [K in keyof T]: T[K] | null } : T, DataKey<T>>>,
  SharedHints<T>
>;
export function partial(model: Class, ...rest: unknown[]): unknown {
  const [options] = rest;
  if (isPlain(options)) assertOptions(options, /^nullable$/);
  else assertNoMore('partial', rest);
  const admitsNull = isPlain(options) && !!options.nullable;
  return derive(model, 'Partial', (field) => !field.computed, { isPartial: true, admitsNull });
}

/** Tests for the named fields, each of which the model or one of its subtypes must have. */
function among(model: Class, names: readonly PropertyKey[]): (field: Field) => boolean {
  const schema = schemaFor(model);
  if (!Array.isArray(names)) misuse(`the fields of ${schema.name} must be named in a list, such as ['id']`);
  for (const name of names) {
    if (![schema, ...subtypesOf(schema)].some(({ byName }) => byName.has(name as string)))
      misuse(`${schema.name} has no field "${String(name)}"`);
  }
  return ({ name }) => names.includes(name);
}

function derive<Result>(
  model: Class,
  suffix: string,
  isKept: (field: Field) => boolean,
  relaxation?: Parameters<typeof shareOf>[3],
): Result {
  // The cast: the fields are added at run time, where the compiler cannot follow.
  return deriveFamily(schemaFor(model), (source) => {
    const name = source.name + suffix;
    return derivationOf(name, shareOf(source, name, source.fields.filter(isKept), relaxation));
  }) as Result;
}
