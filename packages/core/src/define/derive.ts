import { Entity } from '../declare/entity';
import { misuse } from '../issues/errors';
import { runConstructor } from '../live/setup';
import type { DataKey } from '../load/values';
import { PASS, type Rule } from '../rules/rule';
import type { Field } from '../schema/field';
import { inheritOptions, lineageOf } from '../schema/inheritance';
import type { ContextOptions } from '../schema/options';
import { declarationOf, type FieldRecord } from '../schema/registry';
import { schemaFor, type Schema } from '../schema/schema';
import { storedValue } from '../schema/state';
import { chainOf, toList, type Class } from '../shared/objects';
import { isBasePrototype } from '../types/model';
import { emptyModel, type ModelClass } from './define-model';

/** A new model with only the named fields of another. */
export function pick<T extends object, const K extends DataKey<T>>(
  model: Class<T>,
  names: readonly K[],
): ModelClass<Pick<T, K>> {
  const schema = schemaFor(model);
  return derive(schema, `${schema.name}Pick`, named(schema, names));
}

/** A new model with all but the named fields of another. */
export function omit<T extends object, const K extends DataKey<T>>(
  model: Class<T>,
  names: readonly K[],
): ModelClass<Pick<T, Exclude<DataKey<T>, K>>> {
  const schema = schemaFor(model);
  const left = named(schema, names);
  return derive(
    schema,
    `${schema.name}Omit`,
    schema.fields.filter((field) => !left.includes(field)),
  );
}

/** A new model with the stored fields of another, each optional and without a default. */
export function partial<T extends object>(model: Class<T>): ModelClass<Partial<Pick<T, DataKey<T>>>> {
  const schema = schemaFor(model);
  return derive(
    schema,
    `${schema.name}Partial`,
    schema.fields.filter((field) => !field.computed),
    true,
  );
}

function named(schema: Schema, names: readonly PropertyKey[]): Field[] {
  for (const name of names) {
    if (!schema.byName.has(name as string)) misuse(`${schema.name} has no field "${String(name)}"`);
  }
  return schema.fields.filter(({ name }) => names.includes(name));
}

/** The result is no subclass of the source, because it lacks what code that takes the source relies on. */
function derive<Result>(schema: Schema, name: string, fields: readonly Field[], isPartial = false): Result {
  const model = emptyModel(name);
  const isKept = (key: string): boolean => fields.some((field) => field.name === key);
  copyMembers(schema, model, isKept);
  const { fields: records } = declarationOf(model);
  const sample = isPartial ? undefined : runConstructor(schema);
  for (const field of fields) {
    const { options, isTyped } = field;
    records.set(field.name, {
      ...options,
      reflected: isTyped ? options.reflected : undefined,
      after: toList(options.after).filter(isKept),
      ...(sample ? defaultOf(schema, field, sample) : optionalOf(field)),
    });
  }

  const { naming, unknownKeys, extensions } = inheritOptions(schema.model, lineageOf(schema.model));
  const contexts = Array.from(schema.contexts, ([key, context]) => {
    const optional = isPartial ? fields.map(({ name }) => name) : context.optional;
    return [key, narrow({ ...context, optional }, isKept)] as const;
  });
  // A whole-model rule survives only if it is known to read nothing that may be missing.
  const rules = isPartial ? [] : schema.rules.filter((rule) => rule.fields?.every(isKept));
  return Entity({ naming, unknownKeys, extensions, rules, contexts: Object.fromEntries(contexts) })(
    model,
  ) as Result;
}

/** Only the source's constructor knows its field initializers, so it is run for each default. */
function defaultOf(schema: Schema, field: Field, sample: object): FieldRecord {
  if (field.computed || storedValue(sample, field) === undefined) return {};
  return { default: () => storedValue(runConstructor(schema), field) };
}

function optionalOf({ rules }: Field): FieldRecord {
  // The resolved rules include the one for `typeOf`.
  return { optional: true, default: undefined, typeOf: undefined, rules: rules.map(unlessAbsent) };
}

/** A rule such as `present()` would otherwise make the field required again. */
function unlessAbsent(rule: Rule): Rule {
  const { test } = rule;
  return {
    ...rule,
    test: test && ((value) => value === undefined || test(value)),
    run: (value, scope) => (value === undefined ? PASS : rule.run(value, scope)),
  };
}

/** Methods come along, because a computed field may call them. */
function copyMembers({ model, byName }: Schema, target: Class, isKept: (name: string) => boolean): void {
  for (const prototype of chainOf(model.prototype as object).reverse()) {
    if (isBasePrototype(prototype)) continue;
    for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (key !== 'constructor' && (isKept(key) || !byName.has(key)))
        Object.defineProperty(target.prototype, key, descriptor);
    }
  }
}

function narrow(
  { include, exclude, optional, rules, nested }: ContextOptions,
  isKept: (name: string) => boolean,
): ContextOptions {
  const only = <V>(byField: Readonly<Record<string, V>> = {}): Record<string, V> =>
    Object.fromEntries(Object.entries(byField).filter(([key]) => isKept(key)));
  return {
    include: include?.filter(isKept),
    exclude: exclude?.filter(isKept),
    optional: optional?.filter(isKept),
    rules: only(rules),
    nested: only(nested),
  };
}
