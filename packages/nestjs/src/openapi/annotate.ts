import { schemaOf, type FieldInfo, type JsonSchema } from 'entt-models';
import { fieldNamed, passageOf, type Io } from '../models';
import { declared } from '../peers/metadata';
import {
  EXTENSIONS,
  isHidden,
  pluginEntriesOf,
  propertyEntriesOf,
  schemaEntryOf,
  type Entry,
} from '../peers/swagger';
import type { Class } from '../shared';

// Swagger's decorators add words to a model's schema. What is checked is the model's to say, so they never change
// its types, its wire names or what it requires. Schemas are in the terms of OpenAPI 3.1 here.

/** Gives a reference to the component of an enum. */
export type NameEnum = (name: string, schema: JsonSchema) => JsonSchema;

const NOTES = /^(title|description|deprecated|readOnly|writeOnly|externalDocs|xml|x-(?!enumNames$).*)$/;
const LIMITS_OF_FIELD = /^(default|m(in|ax)(Items|Properties)|uniqueItems)$/;
const LIMITS_OF_VALUE = /^(m(in|ax)(imum|Length)|pattern|multipleOf)$/;

/** Adds to the schema of a model which fields go only one way, and what Swagger's decorators say. */
export function annotate(schema: JsonSchema, model: Class, io: Io, nameEnum: NameEnum): void {
  Object.assign(schema, declared(EXTENSIONS, model), only(NOTES, schemaEntryOf(model)));
  const [comments, decorated] = [pluginEntriesOf(model), propertyEntriesOf(model)];
  for (const field of schemaOf(model).fields) {
    for (const path of io === 'input' ? field.from : [field.to]) {
      const holder = path.slice(0, -1).reduce<JsonSchema | undefined>(propertyOf, schema);
      const key = path.at(-1)!;
      const property = propertyOf(holder, key);
      if (!holder || !property) continue;
      if (isHidden(model, field.name)) hide(holder, key);
      fill(property, { ...directionOf(field, io), ...commentsIn(comments.get(field.name)) });
      const entry = decorated.get(field.name);
      if (entry) applyEntry(property, entry, nameEnum);
    }
  }
  if (io === 'input') addUploads(schema, model, decorated);
}

/** A member with nothing but `@ApiProperty({ format: 'binary' })` documents a file that `@UploadedFile` takes. */
function addUploads(schema: JsonSchema, model: Class, decorated: ReadonlyMap<string, Entry>): void {
  for (const [member, entry] of decorated) {
    const { format, items, isArray, required, name = member } = entry;
    const isFile = [format, (items as Entry | undefined)?.format].includes('binary') || entry.type === 'file';
    if (!isFile || fieldNamed(model, member)) continue;
    const file = { type: 'string', format: 'binary' };
    const isList = isArray || !!items || entry.type === 'array';
    Object.assign(schema.properties as JsonSchema, {
      [name]: { ...(isList ? { type: 'array', items: file } : file), ...only(NOTES, entry) },
    });
    if (required !== false) schema.required = [...((schema.required as string[] | undefined) ?? []), name];
  }
}

function propertyOf(holder: JsonSchema | undefined, key: string): JsonSchema | undefined {
  const properties = (holder?.properties ?? {}) as Record<string, JsonSchema>;
  return Object.hasOwn(properties, key) ? properties[key] : undefined;
}

function hide(holder: JsonSchema, key: string): void {
  delete (holder.properties as JsonSchema)[key];
  // The field still crosses the wire, so the schema cannot forbid other keys.
  delete holder.additionalProperties;
  const required = (holder.required as string[] | undefined)?.filter((name) => name !== key);
  holder.required = required?.length ? required : undefined;
}

function directionOf(field: FieldInfo, io: Io): JsonSchema {
  const isOneWay = passageOf(field, io === 'input' ? 'output' : 'input') === false;
  if (!isOneWay || passageOf(field, io) === false) return {};
  return io === 'input' ? { writeOnly: true } : { readOnly: true };
}

/** The plugin also guesses at types and defaults, which the model knows better. */
function commentsIn(entry: Entry = {}): JsonSchema {
  return { ...only(/^(description|deprecated)$/, entry), ...examplesIn(entry) };
}

function applyEntry(property: JsonSchema, entry: Entry, nameEnum: NameEnum): void {
  Object.assign(property, only(NOTES, entry), examplesIn(entry));
  fill(property, only(LIMITS_OF_FIELD, entry));
  for (const value of singleValuesIn(property)) if (!value.$ref) applyToValue(value, entry, nameEnum);
}

function applyToValue(value: JsonSchema, entry: Entry, nameEnum: NameEnum): void {
  Object.assign(value, only(/^format$/, entry));
  const listed = entry.enum ?? (entry.items as Entry | undefined)?.enum;
  const members: unknown = typeof listed === 'function' ? listed() : listed;
  fill(value, { ...only(LIMITS_OF_VALUE, entry), ...(Array.isArray(members) && { enum: members }) });

  if (typeof entry.enumName !== 'string' || !value.enum) return;
  const shared = { ...only(/^(type|enum)$/, value), ...only(/^x-enumNames$/, entry) };
  Object.assign(value, nameEnum(entry.enumName, { ...shared, ...(entry.enumSchema as object) }));
  delete value.type;
  delete value.enum;
}

/** The schemas of a field's single values, inside any list and beside any null. A value may come alone or in a list. */
function singleValuesIn(schema: JsonSchema): JsonSchema[] {
  const options = (schema.anyOf ?? []) as JsonSchema[];
  const values = options.filter(({ type }) => type !== 'null');
  if (values.length === 1 || values.some(({ items }) => items)) return values.flatMap(singleValuesIn);
  return schema.items ? singleValuesIn(schema.items as JsonSchema) : [schema];
}

/** Swagger takes one example, a list of them, or a record of example objects. */
function examplesIn({ example, examples }: Entry): JsonSchema {
  if (example !== undefined) return { examples: [example] };
  if (!examples || Array.isArray(examples)) return examples ? { examples } : {};
  return { examples: Object.values(examples).map((each: Entry | null) => each?.value ?? each) };
}

function only(keys: RegExp, entry: object): JsonSchema {
  return Object.fromEntries(Object.entries(entry).filter(([key]) => keys.test(key)));
}

function fill(schema: JsonSchema, keywords: JsonSchema): void {
  Object.assign(schema, { ...keywords, ...schema });
}
