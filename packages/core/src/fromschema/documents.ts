import { misuse } from '../issues/errors';
import { isText } from '../rules/simple';
import { isObject, isPlain, remember } from '../shared/objects';
import { keyOfStep, stepOf } from '../shared/pointers';
import { KEYWORDS, mapSchemas } from './keywords';

export type Dialect =
  'draft-06' | 'draft-07' | 'draft-2019-09' | 'draft-2020-12' | 'openapi-3.0' | 'openapi-3.1';

/** Each dialect, with the draft whose keywords it has. */
export const DRAFTS: Readonly<Record<Dialect, number>> = {
  'draft-06': 6,
  'draft-07': 7,
  'draft-2019-09': 2019,
  'draft-2020-12': 2020,
  'openapi-3.0': 7,
  'openapi-3.1': 2020,
};

const DEEPEST = 64;
const MOST_SCHEMAS = 100_000;

/** What relative URIs resolve against, until an `$id` says otherwise. No host has this name, and nothing is fetched. */
const ROOT = 'https://schema.invalid/';

/** A document, or a schema with an `$id` of its own. */
export interface Resource {
  readonly uri: string;
  readonly dynamicAnchors: Map<string, Place>;
}

/** A schema as it was written, and what holds where it stands. */
export interface Place {
  readonly schema: unknown;
  /** Its document and its JSON pointer. */
  readonly where: string;
  readonly depth: number;
  readonly dialect: Dialect | undefined;
  readonly resource: Resource;
}

export function refuse(where: string, cause: string): never {
  return misuse(`fromJsonSchema: ${where} ${cause}`);
}

export function assertSize(count: number, where: string): void {
  if (count > MOST_SCHEMAS)
    refuse(where, `is past the limit of ${MOST_SCHEMAS} subschemas: split the schema`);
}

export function pointerTo(where: string, ...keys: readonly string[]): string {
  return [where, ...keys.map(stepOf)].join('/');
}

/** Before 2019, a `$ref` silences the keywords beside it. */
export function isOld(dialect: Dialect | undefined): boolean {
  return !!dialect && DRAFTS[dialect] < 2019;
}

function dialectOf(uri: unknown, where: string): Dialect {
  const named = isText(uri) ? uri.replace(/^https?:\/\/|#$/g, '') : '';
  if (named.startsWith('spec.openapis.org/oas/3.1/dialect/')) return 'openapi-3.1';
  const name = `draft-${/^json-schema\.org\/draft[-/](.+)\/schema$/.exec(named)?.[1]}`;
  if (Object.hasOwn(DRAFTS, name)) return name as Dialect;
  return refuse(`${where}/$schema`, 'names an unknown dialect: convert the schema to draft 7 or 2020-12');
}

/** A URI without its fragment, and the fragment as plain text. */
function resolve(reference: string, base: string, where: string): [uri: string, fragment: string] {
  try {
    const [, path, fragment] = /^([^#]*)#?(.*)$/s.exec(reference)!;
    return [path ? new URL(path, base).href : base, decodeURIComponent(fragment!)];
  } catch {
    return refuse(where, `has ${JSON.stringify(reference)}, which is not a valid URI here`);
  }
}

/** The schema and the documents that were handed in with it. It finds what a reference means. */
export class Documents {
  readonly root: Place;
  private readonly places = new Map<string, Place>();
  /** By the URI of a resource, `#`, and the name of an anchor, which is empty for the resource itself. */
  private readonly named = new Map<string, Place>();

  constructor(schema: unknown, others: Readonly<Record<string, unknown>>, dialect: Dialect | undefined) {
    this.root = this.open('', schema, dialect);
    for (const [name, other] of Object.entries(others)) this.open(name, other, dialect ?? this.root.dialect);
  }

  /** The place of a subschema, which some keys lead to. */
  inside(outer: Place, schema: unknown, keys: readonly string[]): Place {
    const where = pointerTo(outer.where, ...keys);
    return remember(this.places, where, () =>
      this.index({ ...outer, schema, where, depth: outer.depth + 1 }),
    );
  }

  /** The place that a reference leads to, and the reference's fragment. */
  find(reference: string, from: Place, where: string): [Place, string] {
    const [uri, fragment] = resolve(reference, from.resource.uri, where);
    const quoted = JSON.stringify(reference);
    const top =
      this.named.get(`${uri}#`) ??
      refuse(where, `refers to ${quoted}, and nothing is fetched: hand that document in with { documents }`);
    const place = fragment.startsWith('/')
      ? this.follow(top, fragment)
      : this.named.get(`${top.resource.uri}#${fragment}`);
    return [
      place ?? refuse(where, `refers to ${quoted}, which does not exist: correct it, or add that schema`),
      fragment,
    ];
  }

  private follow(top: Place, pointer: string): Place | undefined {
    const keys = pointer.slice(1).split('/').map(keyOfStep);
    let { schema } = top;
    for (const key of keys) schema = isObject(schema) && Object.hasOwn(schema, key) ? schema[key] : undefined;
    return schema === undefined ? undefined : this.inside(top, schema, keys);
  }

  private open(name: string, schema: unknown, dialect: Dialect | undefined): Place {
    const [uri, fragment] = resolve(name, ROOT, 'documents');
    if (fragment) refuse('documents', `has ${JSON.stringify(name)}: leave out the fragment`);
    const where = `${name.replace(/#$/, '')}#`;
    const place = this.index({
      schema,
      where,
      depth: 0,
      dialect,
      resource: { uri, dynamicAnchors: new Map() },
    });
    this.name(`${uri}#`, place);
    return place;
  }

  /** Notes the names in a schema and in its subschemas. `found` has the dialect and the resource around it. */
  private index(found: Place): Place {
    const { schema, where, depth } = found;
    if (depth > DEEPEST)
      refuse(where, `is nested more than ${DEEPEST} schemas deep: move a part to $defs, and use $ref`);
    assertSize(this.places.size, where);
    if (!isPlain(schema)) return found;

    const { $schema, $id, $ref, $anchor, $dynamicAnchor } = schema;
    const dialect = $schema === undefined ? found.dialect : dialectOf($schema, where);
    const id = isText($id) && !(isOld(dialect) && $ref !== undefined) ? $id : '';
    const [uri, fragment] = resolve(id, found.resource.uri, `${where}/$id`);
    const isResource = uri !== found.resource.uri;
    const place = {
      ...found,
      dialect,
      resource: isResource ? { uri, dynamicAnchors: new Map() } : found.resource,
    };
    if (isResource) this.name(`${uri}#`, place);
    // Some generators give each schema its own pointer as an `$id`, which names nothing new.
    for (const anchor of [fragment, $anchor, $dynamicAnchor])
      if (isText(anchor) && /^[^/]/.test(anchor)) this.name(`${uri}#${anchor}`, place);
    if (isText($dynamicAnchor)) place.resource.dynamicAnchors.set($dynamicAnchor, place);

    for (const [name, value] of Object.entries(schema)) {
      if (value !== undefined && KEYWORDS.get(name)?.takes.test(value))
        mapSchemas(name, value, (inner, keys) => this.inside(place, inner, keys));
    }
    return place;
  }

  private name(uri: string, place: Place): void {
    const first = remember(this.named, uri, () => place);
    if (first.schema !== place.schema)
      refuse(place.where, `has the same $id or anchor as ${first.where}: rename one of them`);
  }
}
