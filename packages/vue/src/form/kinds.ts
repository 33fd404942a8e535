import { enumOf, nullable, schemaOf, type FieldInfo, type Type } from 'entt-models';
import type { Class } from '../model-class';

// What a form has to know about types. The members that the core does not publish are read in this file alone.

export interface ModelType extends Type {
  readonly model: Class;
  /** Stands for this class alone, even if it has subtypes. */
  readonly exact: boolean;
}

/** The field whose value says which of several classes is meant. */
export interface Tag {
  readonly name: string;
  /** It takes the values of all the classes. */
  readonly type: Type;
  readonly options: ReadonlyMap<unknown, ModelType>;
}

type Literal = string | number | boolean;

export function withoutNull(type: Type): Type {
  return type['~kind'] === 'nullable' ? withoutNull(type.parts![0]!) : type;
}

export function modelTypeOf(model: Class): ModelType {
  return withoutNull(nullable(model)) as ModelType;
}

/** Whether the type holds such a value in particular, where `Unknown` holds anything. */
export function isFor(type: Type, sample: unknown): boolean {
  return type.is(sample) && !type.is('');
}

export function isFileType(type: Type): boolean {
  const inner = withoutNull(type);
  if (/^(list|set|union)$/.test(inner['~kind'])) return inner.parts!.some(isFileType);
  return inner['~kind'] === 'instance' && typeof File === 'function' && inner.is(new File([], ''));
}

export function itemType(collection: Type, key: string | number): Type | undefined {
  const type = withoutNull(collection);
  const kind = type['~kind'];
  if (key === '__proto__') return undefined;
  if (kind === 'unknown') return type;
  if (kind === 'map' || kind === 'record') return type.parts![0];
  if (!/^\d+$/.test(String(key))) return undefined;
  return kind === 'list' ? type.parts![0] : kind === 'tuple' ? type.parts![+key] : undefined;
}

/** The classes that a value of a type may have. */
export function modelsOf(type: Type): ModelType[] {
  const inner = withoutNull(type);
  if (inner['~kind'] === 'union') return inner.parts!.flatMap(modelsOf);
  if (inner['~kind'] !== 'model') return [];
  const { model, exact } = inner as ModelType;
  const { subtypes } = schemaOf(model) as { subtypes?: Type };
  return subtypes && !exact ? modelsOf(subtypes) : [inner as ModelType];
}

export function fieldIn(model: Class | object, key: string | number): FieldInfo | undefined {
  return schemaOf(model).fields.find(({ name }) => name === key);
}

/** The class has `construct`, so an instance is made of all its values at once and never edited. */
export function isConstructed(model: Class | object): boolean {
  return !!(schemaOf(model) as { factory?: object }).factory;
}

/** The class keeps the value behind a getter and a setter, or the `accessor` keyword. */
export function hasAccessors(field: FieldInfo | undefined): boolean {
  return !!(field as { hasOwnAccessors?: boolean } | undefined)?.hasOwnAccessors;
}

const tags = new WeakMap<Type, Tag | undefined>();

/** As in a load, the tag is the narrowest enumeration that tells all the classes apart. */
export function tagOf(type: Type): Tag | undefined {
  if (!tags.has(type)) {
    const models = modelsOf(type);
    const fields = models.length > 1 ? schemaOf(models[0]!.model).fields : [];
    const candidates = fields.flatMap(({ name }) => tagNamed(name, models) ?? []);
    tags.set(type, candidates.sort((a, b) => a.options.size - b.options.size)[0]);
  }
  return tags.get(type);
}

function tagNamed(name: string, models: readonly ModelType[]): Tag | undefined {
  const options = new Map<Literal, ModelType>();
  for (const option of models) {
    const field = fieldIn(option.model, name);
    const values = field && !field.optional && (field.type as { values?: Literal[] }).values;
    if (!values || values.some((value) => options.has(value))) return undefined;
    for (const value of values) options.set(value, option);
  }
  return { name, type: enumOf([...options.keys()]), options };
}
