// What a set of schemas asks of one value.
import { closureOf, type Keywords, type Kind, type Schema } from './schema';

/**
 * The atoms of some schemas: a value fits them all if it fits the `keywords` of each atom. What a schema builds on
 * comes before it.
 */
export function atomsOf(...schemas: Schema[]): Schema[] {
  const [seen, atoms] = [new Set<Schema>(), [] as Schema[]];
  const visit = (schema: Schema): void => {
    if (seen.has(schema)) return;
    seen.add(schema);
    schema.all.forEach(visit);
    atoms.push(schema);
  };
  schemas.forEach(visit);
  return atoms;
}

export function optionsOf({ keywords }: Schema): Schema[] | undefined {
  return keywords.oneOf ?? keywords.anyOf;
}

/** Every value that the atoms give to a keyword. */
export function valuesOf<K extends keyof Keywords>(
  atoms: readonly Schema[],
  keyword: K,
): NonNullable<Keywords[K]>[] {
  return atoms.map(({ keywords }) => keywords[keyword]).filter((value) => value != null);
}

/** The values that every `enum` among the atoms has, if there is one. */
export function membersIn(atoms: readonly Schema[]): unknown[] | undefined {
  const [first, ...others] = valuesOf(atoms, 'enum');
  return first?.filter((value) => others.every((other) => other.includes(value)));
}

/** People leave out the type where the other keywords make it plain. */
function impliedKind({ keywords }: Schema): Kind | undefined {
  if (keywords.properties ?? keywords.additionalProperties ?? keywords.required) return 'object';
  return (keywords.items ?? keywords.prefixItems) && 'array';
}

/** The kinds of value that the atoms allow, but for null. Undefined if they do not say. */
export function kindsOf(atoms: readonly Schema[]): Kind[] | undefined {
  const types = valuesOf(atoms, 'type');
  if (!types.length) {
    const implied = new Set(atoms.flatMap((atom) => impliedKind(atom) ?? []));
    return implied.size ? [...implied] : undefined;
  }
  const isAllowed = (kind: Kind): boolean =>
    types.every((type) => type.includes(kind) || (kind === 'integer' && type.includes('number')));
  const kinds = [...new Set(types.flat())].filter((kind) => kind !== 'null' && isAllowed(kind));
  return kinds.filter((kind) => kind !== 'integer' || !kinds.includes('number'));
}

/** Where the type is only implied, null has to be asked for. */
export function allowsNull(schemas: Schema[]): boolean {
  if (!schemas.every((schema) => takesNull(schema))) return false;
  const all = closureOf(schemas, (schema) => [...schema.all, ...(optionsOf(schema) ?? [])]);
  const asksForNull = ({ nullable, keywords }: Schema): unknown =>
    nullable || keywords.type?.includes('null') || keywords.enum?.includes(null);
  return all.some(asksForNull) || !all.some((schema) => !schema.keywords.type && impliedKind(schema));
}

const nullVerdicts = new WeakMap<Schema, boolean>();

export function takesNull(schema: Schema): boolean {
  if (schema.nullable) return true;
  // The first verdict stands while the schema is judged, which ends a loop.
  if (!nullVerdicts.has(schema)) nullVerdicts.set(schema, true).set(schema, judgeNull(schema));
  return nullVerdicts.get(schema)!;
}

function judgeNull(schema: Schema): boolean {
  const takes = (inner: Schema | undefined): boolean => !inner || takesNull(inner);
  const { type, enum: values, not, if: condition, then, else: otherwise } = schema.keywords;
  return (
    (type?.includes('null') ?? true) &&
    (values?.includes(null) ?? true) &&
    schema.all.every(takes) &&
    (optionsOf(schema)?.some(takes) ?? true) &&
    !(not && takes(not)) &&
    (!condition || takes(takes(condition) ? then : otherwise))
  );
}

/** The same for sets of atoms that ask the same. */
export function keyOf(atoms: readonly Schema[]): string {
  const ids = atoms.filter(isLimiting).map(({ id }) => id);
  return `${ids.sort()} ${kindsOf(atoms)}`;
}

export function hasKeywords({ keywords }: Schema): boolean {
  return Object.keys(keywords).length > 0;
}

/** Whether an atom asks more than a type. */
export function isLimiting({ keywords, notes }: Schema): boolean {
  return notes.length > 0 || Object.keys(keywords).some((keyword) => keyword !== 'type');
}

export function isFalse({ keywords, nullable }: Schema): boolean {
  return keywords.type?.length === 0 && !nullable;
}

/** A choice is made already where the atoms hold one of its options, as when that option inherits from the union. */
export function withoutSettled(atoms: Schema[]): Schema[] {
  const isHeld = (choice: Schema, option: Schema): boolean => {
    const own = atomsOf(option);
    const heir = own.findLast(({ name }) => name !== undefined) ?? option;
    return own.includes(choice) && !heir.all.includes(choice) && atoms.includes(heir);
  };
  return atoms.filter((atom) => !optionsOf(atom)?.some((option) => isHeld(atom, option)));
}

/** The atoms of a schema's own fields, as a parent class has them. */
export function withoutChoices(schema: Schema): Schema[] {
  return atomsOf(schema).filter((atom) => !optionsOf(atom) || !isStructural(atom));
}

/** Whether the options of a choice have types or fields, and do not merely say which keys are required. */
export function isStructural(choice: Schema): boolean {
  const atoms = atomsOf(...optionsOf(choice)!);
  return atoms.some((atom) => atom.keywords.properties || optionsOf(atom));
}

/** Whether what `unevaluatedProperties` or `unevaluatedItems` applies to depends on the value. */
export function hasOpenEvaluation(atom: Schema): boolean {
  const { unevaluatedItems, unevaluatedProperties } = atom.keywords;
  if (!unevaluatedProperties) return !!unevaluatedItems;
  const varying = /^(anyOf|oneOf|if|dependentSchemas|(pattern|additional|unevaluated)Properties)$/;
  const keywords = atomsOf(atom).flatMap((one) => Object.keys(one.keywords));
  return !!unevaluatedItems || keywords.filter((keyword) => varying.test(keyword)).length > 1;
}

export function keysOf(atoms: readonly Schema[]): string[] {
  const listed = valuesOf(atoms, 'properties').flatMap((properties) => [...properties.keys()]);
  return [...new Set([...listed, ...valuesOf(atoms, 'required').flat()])];
}

/** All that the atoms ask, with one `type` for them all. */
export function keywordsOf(atoms: readonly Schema[]): Keywords[] {
  const parts = atoms.flatMap(({ keywords: { type, ...others }, all }): Keywords | [] => {
    const looksAround = all.length > 0 && (others.unevaluatedItems ?? others.unevaluatedProperties);
    return looksAround ? { allOf: all, ...others } : Object.keys(others).length ? others : [];
  });
  return [{ type: kindsOf(atoms), ...parts[0] }, ...parts.slice(1)];
}
