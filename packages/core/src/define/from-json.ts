import { assertOptions, defining, misuse } from '../issues/errors';
import type { RuleSpec } from '../rules/providers';
import type { ContextOptions, EntityOptions, Handler, PropDefinition } from '../schema/options';
import { isPlain, type Loose, member, toList } from '../shared/objects';
import { DateOnly } from '../types/dates';
import { Integer } from '../types/primitives';
import type { TypeSpec } from '../types/spec';
import { Unknown } from '../types/unknown';
import { defineModel, type ModelClass } from './define-model';

/** A name from the vocabulary, or an object with the name and the arguments to call it with. */
type Reference = string | { name: string; args?: readonly unknown[] };

/** The name of a type, a list of one, or a nested model. */
type JsonType = string | readonly JsonType[] | JsonDefinition;

type Named = 'type' | 'rules' | 'handlers' | 'default' | 'empty' | 'fake';

interface JsonField
  extends Omit<PropDefinition, Named>, Partial<Record<'default' | 'empty' | 'fake', unknown>> {
  type?: JsonType;
  rules?: readonly Reference[];
  handlers?: readonly string[];
}

interface JsonContext extends Omit<ContextOptions, 'rules'> {
  rules?: Readonly<Record<string, readonly Reference[]>>;
}

/** A model as data. A `default`, `empty` or `fake` is a constant, or `{ "$value": name }`. */
export interface JsonDefinition extends Pick<EntityOptions, 'description' | 'unknownKeys'> {
  name: string;
  naming?: Extract<EntityOptions['naming'], string>;
  fields: Readonly<Record<string, JsonType | JsonField>>;
  /** Rules on the whole instance. */
  rules?: readonly Reference[];
  contexts?: Readonly<Record<string, JsonContext>>;
}

/** What the names in a definition stand for. Nothing in a definition is ever run as code. */
export interface Vocabulary {
  /** Besides String, Number, Integer, Boolean, BigInt, Date, DateOnly, Object, Unknown and the model's own name. */
  types?: Readonly<Record<string, TypeSpec>>;
  /** Functions that make rules, such as `minLength`. */
  rules?: Readonly<Record<string, (...args: Loose[]) => RuleSpec>>;
  handlers?: Readonly<Record<string, Handler>>;
  values?: Readonly<Record<string, unknown>>;
}

/** Makes a model class of a JSON definition. */
export function modelFromJson(
  definition: JsonDefinition,
  vocabulary: Vocabulary = {},
): ModelClass<Record<string, Loose>> {
  if (typeof definition?.name !== 'string' || !isPlain(definition.fields))
    misuse('a definition needs a name and fields');
  const { name, description, fields, naming, unknownKeys, rules, contexts } = definition;
  defining(`The vocabulary of ${name}`, () => assertOptions(vocabulary, /^(types|rules|handlers|values)$/));
  const builtIn = { String, Number, Integer, Boolean, BigInt, Date, DateOnly, Object, Unknown };
  const types: Vocabulary['types'] = { ...builtIn, ...vocabulary.types, [name]: () => model };
  const props = mapValues(fields, (field, key) =>
    defining(`${name}.${key}`, () => toProp(field, { ...vocabulary, types })),
  );
  const options = defining(name, (): EntityOptions => {
    assertOptions(definition, /^(name|description|fields|naming|unknownKeys|rules|contexts)$/);
    return {
      description,
      naming,
      unknownKeys,
      rules: toRules(rules, vocabulary),
      contexts: mapValues(contexts, (context) => ({
        ...context,
        rules: mapValues(context.rules, (references) => toRules(references, vocabulary)),
      })),
    };
  });
  const model: ModelClass<Loose> = defineModel(name, props, options);
  return model;
}

function mapValues<T, R>(
  record: Readonly<Record<string, T>> = {},
  map: (value: T, key: string) => R,
): Record<string, R> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}

function lookUp<K extends keyof Vocabulary>(
  vocabulary: Vocabulary,
  kind: K,
  name: string,
): NonNullable<Vocabulary[K]>[string] {
  return (member(vocabulary[kind], name) ??
    misuse(`the vocabulary has no "${name}" among its ${kind}`)) as never;
}

function toSpec(type: JsonType, vocabulary: Vocabulary): TypeSpec {
  if (typeof type === 'string') return lookUp(vocabulary, 'types', type);
  return Array.isArray(type)
    ? type.map((item) => toSpec(item, vocabulary))
    : modelFromJson(type as JsonDefinition, vocabulary);
}

function toRules(references: readonly Reference[] | undefined, vocabulary: Vocabulary): RuleSpec[] {
  return toList(references).map((reference) => {
    const call = typeof reference === 'string' ? { name: reference } : reference;
    assertOptions(call, /^(name|args)$/);
    const { name, args = [] } = call;
    if (!Array.isArray(args)) misuse(`the args of "${name}" must be a list`);
    return lookUp(vocabulary, 'rules', name)(...args);
  });
}

function toProp(field: JsonType | JsonField, vocabulary: Vocabulary): PropDefinition {
  if (!isPlain(field) || 'fields' in field) return { type: toSpec(field as JsonType, vocabulary) };
  const { type, rules, handlers, ...options } = field as JsonField;
  for (const key of ['default', 'empty', 'fake'] as const) {
    const name = member(options[key], '$value');
    if (typeof name === 'string') options[key] = lookUp(vocabulary, 'values', name);
  }
  return {
    ...options,
    ...(type !== undefined && { type: toSpec(type, vocabulary) }),
    rules: toRules(rules, vocabulary),
    handlers: handlers?.map((name) => lookUp(vocabulary, 'handlers', name)),
  };
}
