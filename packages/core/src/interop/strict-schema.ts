import { misuse } from '../issues/errors';
import type { LoadOptions } from '../load/options';
import { DEEPEST } from '../settings';
import { dig, entriesOf, isPlain, member, toList } from '../shared/objects';
import type { Infer, TypeSpec } from '../types/spec';
import type { JsonSchema } from '../types/type';
import { type JsonSchemaOptions, toJsonSchema } from './json-schema';
import { type StandardProps, standardSchema } from './standard-schema';

// A language model's answer is held to a small part of JSON Schema, in which every key is required and no other is allowed.
// Both that schema and the reading of an answer are derived from the usual schema, so they need to know no type.

type StrictOptions = Omit<LoadOptions, 'source' | 'io'>;

/** A Standard Schema in the closed form that language models demand. It reads null as absent, unless the field is nullable. */
export function strictSchema<const S extends TypeSpec>(
  spec: S,
  options?: StrictOptions,
): { readonly '~standard': StandardProps<Infer<S>> } {
  const { source, io } = (options ?? {}) as LoadOptions;
  if (source ?? io) misuse('strictSchema reads input in JSON, so it takes no source or io');
  // In an untagged union, the keys that an answer has tell which option it means.
  const usual = standardSchema(spec, { unknownKeys: 'reject', ...options })['~standard'];
  const describe = (more?: JsonSchemaOptions): JsonSchema =>
    // This target shows the one usual form of each value. A model that is open lists no key that it would only ignore.
    withTagsRequired(
      toJsonSchema(spec, { context: options?.context, ...more, target: 'openapi-3.1', unknownKeys: 'strip' }),
    );
  let document: JsonSchema | undefined;
  return {
    '~standard': {
      ...usual,
      validate(answer, given) {
        const context = given?.libraryOptions?.context as string | undefined;
        const own = context === undefined ? (document ??= describe()) : describe({ context });
        return usual.validate(withoutNulls(answer, [own], own, 0), given);
      },
      jsonSchema: {
        ...usual.jsonSchema,
        input({ target, libraryOptions }) {
          if (target !== 'draft-07' && target !== 'draft-2020-12')
            misuse(`strictSchema has the targets 'draft-07' and 'draft-2020-12'`);
          return closedDocument(describe(libraryOptions));
        },
      },
    },
  };
}

/** A tag with a default is optional in its own model, but nothing can be chosen without it. */
function withTagsRequired(document: JsonSchema): JsonSchema {
  const nodes = new Set<unknown>([document]);
  for (const node of nodes) {
    const tag = dig(node, ['discriminator', 'propertyName']);
    for (const model of typeof tag === 'string' ? expanded([node], document) : [])
      if (model.properties) model.required = [...toList(model.required), tag];
    for (const [, inner] of entriesOf(node) ?? []) nodes.add(inner);
  }
  return document;
}

/** What OpenAI takes. Anthropic's helpers turn the limits among these into words themselves. */
const KEPT = /^(type|enum|const|title|pattern|multipleOf|(m..|exclusiveM..)imum|m..(Length|Items))$/;
const FORMATS = /^(date-time|time|date|duration|email|hostname|ipv4|ipv6|uuid)$/;
/** These tell a language model nothing. */
const DROPPED = /^(\$.*|required|additionalProperties|discriminator|readOnly|writeOnly)$/;

function closedDocument(document: JsonSchema): JsonSchema {
  function close(given: unknown, place: string): JsonSchema {
    const { $ref, properties, items, prefixItems, description, ...rest } = Object(given) as JsonSchema;
    const choice = properties ? undefined : ['anyOf', 'oneOf'].find((keyword) => keyword in rest);
    const [base, ...limits] = toList(rest.allOf);
    const result: JsonSchema = {};
    assertKeysListed(given, place, document);
    if (properties) {
      const entries = Object.entries(properties).map(([key, schema]) => {
        const closed = close(schema, `${place}.${key}`);
        const needsNull = !toList(rest.required).includes(key) && !takesNull(schema, document);
        return [key, needsNull ? orNull(closed) : closed];
      });
      const required = Object.keys(properties);
      Object.assign(result, {
        type: 'object',
        properties: Object.fromEntries(entries),
        required,
        additionalProperties: false,
      });
    } else if ($ref) result.$ref = $ref;
    else if (choice) {
      // A type beside the options holds for each of them, and would be taken for an object with no keys.
      const shared = rest.type === undefined ? {} : { type: rest.type };
      result.anyOf = toList(rest[choice]).map((option) => close({ ...shared, ...(option as object) }, place));
      delete rest[choice];
    } else if (base && !rest.type) return close({ ...rest, description, allOf: limits, ...base }, place);
    else if (toList(rest.type).includes('array')) {
      const options = [...toList(prefixItems), ...toList(items || undefined)];
      result.items = close(options.length > 1 ? { anyOf: options } : options[0], `${place}[]`);
    } else if (toList(rest.type).includes('object') || !(rest.type ?? rest.enum ?? 'const' in rest))
      refuse(place);
    if (result.$ref ?? result.anyOf) delete rest.type;

    // What cannot be a keyword is still checked, so it is said in words.
    const notes = toList(description).map(String);
    if (prefixItems) notes.push(`Its first items are, in order: ${JSON.stringify(prefixItems)}`);
    for (const [keyword, value] of Object.entries(rest)) {
      if (KEPT.test(keyword) || (keyword === 'format' && FORMATS.test(value as string)))
        result[keyword] = value;
      else if (!DROPPED.test(keyword) && toList(value).length) notes.push(wordsFor(keyword, value));
    }
    if (notes.length) result.description = notes.join('\n');
    const { $ref: target, ...beside } = result;
    return target && Object.keys(beside).length ? { anyOf: [{ $ref: target }], ...beside } : result;
  }

  const definitions = Object.entries(document.$defs ?? {}).map(([name, schema]) => [
    name,
    close(schema, name),
  ]);
  return {
    ...close(document, 'value'),
    ...(definitions.length > 0 && { $defs: Object.fromEntries(definitions) }),
  };
}

/** Every key is required in the closed form, so a choice of required keys has to be said another way. */
function wordsFor(keyword: string, value: unknown): string {
  const amount = member({ oneOf: 'Exactly', anyOf: 'At least' }, keyword) as string | undefined;
  const keys = toList(value).map((option) => toList(member(option, 'required')));
  return amount && keys.every(({ length }) => length === 1)
    ? `${amount} one of these is not null: ${keys.join(', ')}`
    : `${keyword}: ${JSON.stringify(value)}`;
}

/** A closed object has the keys of one list of properties, so no schema beside that may know of another. */
function assertKeysListed(schema: unknown, place: string, document: JsonSchema): void {
  const parts = reached([schema], document, ({ allOf }) => toList(allOf));
  const listed = parts.find(({ properties }) => properties)?.properties;
  const beside = ({
    allOf,
    anyOf,
    oneOf,
    then,
    else: otherwise,
    dependentSchemas = {},
  }: JsonSchema): unknown[] =>
    [allOf, anyOf, oneOf, then, otherwise, Object.values(dependentSchemas as JsonSchema)].flat();
  for (const { properties = {}, required } of listed ? reached(parts, document, beside) : []) {
    const stray = [...Object.keys(properties as JsonSchema), ...toList(required as string[])].find(
      (key) => member(listed, key) === undefined,
    );
    if (stray !== undefined)
      misuse(
        `${place} has the key "${stray}" outside its properties, which a closed schema cannot say. List all keys in one place`,
      );
  }
}

function refuse(place: string): never {
  return misuse(
    `${place} allows any key or any value, which a closed schema cannot say. Declare a model, a record with an enum for its keys, ` +
      'or a list of models with a key and a value. For a field with a mapping, give its type in the option jsonSchema',
  );
}

function orNull({ description, ...schema }: JsonSchema): JsonSchema {
  const options = schema.anyOf && Object.keys(schema).length === 1 ? toList(schema.anyOf) : [schema];
  return { anyOf: [...options, { type: 'null' }], ...(!!description && { description }) };
}

/** Some schemas, and all that references and `next` lead to. */
function reached(
  schemas: readonly unknown[],
  { $defs }: JsonSchema,
  next: (schema: JsonSchema) => readonly unknown[],
): JsonSchema[] {
  const found = new Set(schemas.filter(isPlain));
  for (const schema of found) {
    const target = member($defs, String(schema.$ref).slice('#/$defs/'.length));
    for (const each of [target, ...next(schema)]) if (isPlain(each)) found.add(each);
  }
  return [...found];
}

/** Some schemas, and all that they stand for in the closed form. */
function expanded(schemas: readonly unknown[], document: JsonSchema): JsonSchema[] {
  return reached(schemas, document, ({ anyOf, oneOf, allOf, properties }) =>
    properties ? [] : [anyOf, oneOf, toList(allOf)[0]].flat(),
  );
}

function takesNull(schema: unknown, document: JsonSchema): boolean {
  return expanded([schema], document).some((each) => mayTake(each, null));
}

/** An answer without the nulls that stand for absent keys. It may be meant for any of the schemas. */
function withoutNulls(
  answer: unknown,
  schemas: readonly unknown[],
  document: JsonSchema,
  depth: number,
): unknown {
  if (depth > DEEPEST || !schemas.length) return answer;
  if (Array.isArray(answer)) {
    const lists = expanded(schemas, document);
    return answer.map((item, index) => {
      const options = lists.flatMap(({ prefixItems, items }) => toList(prefixItems)[index] ?? items ?? []);
      return withoutNulls(item, options, document, depth + 1);
    });
  }
  if (!isPlain(answer)) return answer;
  const objects = meantFor(answer, expanded(schemas, document), document);
  const entries = Object.entries(answer).flatMap(([key, value]) => {
    const holders = objects.filter(({ properties }) => member(properties, key) !== undefined);
    const options = holders.map(({ properties }) => member(properties, key));
    if (value !== null) return [[key, withoutNulls(value, options, document, depth + 1)]];
    const mayLack = holders.some(({ required }) => !toList(required).includes(key));
    return mayLack && !options.some((option) => takesNull(option, document)) ? [] : [[key, value]];
  });
  return Object.fromEntries(entries);
}

/** Among the options of a union, those that have all the keys of the answer, and would take the values at first sight. */
function meantFor(
  answer: Record<string, unknown>,
  schemas: readonly JsonSchema[],
  document: JsonSchema,
): JsonSchema[] {
  const objects = schemas.filter(({ properties }) => properties);
  const fits = ({ properties, required }: JsonSchema): boolean =>
    Object.entries(answer).every(([key, value]) => {
      const options = expanded([member(properties, key)], document);
      const isAbsent = value === null && options.length > 0 && !toList(required).includes(key);
      return isAbsent || options.some((option) => mayTake(option, value));
    });
  const fitting = objects.length > 1 ? objects.filter(fits) : [];
  return fitting.length ? fitting : objects;
}

/** Whether a schema lists the value, or else its type. */
function mayTake({ type, enum: values, const: only, properties }: JsonSchema, value: unknown): boolean {
  if (values ?? only !== undefined) return toList<unknown>(values ?? [only]).includes(value);
  const kind = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
  const names = toList(type ?? (properties && 'object'));
  return names.includes(kind) || (Number.isInteger(value) && names.includes('integer'));
}
