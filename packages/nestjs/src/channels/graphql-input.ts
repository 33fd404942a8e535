import { schemaOf, type FieldInfo, type Issue, type Type } from 'entt-models';
import { modelOf, withoutNull } from '../models';
import { graphqlFieldsOf, type GraphqlField } from '../peers/graphql';
import { isObject, isPlain, type Class, type Members } from '../shared';

// Nest hands a resolver its arguments by property names, with scalars already converted. A model reads converted
// values as they are, so what is left to do is to give it the names, the nulls and the ids of JSON.

interface Shape {
  readonly fields: ReadonlyMap<string, FieldInfo>;
  readonly graphql: ReadonlyMap<string, GraphqlField>;
}

const shapes = new WeakMap<Class, Shape>();

function shapeOf(model: Class): Shape {
  const byName = <T extends { name: string }>(all: readonly T[]): Map<string, T> =>
    new Map(all.map((each) => [each.name, each]));
  if (!shapes.has(model))
    shapes.set(model, { fields: byName(schemaOf(model).fields), graphql: byName(graphqlFieldsOf(model)) });
  return shapes.get(model)!;
}

/** Nothing that is nested deeper passes the library's limits, and a JSON scalar has no bound of its own. */
const MAX_DEPTH = 1000;

/** The JSON input that a GraphQL value stands for. */
export function toInput(declared: Type, value: unknown, isPatch: boolean, depth = 0): unknown {
  const type = withoutNull(declared);
  const model = modelOf(type);
  if (depth > MAX_DEPTH) return value;
  if (Array.isArray(value) && (type['~kind'] === 'list' || type['~kind'] === 'set'))
    return value.map((item) => toInput(type.parts![0]!, item, false, depth + 1));
  if (!model || !isPlain(value)) return value;

  const { fields, graphql } = shapeOf(model);
  const input = Object.create(null) as Members;
  for (const [key, item] of Object.entries(value)) {
    const field = fields.get(key);
    if (!field) input[key] = item;
    // GraphQL cannot make a field optional without allowing null. In a patch, null asks to clear the field.
    else if (item !== null || field.nullable || isPatch) {
      // Nothing tells which fields of a schema-first input are ids.
      const own = !graphql.size || isId(graphql.get(key)) ? fromId(field.type, item) : item;
      place(input, field.from[0] ?? [key], toInput(field.type, own, isPatch, depth + 1));
    }
  }
  return input;
}

function place(input: Members, path: readonly string[], value: unknown): void {
  let holder = input;
  for (const key of path.slice(0, -1))
    holder = holder[key] = Object.assign(Object.create(null) as Members, holder[key]);
  holder[path.at(-1)!] = value;
}

function isId(field: GraphqlField | undefined): boolean {
  return isObject(field?.type) && field.type.name === 'ID';
}

/** An `ID` arrives as text, even if the client sent a number. */
function fromId(declared: Type, id: unknown): unknown {
  const type = withoutNull(declared);
  if (Array.isArray(id)) return id.map((item) => fromId(type.parts?.[0] ?? type, item));
  const number = Number(id);
  return !type.is(id) && Number.isSafeInteger(number) && String(number) === id && type.is(number)
    ? number
    : id;
}

/** A path of property names, in the names that the client used for `value`, or should have. */
export function inSchemaNames(
  declared: Type | undefined,
  value: unknown,
  path: Issue['path'],
): Issue['path'] {
  const [key, ...rest] = path;
  if (key === undefined || !declared) return path;
  const type = withoutNull(declared);
  const model = modelOf(type);
  const holder = isObject(value) ? value : {};
  if (!model) return [key, ...inSchemaNames(type.parts?.[0], holder[key], rest)];
  const { fields, graphql } = shapeOf(model);
  const field = fields.get(String(key));
  const sent = key in holder || !field ? [key] : field.from[0]!;
  const name = graphql.get(String(key))?.schemaName;
  return [...(name ? [name] : sent), ...inSchemaNames(field?.type, holder[sent[0]!], rest)];
}
