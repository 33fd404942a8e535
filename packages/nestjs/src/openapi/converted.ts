import { Unknown, type FieldInfo, type JsonSchema, type Type } from 'entt-models';
import { isConverted, isForeign } from '../bridge';
import { fieldNamed, isMapped, itemTypeOf, withoutNull, type Io } from '../models';
import { entriesOf, isHidden, isLazyType, type Entry } from '../peers/swagger';
import { isObject, type Class } from '../shared';

// class-validator needs no type to check a property, and a transform hides what the client sends. So a class that
// was converted has fields of which the model knows less than its `@ApiProperty` did, and there that still speaks.

/** Gives a reference to the component of a class. */
export type Refer = (type: Class) => JsonSchema;

interface Form {
  readonly io: Io;
  readonly patch?: boolean | undefined;
  readonly context?: unknown;
}

/** Gives the untyped fields in the schema of a converted class what Swagger would have shown for them. */
export function keepDocumented(
  schema: JsonSchema,
  model: Class,
  { io, patch, context }: Form,
  refer: Refer,
): void {
  const properties = schema.properties as Record<string, JsonSchema | undefined> | undefined;
  if (!properties) return;
  for (const [name, entry] of entriesOf(model)) {
    const field = fieldNamed(model, name);
    // A model that was written by hand has the say over all of its own fields.
    if (!isConverted(model) && !(field && isForeign(model, field))) continue;
    if (field && (!isUntyped(field, io) || field.options.jsonSchema !== undefined)) continue;
    const [key, deeper] = field ? (io === 'input' ? field.from[0]! : field.to) : [entry.name ?? name];
    // A pipe with `whitelist` dropped such a property too, and the document showed it.
    const wasDropped = io === 'input' && context === undefined && !isHidden(model, name);
    const shape = !deeper && (properties[key!] || wasDropped) && schemaFor(entry, refer);
    if (!shape) continue;
    const { type, anyOf, items, additionalProperties, ...rest } = properties[key!] ?? {};
    properties[key!] = { ...shape, ...rest };
    const others = ((schema.required as string[] | undefined) ?? []).filter((each) => each !== key);
    if (isRequired(entry) && !patch) schema.required = [...others, key];
    // The server still refuses input without a field that the model requires.
    else if (io === 'output') schema.required = others.length ? others : undefined;
  }
}

function isUntyped(field: FieldInfo, io: Io): boolean {
  const saysNothing = (type: Type): boolean => {
    const item = itemTypeOf(type);
    const own = withoutNull(type);
    return item ? saysNothing(item) : own['~kind'] === 'object' || own.expected === Unknown.expected;
  };
  return isMapped(field, io) || saysNothing(field.type);
}

/** A list in `required` is about the keys of the value. */
function isRequired({ required, selfRequired }: Entry): boolean {
  return selfRequired === undefined ? required !== false && !Array.isArray(required) : !!selfRequired;
}

const BUILT_IN = new Map<unknown, JsonSchema>([
  [String, { type: 'string' }],
  [Number, { type: 'number' }],
  [Boolean, { type: 'boolean' }],
  [Date, { type: 'string', format: 'date-time' }],
  [BigInt, { type: 'integer', format: 'int64' }],
  [Object, { type: 'object' }],
  [Array, { type: 'array', items: { type: 'string' } }],
  ['file', { type: 'string', format: 'binary' }],
]);

const STRUCTURE = /^(items|properties|additionalProperties|patternProperties|discriminator|not|\$ref)$/;
const COMBINATOR = /^(one|any|all)Of$/;

/** The type that an entry describes. Its words and limits are added as those of any field are. */
function schemaFor(entry: Entry, refer: Refer): JsonSchema | undefined {
  const said = (keys: RegExp): JsonSchema =>
    Object.fromEntries(
      Object.entries(entry).flatMap(([key, value]) => (keys.test(key) ? [[key, copyOf(value, refer)]] : [])),
    );
  const [structure, combinators] = [said(STRUCTURE), said(COMBINATOR)];
  const given: unknown = isLazyType(entry.type) ? entry.type() : entry.type;
  const isList = !!entry.isArray || given === Array || given === 'array';
  const members = membersOf(entry.enum);
  let value = Object.keys(combinators).length
    ? combinators
    : members && (given === undefined || typeof given === 'function')
      ? { type: typeof members[0] === 'number' ? 'number' : 'string', enum: members }
      : given === 'array' || (given === Array && structure.items)
        ? {}
        : typeOf(given === Array ? String : given, refer);
  if (!value) return undefined;
  if (isList && !Array.isArray(given)) value = { type: 'array', items: value };
  const schema = {
    ...value,
    ...structure,
    ...(Array.isArray(entry.required) && { required: entry.required }),
  };
  return entry.nullable ? { anyOf: [schema, { type: 'null' }] } : schema;
}

function typeOf(type: unknown, refer: Refer): JsonSchema | undefined {
  if (BUILT_IN.has(type)) return structuredClone(BUILT_IN.get(type));
  if (typeof type === 'string') return { type };
  if (Array.isArray(type)) return { type: 'array', items: typeOf(type[0], refer) ?? {} };
  if (typeof type === 'function') return refer(type as Class);
  if (!isObject(type)) return undefined;
  // The compiler plugin writes an object literal type as the entries of its members.
  const members = Object.entries(type as Record<string, Entry>);
  if (!members.every(([, entry]) => isObject(entry))) return schemaFor({ enum: type }, refer);
  const required = members.flatMap(([key, entry]) => (entry.required === true ? key : []));
  return {
    type: 'object',
    properties: Object.fromEntries(members.map(([key, entry]) => [key, schemaFor(entry, refer) ?? {}])),
    ...(required.length > 0 && { required }),
  };
}

/** The values of an enum, which may be lazy. TypeScript gives a numeric one its names as values too. */
function membersOf(listed: unknown): unknown[] | undefined {
  const members: unknown = typeof listed === 'function' ? listed() : listed;
  if (!isObject(members) || Array.isArray(members)) return members as unknown[] | undefined;
  return Object.values(members).filter((value) => typeof members[value as string] !== 'number');
}

/** A schema that was written by hand, with any class that it has as a `type` described. */
function copyOf(value: unknown, refer: Refer): unknown {
  if (Array.isArray(value)) return value.map((item) => copyOf(item, refer));
  if (!isObject(value)) return value;
  if (typeof value.type === 'function') return schemaFor(value, refer);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyOf(item, refer)]));
}
