// Turns OpenAPI's discriminators into tags, which are ordinary keywords.
import { atomsOf, membersIn, optionsOf, valuesOf } from './atoms';
import { inside, isObject, membersOf, refuse, textAt, type Place } from './files';
import { Schema } from './schema';

/** What reads the schemas. */
export interface Source {
  /** The schemas that the description lists, by their pointers. */
  readonly named: ReadonlyMap<string, { key: string; place: Place }>;
  schemaAt(place: Place): Schema;
  targetOf(reference: Place): Schema;
}

type TagFor = (schema: Schema) => Schema | undefined;

/** Gives the step that tags the options of a schema, or else its heirs. It must wait until those are read. */
export function discriminate(base: Schema, place: Place, source: Source): () => void {
  const key = typeof place.value === 'string' ? place.value : textAt(place, 'propertyName');
  if (key === undefined) refuse(place, 'must have a propertyName');
  const mapping = membersOf(inside(place, 'mapping')).map(([tag, target]) => {
    const named = [...source.named.values()].find((entry) => entry.key === target.value);
    return { tag, schema: named ? source.schemaAt(named.place) : source.targetOf(target) };
  });
  const tagFor: TagFor = (schema) => {
    const target = targetOf(schema);
    const mapped = mapping.filter((entry) => entry.schema === target).map(({ tag }) => tag);
    // A schema that is not mapped goes by its name, which Azure's descriptions replace.
    const named = source.named.get(target.at);
    const name = named && (textAt(named.place, 'x-ms-discriminator-value') ?? named.key);
    return tagOf(schema, key, mapped.length || !name ? mapped : [name]);
  };

  const options = base.all.map(optionsOf).find(Boolean);
  if (options) return () => tagOptions(base, options, tagFor);
  const family = new Set([base, ...mapping.map(({ schema }) => schema)]);
  for (const member of family) for (const heir of heirsOf(member, source)) family.add(heir);
  return () =>
    tagHeirs(
      [...family].filter((member) => atomsOf(member).includes(base)),
      tagFor,
    );
}

function tagOptions(base: Schema, options: Schema[], tagFor: TagFor): void {
  options.forEach((option, index) => {
    const tag = tagFor(option);
    if (!tag) return;
    // An option that does not inherit the discriminator has no tag where it is used alone.
    if (atomsOf(option).includes(base)) targetOf(option).all.push(tag);
    else options[index] = new Schema(option.at, {}, [option, tag]);
  });
}

/** A schema with heirs cannot hold its own tag, as they would inherit it. */
function tagHeirs(family: Schema[], tagFor: TagFor): void {
  if (family.length < 2) return;
  const within = (schemas: Schema[], base: Schema): Schema[] =>
    schemas.filter((one) => atomsOf(one).includes(base));
  const bases = family.filter((member) => within(family, member).length > 1);
  const tagged = family.flatMap((member) => {
    const tag = tagFor(member);
    if (bases.includes(member)) return tag ? new Schema(member.at, {}, [member, tag]) : [];
    if (tag) member.all.push(tag);
    return member;
  });
  for (const base of bases) base.subtypes = within(tagged, base);
}

function targetOf(option: Schema): Schema {
  return option.name === undefined && option.all.length === 1 ? option.all[0]! : option;
}

function heirsOf({ at }: Schema, source: Source): Schema[] {
  const pointer = at.slice(at.indexOf('#'));
  const isHeir = ({ value }: Place): boolean =>
    isObject(value) && Array.isArray(value.allOf) && value.allOf.some((part) => part?.$ref === pointer);
  return [...source.named.values()].flatMap(({ place }) => (isHeir(place) ? source.schemaAt(place) : []));
}

/** What holds a schema's key to some tags, unless the schema has tags of its own. */
function tagOf(schema: Schema, key: string, tags: string[]): Schema | undefined {
  const declared = valuesOf(atomsOf(schema), 'properties').flatMap((all) => all.get(key) ?? []);
  const own = membersIn(atomsOf(...declared));
  // A mapping's keys are text, even if the tags are numbers.
  const values = own ? own.filter((value) => tags.includes(String(value))) : tags;
  if (!values.length || values.length === own?.length) return undefined;
  const properties = new Map([[key, new Schema(schema.at, { enum: values })]]);
  return new Schema(schema.at, { properties, required: declared.length ? [] : [key] });
}
