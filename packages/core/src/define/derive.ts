import { runConstructor } from '../construct/construct';
import { Entity } from '../declare/entity';
import { assertNoMore } from '../issues/call-options';
import { misuse } from '../issues/errors';
import type { DataKey } from '../load/values';
import type { Rule } from '../rules/rule';
import type { Field } from '../schema/field';
import { inheritOptions, lineageOf } from '../schema/inheritance';
import type { ContextOptions } from '../schema/options';
import { declarationOf, type FieldRecord } from '../schema/registry';
import { schemaFor, type Schema } from '../schema/schema';
import { toList, type Class } from '../shared/objects';
import { peekValue, storedValue } from '../state/access';
import { namedModel, type ModelClass } from './define-model';
import { fieldRule, guardHooks, wholeModelRules } from './derived-rules';
import type { Gap } from './gaps';
import { copyMembers, linkStatics, membersOf } from './members';
import { canChangeClass, modelBuiltBy, undecoratedKeys } from './source-state';

type IsKept = (name: string) => boolean;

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
export function partial<T extends object>(model: Class<T>): ModelClass<Partial<Pick<T, DataKey<T>>>>;
export function partial(model: Class, ...rest: unknown[]): unknown {
  assertNoMore('partial', rest);
  const schema = schemaFor(model);
  return derive(
    schema,
    `${schema.name}Partial`,
    schema.fields.filter((field) => !field.computed),
    true,
  );
}

function named(schema: Schema, names: readonly PropertyKey[]): Field[] {
  if (!Array.isArray(names)) misuse(`the fields of ${schema.name} must be named in a list, such as ['id']`);
  for (const name of names) {
    if (!schema.byName.has(name as string)) misuse(`${schema.name} has no field "${String(name)}"`);
  }
  return schema.fields.filter(({ name }) => names.includes(name));
}

/** The result is no subclass of the source, because it lacks what code that takes the source relies on. */
function derive<Result>(source: Schema, name: string, fields: readonly Field[], isPartial = false): Result {
  const isKept: IsKept = (key) => fields.some((field) => field.name === key);
  const members = membersOf(source, isKept);
  // A partial model has no defaults, so the source's constructor matters to it only through the source's code.
  const sample = !isPartial || members.size || source.rules.length ? runConstructor(source) : {};
  const undecorated = undecoratedKeys(source, sample);
  // The faster way will do for a model that has nothing but its declared fields.
  const hasState = canChangeClass(sample) && members.size + undecorated.length > 0;
  const initialised = new Set(isPartial ? [] : fields.map((field) => field.name));
  const model = namedModel(name, hasState ? modelBuiltBy(source, initialised) : undefined);

  const left = source.fields.filter((field) => !fields.includes(field));
  const unreachable = hasState ? [] : undecorated.filter((key) => typeof key === 'string');
  const gap: Gap = {
    source,
    isPartial,
    omitted: [...left.map((field) => field.name), ...unreachable],
    lost: [
      ...left.filter((field) => isAlwaysThere(field, sample)).map((field) => field.name),
      ...unreachable,
    ],
  };
  copyMembers(members, model, gap, hasState);
  linkStatics(source.model, model);
  const { fields: records } = declarationOf(model);
  for (const field of fields) {
    const { options, isTyped } = field;
    const place = `${name}.${field.name}`;
    records.set(field.name, {
      ...guardHooks(options, place, gap),
      reflected: isTyped ? options.reflected : undefined,
      after: toList(options.after).filter(isKept),
      // The resolved rules include the one for `typeOf`.
      typeOf: undefined,
      rules: field.rules.map((rule) => fieldRule(rule, place, gap)),
      ...(isPartial ? { optional: true, default: undefined } : defaultOf(source, field, sample)),
    });
  }

  const { naming, unknownKeys, extensions } = inheritOptions(source.model, lineageOf(source.model));
  const contexts = Array.from(source.contexts, ([key, context]) => {
    const optional = isPartial ? fields.map((field) => field.name) : context.optional;
    const adapt = (rule: Rule, field: string): Rule => fieldRule(rule, `${name}.${field}`, gap);
    return [key, narrow({ ...context, optional }, isKept, adapt)] as const;
  });
  const rules = wholeModelRules(gap);
  return Entity({ naming, unknownKeys, extensions, rules, contexts: Object.fromEntries(contexts) })(
    model,
  ) as Result;
}

function isAlwaysThere(field: Field, sample: object): boolean {
  const { computed, optional, options } = field;
  return computed || !optional || options.default !== undefined || peekValue(sample, field) !== undefined;
}

/** Only the source's constructor knows its field initializers, so it is run for each default. */
function defaultOf(source: Schema, field: Field, sample: object): FieldRecord {
  if (field.computed || field.hasOwnAccessors || storedValue(sample, field) === undefined) return {};
  return { default: () => storedValue(runConstructor(source), field) };
}

function narrow(
  { include, exclude, optional, rules = {}, nested = {} }: ContextOptions,
  isKept: IsKept,
  adapt: (rule: Rule, field: string) => Rule,
): ContextOptions {
  const kept = <V>(byField: Readonly<Record<string, V>>): [string, V][] =>
    Object.entries(byField).filter(([key]) => isKept(key));
  // In a schema, the rules of a context are resolved.
  const adapted = kept(rules as Record<string, Rule[] | undefined>).map(
    ([key, list]) => [key, list?.map((rule) => adapt(rule, key))] as const,
  );
  return {
    include: include?.filter(isKept),
    exclude: exclude?.filter(isKept),
    optional: optional?.filter(isKept),
    rules: Object.fromEntries(adapted) as ContextOptions['rules'],
    nested: Object.fromEntries(kept(nested)),
  };
}
