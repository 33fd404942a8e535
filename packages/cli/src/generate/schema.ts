// One form for the schemas of every dialect: that of draft 2020-12, as a graph.
import type { JsonSchema } from 'entt-models';

export type Kind = 'string' | 'number' | 'integer' | 'boolean' | 'array' | 'object' | 'null';

/** The keywords that limit a value. `false` has an empty `type`, and `const` is an `enum`. */
export interface Keywords {
  type?: Kind[];
  enum?: unknown[];
  format?: string;
  pattern?: string;
  minLength?: number;
  maxLength?: number;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf?: number;
  prefixItems?: Schema[];
  items?: Schema;
  unevaluatedItems?: Schema;
  contains?: Schema;
  minContains?: number;
  maxContains?: number;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
  properties?: Map<string, Schema>;
  patternProperties?: Map<string, Schema>;
  additionalProperties?: Schema;
  unevaluatedProperties?: Schema;
  propertyNames?: Schema;
  required?: string[];
  dependentRequired?: Map<string, string[]>;
  dependentSchemas?: Map<string, Schema>;
  minProperties?: number;
  maxProperties?: number;
  /** Only for `standalone`. A schema has these in `all`. */
  allOf?: Schema[];
  /** A schema with `anyOf` or `oneOf` has no other keyword. */
  anyOf?: Schema[];
  oneOf?: Schema[];
  not?: Schema;
  if?: Schema;
  then?: Schema;
  else?: Schema;
}

/** Something that a schema asks and the models do not check. */
export interface Note {
  readonly at: string;
  readonly text: string;
}

let count = 0;

export class Schema {
  readonly id = count++;
  /** Set if the description names it, or a reference leads to it. */
  name?: string;
  title?: string;
  description?: string;
  default?: unknown;
  deprecated?: boolean;
  readOnly?: boolean;
  writeOnly?: boolean;
  /** OpenAPI 3.0's way to allow null, whatever else the schema says. */
  nullable?: boolean;
  /** A `const` stays closed in tolerant models. */
  isConstant?: boolean;
  /** Says outright that an object may have other keys. */
  isOpen?: boolean;
  /** What stands between the items of a list in a query. */
  separator?: string;
  /** A parameter whose value is sent as JSON. */
  isJsonText?: boolean;
  /** What a value may be if the schema has a discriminator, and others inherit from it. */
  subtypes?: Schema[];
  readonly notes: Note[] = [];

  constructor(
    readonly at: string,
    readonly keywords: Keywords = {},
    /** What a value must also fit: the target of `$ref`, the members of `allOf`, and each `anyOf` and `oneOf`. */
    readonly all: Schema[] = [],
  ) {}
}

/** The schemas, and all that they lead to. */
export function closureOf(schemas: readonly Schema[], next: (schema: Schema) => Schema[]): Schema[] {
  const found = new Set(schemas);
  for (const schema of found) for (const other of next(schema)) found.add(other);
  return [...found];
}

export function childrenOf({ keywords, all, subtypes = [] }: Schema): Schema[] {
  const values = Object.values(keywords).flatMap((value) =>
    value instanceof Map ? [...value.values()] : value,
  );
  return [...all, ...subtypes, ...values.filter((value) => value instanceof Schema)];
}

/** A JSON Schema that asks for all of these keywords, with what they refer to. `notes` gets the notes of those. */
export function standalone(parts: readonly Keywords[], notes: Note[] = []): JsonSchema {
  const names = new Map<Schema, string>();
  const written = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(written);
    if (value instanceof Map)
      return Object.fromEntries(Array.from(value, ([key, item]) => [key, written(item)]));
    if (!(value instanceof Schema)) return value;
    if (value.name === undefined) return whole(value);
    const isTaken = [...names].some(([other, name]) => other !== value && name === value.name);
    if (!names.has(value)) names.set(value, isTaken ? `${value.name}-${names.size}` : value.name);
    return { $ref: `#/$defs/${encodeURIComponent(names.get(value)!)}` };
  };
  const own = ({ type, ...others }: Keywords): JsonSchema => ({
    ...(type && (type.length ? { type: type.length > 1 ? type : type[0] } : { not: {} })),
    ...(type?.length !== 0 && (written(new Map(Object.entries(others))) as JsonSchema)),
  });
  const joined = (list: unknown[]): JsonSchema =>
    list.length === 1 ? (list[0] as JsonSchema) : { allOf: list };
  const whole = ({ keywords, all, nullable, notes: unchecked }: Schema): unknown => {
    notes.push(...unchecked);
    if (keywords.type?.length === 0 && !nullable) return false;
    const isBare = !Object.keys(keywords).length;
    const inner = all.map(written);
    const json = all.length ? (isBare ? joined(inner) : { ...own(keywords), allOf: inner }) : own(keywords);
    return nullable ? { anyOf: [json, { type: 'null' }] } : json;
  };
  const json = joined(parts.map(own));
  const definitions: [string, unknown][] = [];
  for (const [schema, name] of names) definitions.push([name, whole(schema)]);
  return definitions.length ? { ...json, $defs: Object.fromEntries(definitions) } : json;
}
