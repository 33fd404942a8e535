import { schemaOf, Unknown, type FieldInfo, type Type } from 'entt-models';
import { isMapped, modelOf, modelsOf, partsOf } from '../models';
import { remember, type Class } from '../shared';

/** What is known of a field before its row has been told apart from those of other subtypes. */
export interface Column {
  readonly name: string;
  readonly type: Type;
  readonly isOptional: boolean;
  readonly isNullable: boolean;
  readonly isComputed: boolean;
  /** It is never written. */
  readonly isHidden: boolean;
  /** A mapping is given its value as it is. */
  readonly isMapped: boolean;
}

/** The fields of a model, or of all models that a type may stand for. */
export interface Shape {
  readonly models: readonly Class[];
  readonly columns: ReadonlyMap<string, Column>;
  /** The stored fields that may hold models. */
  readonly relations: readonly Column[];
}

const shapes = new WeakMap<Type, Shape | null>();

/** Null for a type that stands for no model. */
export function shapeOf(type: Type): Shape | null {
  return remember(shapes, type, () => createShape(type));
}

function createShape(type: Type): Shape | null {
  const models = [...new Set(modelsOf(type))];
  const options = models.map((model) => schemaOf(model).fields);
  if (!options.length) return null;
  const fields = options.flat();
  const excused = models.flatMap(optionalInContexts);
  const columns = new Map<string, Column>();
  for (const { name } of fields) {
    const alike = fields.filter((field) => field.name === name);
    columns.set(name, columnOf(alike, alike.length < options.length || excused.includes(name)));
  }
  const relations = [...columns.values()].filter(
    (column) => !column.isComputed && partsOf(column.type).some(modelOf),
  );
  return { models, columns, relations };
}

function columnOf(alike: readonly FieldInfo[], mayBeAbsent: boolean): Column {
  const [{ name, type }] = alike as [FieldInfo];
  return {
    name,
    type: alike.every((field) => field.type === type) ? type : Unknown,
    isOptional: mayBeAbsent || alike.some(({ optional }) => optional),
    isNullable: alike.some((field) => field.nullable || field.type.is(null)),
    isComputed: alike.every(({ computed }) => computed),
    isHidden: alike.every(({ options }) => options.serialize === false),
    isMapped: alike.some((field) => isMapped(field, 'output')),
  };
}

function optionalInContexts(model: Class): string[] {
  return [...schemaOf(model).contexts.values()].flatMap(({ optional = [] }) => optional);
}
