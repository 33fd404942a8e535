import { safeParse } from '../load/parse';
import { isPlain, type Members, remember } from '../shared/objects';
import {
  assertSize,
  type Dialect,
  Documents,
  DRAFTS,
  isOld,
  type Place,
  pointerTo,
  refuse,
  type Resource,
} from './documents';
import { FORMATS, textFormat } from './formats';
import { jsonData } from './json-data';
import { isInPlace, type Keyword, KEYWORDS, mapSchemas, nodesIn } from './keywords';
import { type Check, type Keywords, kindOf, type Node } from './node';

export interface FromJsonSchemaOptions {
  /** The dialect of a schema that has no `$schema`. Without either, the keywords of draft 7 and of 2020-12 are read. */
  dialect?: Dialect | undefined;
  /** The other documents that a `$ref` may lead to, by their URIs. */
  documents?: Readonly<Record<string, object | boolean>> | undefined;
  /** Whether `format` is checked: by default it is, except from draft 2019-09 on. Tests by name add formats, and turn it on. */
  formats?: boolean | Readonly<Record<string, (text: string) => boolean>> | undefined;
  /** Further keywords that say nothing of which values are valid. */
  annotations?: readonly string[] | undefined;
}

/** How many schemas may lead to one another before one of them goes into a part of the value. */
const LONGEST_CHAIN = 64;

/** What each dynamic anchor means on one way through the resources. A schema has a node for each scope that it is met in. */
interface Scope {
  readonly anchors: ReadonlyMap<string, Place>;
  readonly nodes: Map<Place, Node>;
  readonly inner: Map<Resource, Scope>;
}

function scopeOf(anchors: Scope['anchors']): Scope {
  return { anchors, nodes: new Map(), inner: new Map() };
}

/** The first resource on the way that has an anchor decides what it means. */
function enter(scope: Scope, resource: Resource): Scope {
  return remember(scope.inner, resource, () => {
    const anchors = new Map([...resource.dynamicAnchors, ...scope.anchors]);
    return anchors.size > scope.anchors.size ? scopeOf(anchors) : scope;
  });
}

/** Reads a schema of any dialect into nodes, or refuses it. */
export function readSchema(schema: unknown, options: FromJsonSchemaOptions): Node {
  const documents = new Documents(schema, options.documents ?? {}, options.dialect);
  // A worklist, because a chain of references can be longer than the stack is deep.
  const pending: [Node, Place, Scope][] = [];

  function nodeAt(place: Place, outer: Scope): Node {
    const scope = enter(outer, place.resource);
    return remember(scope.nodes, place, () => {
      const node = nodeOf(place.where, {});
      assertSize(pending.push([node, place, scope]), place.where);
      return node;
    });
  }

  function readValue(name: string, value: unknown, place: Place, scope: Scope): unknown {
    const where = pointerTo(place.where, name);
    if (name === '$ref' || name === '$dynamicRef') {
      const [target, anchor] = documents.find(value as string, place, where);
      const isDynamic = name === '$dynamicRef' && target.resource.dynamicAnchors.has(anchor);
      return Object.assign(nodeAt((isDynamic && scope.anchors.get(anchor)) || target, scope), {
        isShared: true,
      });
    }
    const { takes, role } = KEYWORDS.get(name)!;
    if (takes.holds)
      return mapSchemas(name, value, (inner, keys) => nodeAt(documents.inside(place, inner, keys), scope));
    if (role === 'unseen') return value;
    const copy = safeParse(jsonData, value);
    return copy.ok ? copy.value : refuse(where, `is not plain JSON: a value ${copy.issues[0]!.message}`);
  }

  function readKeywords(place: Place, scope: Scope): Keywords {
    const { schema, where, dialect } = place;
    if (typeof schema === 'boolean') return schema ? {} : { enum: [] };
    if (!isPlain(schema)) refuse(where, 'must be a schema: an object, true or false');
    const { nullable, ...rest } = schema;
    const isOpenApi = dialect === 'openapi-3.0';
    if (isOpenApi && typeof (nullable ?? false) !== 'boolean')
      refuse(`${where}/nullable`, 'must be true or false');

    const keywords: Keywords = {};
    for (const [name, value] of Object.entries(isOpenApi ? withNumericBounds(rest) : schema)) {
      const isNote = !KEYWORDS.has(name) && (name.startsWith('x-') || options.annotations?.includes(name));
      if (value === undefined || isNote) continue;
      const { role } = keywordAt(place, name, value);
      const read = readValue(name, value, place, scope);
      if (role !== 'unseen') keywords[name] = read;
    }
    if (!(options.formats ?? (!dialect || isOld(dialect)))) delete keywords.format;
    return modernized(keywords, place);
  }

  const root = nodeAt(documents.root, scopeOf(new Map()));
  for (const [node, place, scope] of pending) {
    const own = nodeOf(node.where, readKeywords(place, scope), options.formats);
    const isNullable = place.dialect === 'openapi-3.0' && (place.schema as Members).nullable;
    const { keywords, checks } = isNullable ? orNull(own, options.formats) : own;
    Object.assign(node, { keywords, checks });
  }
  const lengths = new Map<Node, number>();
  for (const [node] of pending) chainFrom(node, [], lengths);
  return root;
}

/** The keyword of this name, if it may stand at the place with this value. */
function keywordAt({ schema, where: holder, dialect }: Place, name: string, value: unknown): Keyword {
  const where = pointerTo(holder, name);
  const keyword =
    KEYWORDS.get(name) ?? refuse(where, `is not a keyword that can be enforced: ${adviceOn(name)}`);
  const { takes, role, since = 0, until = Infinity } = keyword;
  if (dialect && (DRAFTS[dialect] < since || DRAFTS[dialect] > until))
    refuse(where, `cannot be enforced in ${dialect}: remove it, or name a dialect that has it`);
  if (!takes.test(value)) refuse(where, `must be ${takes.words}`);
  if (!role && name !== '$ref' && isOld(dialect) && (schema as Members).$ref !== undefined)
    refuse(where, `has no effect beside $ref in ${dialect}: remove it, or move the $ref into allOf`);
  return keyword;
}

function adviceOn(name: string): string {
  if (name === 'nullable') return `pass { dialect: 'openapi-3.0' }, or add "null" to the type`;
  if (name.startsWith('$recursive')) return 'convert the schema to draft 2020-12';
  const plain = (text: string): string => text.replace(/[$_-]/g, '').toLowerCase();
  const meant = [...KEYWORDS.keys()].find((known) => plain(known) === plain(name));
  return meant ? `write ${meant}` : 'if it is only a note, list it in { annotations }';
}

/** In OpenAPI 3.0, `exclusiveMinimum` says whether `minimum` is exclusive. */
function withNumericBounds(schema: Members): Members {
  const result = { ...schema };
  for (const bound of ['minimum', 'maximum']) {
    const flag = `exclusiveM${bound.slice(1)}`;
    if (schema[flag] === false) delete result[flag];
    if (schema[flag] === true && bound in schema)
      Object.assign(result, { [flag]: schema[bound], [bound]: undefined });
  }
  return result;
}

/** OpenAPI 3.0's `nullable` widens the `type` beside it. With no type, it can only be meant for the whole schema. */
function orNull(node: Node, formats: FromJsonSchemaOptions['formats']): Node {
  const { where, keywords } = node;
  if (!keywords.type) return nodeOf(where, { anyOf: [node, nodeOf(where, { type: 'null' })] });
  return nodeOf(where, { ...keywords, type: [...new Set([keywords.type, 'null'].flat())] }, formats);
}

/** The keywords in the words of draft 2020-12. */
function modernized(
  { additionalItems, dependencies, $dynamicRef, ...keywords }: Keywords,
  { where, dialect }: Place,
): Keywords {
  if (Array.isArray(keywords.items)) {
    if (keywords.prefixItems || (dialect && DRAFTS[dialect] === 2020))
      refuse(`${where}/items`, 'must be one schema in draft 2020-12: a list belongs in prefixItems');
    keywords.prefixItems = keywords.items;
    if (additionalItems) keywords.items = additionalItems;
    else delete keywords.items;
  } else if (additionalItems && keywords.prefixItems) {
    refuse(`${where}/additionalItems`, 'has no effect beside prefixItems: write items');
  }
  const more: Node[] = $dynamicRef ? [$dynamicRef] : [];
  for (const [key, dependent] of Object.entries(dependencies ?? {})) {
    const name = Array.isArray(dependent) ? 'dependentRequired' : 'dependentSchemas';
    more.push(nodeOf(where, { [name]: { [key]: dependent } }));
  }
  if (more.length) keywords.allOf = [...(keywords.allOf ?? []), ...more];
  return keywords;
}

function nodeOf(where: string, keywords: Keywords, formats?: FromJsonSchemaOptions['formats']): Node {
  const checks: Check[] = 'format' in keywords ? [formatCheck(keywords.format, where, formats)] : [];
  for (const [name, { on, check: make }] of KEYWORDS) {
    const check = name in keywords && make?.(keywords[name], keywords);
    if (check)
      checks.push(on ? (value, verdict) => void (kindOf(value) === on && check(value, verdict)) : check);
  }
  return { where, keywords, checks, isShared: false };
}

function formatCheck(name: string, where: string, own: FromJsonSchemaOptions['formats']): Check {
  if (typeof own === 'object' && Object.hasOwn(own, name)) return textFormat(name, own[name]!);
  const fix = 'give a test for it in { formats }, or check none with { formats: false }';
  return (
    FORMATS.get(name) ??
    refuse(`${where}/format`, `is ${JSON.stringify(name)}, which cannot be checked: ${fix}`)
  );
}

/** The length of the longest chain of schemas that apply to one value, from a node on. `way` has led to the node. */
function chainFrom(node: Node, way: readonly Node[], lengths: Map<Node, number>): number {
  if (way.includes(node))
    refuse(node.where, 'leads back to itself for the same value: put the $ref under properties or items');
  if (way.length + (lengths.get(node) ?? 1) > LONGEST_CHAIN)
    refuse(way[0]!.where, `starts a chain of more than ${LONGEST_CHAIN} schemas for one value: flatten it`);
  return remember(lengths, node, () =>
    nodesIn(node, isInPlace).reduce(
      (most, next) => Math.max(most, 1 + chainFrom(next, [...way, node], lengths)),
      1,
    ),
  );
}
