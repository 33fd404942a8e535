import type { FieldInfo, Issue, Type } from 'entt-models';
import { fieldNamed, itemTypeOf, MAX_DEPTH, modelOf, withoutNull } from '../models';
import { graphqlFieldsOf, type GraphqlField } from '../peers/graphql';
import { isObject, isPlain, remember, type Class, type Members } from '../shared';

// Nest hands a resolver its arguments with scalars already converted. A model reads converted values as they are, so
// what is left to do is to give it the names, the nulls and the ids of JSON.

const graphqlFields = new WeakMap<object, GraphqlField[]>();

/** The fields of the class that GraphQL knows a value by, which may be another than its model. */
function fieldsOf(inputClass: unknown, model: Class): GraphqlField[] {
  const own = (type: object): GraphqlField[] => remember(graphqlFields, type, () => graphqlFieldsOf(type));
  const fields = typeof inputClass === 'function' ? own(inputClass) : [];
  return fields.length ? fields : own(model);
}

/** What a key of an input stands for in its GraphQL class, and in its model. */
export interface Match {
  readonly known: GraphqlField | undefined;
  readonly field: FieldInfo | undefined;
}

export function matchOf(inputClass: unknown, model: Class, key: string): Match {
  const graphql = fieldsOf(inputClass, model);
  // Not every version of Nest gives a renamed field its property's name back.
  const known =
    graphql.find(({ name }) => name === key) ?? graphql.find(({ schemaName }) => schemaName === key);
  return { known, field: fieldNamed(model, known?.name ?? key) };
}

/** The JSON input that a GraphQL value stands for. */
export function toInput(
  declared: Type,
  inputClass: unknown,
  value: unknown,
  isPatch: boolean,
  depth = 0,
): unknown {
  const item = itemTypeOf(declared);
  const model = modelOf(withoutNull(declared));
  if (depth > MAX_DEPTH) return value;
  if (item && Array.isArray(value))
    return value.map((each) => toInput(item, inputClass, each, false, depth + 1));
  if (!model || !isPlain(value)) return value;

  const isCodeFirst = fieldsOf(inputClass, model).length > 0;
  const input = Object.create(null) as Members;
  for (const [key, given] of Object.entries(value)) {
    const { known, field } = matchOf(inputClass, model, key);
    if (!field) input[key] = given;
    // GraphQL cannot make a field optional without allowing null. In a patch, null asks to clear the field.
    else if (given !== null || field.nullable || isPatch) {
      // Nothing tells which fields of a schema-first input are ids.
      const own = !isCodeFirst || isId(known) ? fromId(field.type, given) : given;
      place(input, field.from[0]!, toInput(field.type, known?.type, own, isPatch, depth + 1));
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
export function fromId(declared: Type, id: unknown): unknown {
  const type = withoutNull(declared);
  if (Array.isArray(id)) return id.map((item) => fromId(type.parts?.[0] ?? type, item));
  if (typeof id !== 'string') return id;
  const number = Number(id);
  return !type.is(id) && Number.isSafeInteger(number) && String(number) === id && type.is(number)
    ? number
    : id;
}

/** A path of property names, in the names that the client used for `value`, or should have. */
export function inSchemaNames(
  declared: Type | undefined,
  inputClass: unknown,
  value: unknown,
  path: Issue['path'],
): Issue['path'] {
  const [key, ...rest] = path;
  if (key === undefined || !declared) return path;
  const type = withoutNull(declared);
  const model = modelOf(type);
  const holder = isObject(value) ? value : {};
  if (!model) return [key, ...inSchemaNames(type.parts?.[0], inputClass, holder[key], rest)];
  const field = fieldNamed(model, key);
  const sent = key in holder || !field ? [key] : field.from[0]!;
  const known = fieldsOf(inputClass, model).find(({ name }) => name === key);
  return [
    ...(known ? [known.schemaName] : sent),
    ...inSchemaNames(field?.type, known?.type, holder[sent[0]!], rest),
  ];
}
