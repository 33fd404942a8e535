import {
  Unknown,
  enumOf,
  nullable,
  schemaOf,
  tagOf as declaredTagOf,
  type FieldInfo,
  type ModelInfo,
  type Type,
  type TypeSpec,
} from 'entt-models';
import type { Class } from '../model-class';

// What a form has to know about types.

export type ModelType = Type & { readonly model: Class };

/** The field whose value says which of several classes is meant. */
export interface Tag {
  readonly name: string;
  readonly field: FieldInfo;
  /** It takes the values of all the classes. */
  readonly type: Type;
  readonly options: ReadonlyMap<unknown, ModelType>;
}

type Literal = string | number | boolean;

export function withoutNull(type: Type): Type {
  return type['~kind'] === 'nullable' ? withoutNull(type.parts![0]!) : type;
}

export function typeOf(spec: TypeSpec): Type {
  return withoutNull(nullable(spec));
}

export function modelTypeOf(model: Class): ModelType {
  return typeOf(model) as ModelType;
}

/** Whether the type holds such a value in particular, where `Unknown` holds anything. */
export function isFor(type: Type, sample: unknown): boolean {
  return type.is(sample) && !type.is('');
}

export function isFileType(type: Type): boolean {
  const inner = withoutNull(type);
  const kind = inner['~kind'];
  if (kind === 'list' || kind === 'set' || kind === 'union') return inner.parts!.some(isFileType);
  return kind === 'instance' && typeof File === 'function' && inner.is(new File([], ''));
}

/** The media types that a file input may offer. Undefined if some option of the type takes any file. */
export function acceptOf(type: Type): readonly string[] | undefined {
  if (!type.parts) return type.accept;
  const lists = type.parts.filter(isFileType).map(acceptOf);
  return lists.every((list) => !!list) ? [...new Set(lists.flat())] : undefined;
}

/** The type, and all that it is made of. */
export function typesIn(type: Type): Type[] {
  const found = new Set([type]);
  for (const { parts = [], model } of found) {
    const { fields = [], subtypes, rest }: Partial<ModelInfo> = model ? schemaOf(model) : {};
    for (const inner of [...parts, ...fields.map((field) => field.type), subtypes, rest?.type])
      if (inner) found.add(inner);
  }
  return [...found];
}

export function itemType(collection: Type, key: string | number): Type | undefined {
  const type = withoutNull(collection);
  const kind = type['~kind'];
  if (key === '__proto__') return undefined;
  // What a wrapper asks of the whole value does not hold for a part.
  if (kind === 'unknown') return type.takesWhole ? Unknown : type;
  if (kind === 'map' || kind === 'record') return type.parts![0];
  if (!/^\d+$/.test(String(key))) return undefined;
  return kind === 'list' ? type.parts![0] : kind === 'tuple' ? (type.parts![+key] ?? type.rest) : undefined;
}

/** The classes that a value of a type may have. */
export function modelsOf(type: Type): ModelType[] {
  const inner = withoutNull(type);
  if (inner['~kind'] === 'union') return inner.parts!.flatMap(modelsOf);
  if (!inner.model) return [];
  const { subtypes } = schemaOf(inner.model);
  return subtypes && !inner.exact ? modelsOf(subtypes) : [inner as ModelType];
}

export function fieldIn(model: Class | object, key: string | number): FieldInfo | undefined {
  return schemaOf(model).fields.find(({ name }) => name === key);
}

/** The class has `construct`, so an instance is made of all its values at once and never edited. */
export function isConstructed(model: Class | object): boolean {
  return schemaOf(model).hasConstruct;
}

const tags = new WeakMap<Type, Tag | undefined>();

export function tagOf(type: Type): Tag | undefined {
  if (!tags.has(type)) {
    const tag = declaredTagOf(type);
    // The cast: a tag has literal values, and tells models apart.
    const options = tag?.options as ReadonlyMap<Literal, ModelType>;
    tags.set(
      type,
      tag && { name: tag.field.name, field: tag.field, type: enumOf([...options.keys()]), options },
    );
  }
  return tags.get(type);
}
