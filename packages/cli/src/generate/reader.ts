// Reads the schemas of JSON Schema drafts 4 to 2020-12, Swagger 2.0 and OpenAPI 3. No two give one word two meanings.
import { fromJsonSchema } from 'entt-models';
import { inside, isObject, itemsOf, membersOf, refuse, textAt, type Files, type Place } from './files';
import { pascalCase } from './names';
import { discriminate, type Source } from './discriminators';
import { Schema, type Keywords, type Kind } from './schema';

const KINDS: unknown[] = ['string', 'number', 'integer', 'boolean', 'array', 'object', 'null'];

type Read = (place: Place, reader: Reader) => unknown;

function checked(expected: string, test: (value: unknown) => boolean): Read {
  return (place) => (test(place.value) ? place.value : refuse(place, `must be ${expected}`));
}

const text = checked('text', (value) => typeof value === 'string');
const number = checked('a number', Number.isFinite);
const count = checked(
  'a whole number, zero or more',
  (value) => Number.isInteger(value) && Number(value) >= 0,
);
const keys = checked(
  'a list of the names of properties',
  (value) => Array.isArray(value) && value.every((key) => typeof key === 'string'),
);
const one: Read = (place, reader) => reader.schemaAt(place);
const list: Read = (place, reader) => itemsOf(place).map((item) => reader.schemaAt(item));
const mapOf =
  (read: Read): Read =>
  (place, reader) =>
    new Map(membersOf(place).map(([key, member]) => [key, read(member, reader)]));

/** The keywords that every dialect means alike. */
const PLAIN = new Map<string, Read>(
  Object.entries({
    enum: checked('a list', Array.isArray),
    format: text,
    pattern: text,
    minLength: count,
    maxLength: count,
    minimum: number,
    maximum: number,
    multipleOf: checked('a number above zero', (value) => Number.isFinite(value) && Number(value) > 0),
    prefixItems: list,
    unevaluatedItems: one,
    contains: one,
    minContains: count,
    maxContains: count,
    minItems: count,
    maxItems: count,
    uniqueItems: checked('true or false', (value) => typeof value === 'boolean'),
    properties: mapOf(one),
    patternProperties: mapOf(one),
    additionalProperties: one,
    unevaluatedProperties: one,
    propertyNames: one,
    required: keys,
    dependentRequired: mapOf(keys),
    dependentSchemas: mapOf(one),
    minProperties: count,
    maxProperties: count,
    not: one,
    if: one,
    then: one,
    else: one,
  } satisfies Partial<Record<keyof Keywords, Read>>),
);

const UNSUPPORTED = [
  '$dynamicRef',
  '$recursiveRef',
  'extends',
  'disallow',
  'divisibleBy',
  'x-kubernetes-validations',
];

/** The formats that ask nothing more than the type does. */
const HINTS = ['float', 'double', 'binary', 'password', 'int-or-string'];

export class Reader implements Source {
  readonly #schemas = new Map<string, Schema>();
  readonly #pending: (() => void)[] = [];
  /** Discriminators look into other schemas, so they wait until those are read. */
  readonly #last: (() => void)[] = [];

  constructor(
    readonly files: Files,
    readonly named: ReadonlyMap<string, { key: string; name: string; place: Place }>,
  ) {}

  /** The schema is empty until `finish` is called. */
  schemaAt(place: Place): Schema {
    const known = this.#schemas.get(place.at);
    if (known) return known;
    const schema = new Schema(place.at);
    schema.name = this.named.get(place.at)?.name;
    this.#schemas.set(place.at, schema);
    this.#pending.push(() => this.#fill(schema, place));
    return schema;
  }

  finish(): void {
    for (const steps of [this.#pending, this.#last]) for (const step of steps) step();
  }

  targetOf(reference: Place): Schema {
    const place = this.files.follow(reference);
    const schema = this.schemaAt(place);
    schema.name ??= pascalCase(place.at.replace(/(\.schema)?\.\w+#$/, '').replace(/.*\//s, ''));
    return schema;
  }

  #fill(schema: Schema, place: Place): void {
    const { value } = place;
    const { keywords, all, at } = schema;
    if (value === false) keywords.type = [];
    if (typeof value === 'boolean') return;
    if (!isObject(value)) refuse(place, 'must be a schema, which is an object');
    annotate(schema, place, value);
    for (const [key, member] of membersOf(place)) {
      const read = PLAIN.get(key);
      if (read) Object.assign(keywords, { [key]: read(member, this) });
      else if (key === '$ref') all.unshift(this.targetOf(member));
      else if (key === 'allOf') all.push(...itemsOf(member).map((item) => this.schemaAt(item)));
      else if (key === 'anyOf' || key === 'oneOf')
        all.push(new Schema(member.at, { [key]: list(member, this) }));
      else if (key === 'type') keywords.type = kindsAt(member);
      else if (key === 'const')
        all.push(Object.assign(new Schema(at, { enum: [member.value] }), { isConstant: true }));
      else if (key === 'dependencies') all.push(this.#dependencies(member));
      else if (UNSUPPORTED.includes(key)) schema.notes.push({ at, text: `the keyword ${key}` });
    }

    if (Array.isArray(value.items)) {
      keywords.prefixItems = itemsOf(inside(place, 'items')).map((item) => this.schemaAt(item));
      if ('additionalItems' in value) keywords.items = this.schemaAt(inside(place, 'additionalItems'));
    } else if ('items' in value) keywords.items = this.schemaAt(inside(place, 'items'));

    for (const [exclusive, inclusive] of [
      ['exclusiveMinimum', 'minimum'],
      ['exclusiveMaximum', 'maximum'],
    ] as const) {
      const limit = value[exclusive] === true ? keywords[inclusive] : value[exclusive];
      if (limit === undefined || limit === false) continue;
      if (value[exclusive] === true) delete keywords[inclusive];
      else number(inside(place, exclusive), this);
      keywords[exclusive] = limit as number;
    }

    const { format } = keywords;
    if (format === 'int-or-string' || value['x-kubernetes-int-or-string'] === true)
      keywords.type = ['integer', 'string'];
    if (format !== undefined && !isCheckable(format)) {
      delete keywords.format;
      if (!HINTS.includes(format)) schema.notes.push({ at, text: `the format ${format}` });
    }
    if (value.discriminator !== undefined)
      this.#last.push(discriminate(schema, inside(place, 'discriminator'), this));
  }

  #dependencies(place: Place): Schema {
    const keywords: Keywords = {};
    for (const [key, member] of membersOf(place)) {
      if (Array.isArray(member.value))
        (keywords.dependentRequired ??= new Map()).set(key, keys(member, this));
      else (keywords.dependentSchemas ??= new Map()).set(key, this.schemaAt(member));
    }
    return new Schema(place.at, keywords);
  }
}

function annotate(schema: Schema, place: Place, value: Record<string, unknown>): void {
  schema.title = textAt(place, 'title');
  schema.description = textAt(place, 'description');
  schema.default = value.default;
  schema.deprecated = value.deprecated === true;
  schema.readOnly = value.readOnly === true;
  schema.writeOnly = value.writeOnly === true;
  schema.nullable = value.nullable === true || value['x-nullable'] === true;
  schema.isOpen = value['x-kubernetes-preserve-unknown-fields'] === true;
}

function isCheckable(format: string): boolean {
  try {
    return !HINTS.includes(format) && !!fromJsonSchema({ format });
  } catch {
    return false;
  }
}

function kindsAt(place: Place): Kind[] {
  // Swagger's `file` is text, as OpenAPI 3 has it. In YAML, an unquoted null is not the word.
  const kinds = [place.value].flat().map((kind) => (kind === 'file' ? 'string' : (kind ?? 'null')));
  if (!kinds.every((kind) => KINDS.includes(kind))) refuse(place, `must be one of ${KINDS.join(', ')}`);
  return [...new Set(kinds as Kind[])];
}
