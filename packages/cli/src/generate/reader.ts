// Reads the schemas of JSON Schema drafts 4 to 2020-12, Swagger 2.0 and OpenAPI 3. No two give one word two meanings.
import { fromJsonSchema } from 'entt-models';
import { inside, isObject, itemsOf, membersOf, refuse, textAt, type Files, type Place } from './files';
import { pascalCase } from './names';
import { atomsOf, enumOf, optionsOf, Schema, valuesOf, type Keywords, type Kind } from './schema';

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

export class Reader {
  readonly #schemas = new Map<string, Schema>();
  readonly #pending: (() => void)[] = [];
  /** Discriminators look into other schemas, so they wait until those are read. */
  readonly #last: (() => void)[] = [];

  /** `named` has the schemas that the description lists, by their pointers. */
  constructor(
    readonly files: Files,
    readonly named: ReadonlyMap<string, { name: string; place: Place }>,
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

  #target(reference: Place): Schema {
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
      else if (key === '$ref') all.unshift(this.#target(member));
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
    if (value.discriminator !== undefined) this.#discriminate(schema, inside(place, 'discriminator'));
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

  /** Turns a discriminator into a tag on each of the options, or else on each schema that inherits from this one. */
  #discriminate(base: Schema, place: Place): void {
    const key = typeof place.value === 'string' ? place.value : textAt(place, 'propertyName');
    if (key === undefined) refuse(place, 'must have a propertyName');
    const mapping = membersOf(inside(place, 'mapping')).map(([tag, target]) => {
      const named = [...this.named.values()].find(({ place }) => lastKey(place) === target.value);
      return { tag, schema: named ? this.schemaAt(named.place) : this.#target(target) };
    });
    const tagFor = (schema: Schema): Schema | undefined => {
      const target = schema.name === undefined ? (schema.all[0] ?? schema) : schema;
      const mapped = mapping.filter((entry) => entry.schema === target).map(({ tag }) => tag);
      return tagOf(schema, key, mapped, this.named.get(target.at)?.place);
    };
    const withTag = (schema: Schema, tag: Schema | undefined): Schema =>
      tag ? new Schema(schema.at, {}, [schema, tag]) : schema;

    const options = base.all.map(optionsOf).find(Boolean);
    if (options)
      return void this.#last.push(() =>
        options.forEach((option, index) => {
          const tag = tagFor(option);
          // An option that does not inherit the discriminator has no tag where it is used alone.
          if (tag && atomsOf(option).includes(base)) (option.name ? option : option.all[0]!).all.push(tag);
          else options[index] = withTag(option, tag);
        }),
      );

    const family = new Map([[base, this.#heirsOf(base)]]);
    for (const heirs of family.values()) for (const heir of heirs) family.set(heir, this.#heirsOf(heir));
    this.#last.push(() => {
      const tagged = new Map<Schema, Schema>();
      for (const [member, heirs] of family) {
        const tag = tagFor(member);
        if (!heirs.length && member !== base) {
          if (tag) member.all.push(tag);
          tagged.set(member, member);
        } else if (tag) tagged.set(member, Object.assign(withTag(member, tag), { title: 'Plain' }));
      }
      for (const [member, heirs] of family)
        if (heirs.length)
          member.subtypes = [...tagged]
            .filter(([other]) => atomsOf(other).includes(member))
            .map(([, one]) => one);
    });
  }

  #heirsOf({ at }: Schema): Schema[] {
    const pointer = at.slice(at.indexOf('#'));
    const isHeir = ({ value }: Place): boolean =>
      isObject(value) && Array.isArray(value.allOf) && value.allOf.some((part) => part?.$ref === pointer);
    return [...this.named.values()]
      .filter(({ place }) => isHeir(place))
      .map(({ place }) => this.schemaAt(place));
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

function lastKey({ at }: Place): string {
  return at.slice(at.lastIndexOf('/') + 1);
}

/** What a discriminator adds to a schema, unless the schema says it already. A tag that is not mapped is its name. */
function tagOf(schema: Schema, key: string, mapped: string[], named: Place | undefined): Schema | undefined {
  const declared = valuesOf(atomsOf(schema), 'properties').flatMap((all) => all.get(key) ?? []);
  const own = enumOf(atomsOf(...declared));
  const name = named && (textAt(named, 'x-ms-discriminator-value') ?? lastKey(named));
  const wanted = mapped.length ? mapped : name === undefined ? [] : [name];
  // A mapping's keys are text, even if the tags are numbers.
  const values = own ? own.filter((value) => wanted.includes(String(value))) : wanted;
  if (!values.length || values.length === own?.length) return undefined;
  const properties = new Map([[key, new Schema(schema.at, { enum: values })]]);
  return new Schema(schema.at, { properties, required: declared.length ? [] : [key] });
}
