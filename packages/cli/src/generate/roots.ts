// Finds what to declare for a description: its named schemas, and the parameters, bodies and responses of its operations.
import { Failure } from '../command';
import { inside, isObject, itemsOf, membersOf, refuse, textAt, type Files, type Place } from './files';
import { pascalCase, shortNames } from './names';
import { Reader } from './reader';
import { Schema } from './schema';

/** A schema that the output has a name for. */
export interface Root {
  readonly name: string;
  readonly schema: Schema;
  /** For its comment. */
  readonly summary?: string;
  /** A failure gets no name of its own if its schema has one. */
  readonly role?: 'request' | 'success' | 'failure';
}

export interface Selection {
  readonly schemas: readonly string[];
  readonly operations: readonly string[];
}

interface Operation {
  readonly place: Place;
  readonly shared: Place;
  /** Such as `GET /pets`. */
  readonly route: string;
  readonly id: string | undefined;
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];
const LOCATIONS = { path: 'Path', query: 'Query', header: 'Headers', cookie: 'Cookies', formData: 'Body' };
const SEPARATORS = new Map(
  Object.entries({ csv: ',', ssv: ' ', tsv: '\t', pipes: '|', spaceDelimited: ' ', pipeDelimited: '|' }),
);

export function isApi({ value }: Place): boolean {
  return isObject(value) && ('openapi' in value || 'swagger' in value);
}

/** `name` is for the schema that a JSON Schema file is as a whole. */
export function rootsOf(files: Files, document: Place, name: string, selection: Selection): Root[] {
  const version = inside(document, 'openapi').value ?? inside(document, 'swagger').value;
  if (isApi(document) && !/^(2|2\.0|3|3\.[01](\..+)?)$/.test(String(version)))
    refuse(
      document,
      `has the version ${JSON.stringify(version)}. Swagger 2.0 and OpenAPI 3.0 and 3.1 can be read.`,
    );

  const lists = [['components', 'schemas'], ['definitions'], ['$defs']];
  const listed = lists.flatMap((keys) => membersOf(files.resolved(inside(document, ...keys))));
  const names = shortNames(listed.map(([key]) => key));
  const named = listed.map(([key, place], index) => ({ key, place, name: names[index]! }));
  const isOnlyList = Object.keys(document.value ?? {}).every((key) =>
    /^(\$(?!ref)|definitions|title|description|id)/.test(key),
  );
  if (!isApi(document) && !(listed.length && isOnlyList)) named.unshift({ key: name, place: document, name });

  const reader = new Reader(files, new Map(named.map((entry) => [entry.place.at, entry])));
  const isAll = !selection.schemas.length && !selection.operations.length;
  const schemas = isAll ? named : select('schema', selection.schemas, named, ({ key, name }) => [key, name]);
  const all = isApi(document) && (isAll || selection.operations.length) ? operationsOf(files, document) : [];
  const operations = isAll
    ? all
    : select('operation', selection.operations, all, ({ id, route }) => (id ? [id, route] : [route]));
  // Operations may share a response.
  const seen = new Set<string>();
  const roots = [
    ...schemas.map(({ name, place }) => ({ name, schema: reader.schemaAt(place) })),
    ...operations.flatMap((operation) => [
      ...requestOf(operation, reader),
      ...responsesOf(operation, reader),
    ]),
  ].filter(({ name, schema }) => !seen.has(name + schema.at) && seen.add(name + schema.at));
  if (!roots.length) refuse(document, `has no schema${isAll ? '' : ' for what was selected'}`);
  reader.finish();
  return roots;
}

function select<T>(noun: string, patterns: readonly string[], all: T[], namesOf: (item: T) => string[]): T[] {
  const chosen = patterns.flatMap((pattern) => {
    const expression = new RegExp(`^${pattern.replace(/[$()+.?[\\\]^{|}]/g, '\\$&').replace(/\*+/g, '.*')}$`);
    const matches = all.filter((item) => namesOf(item).some((name) => expression.test(name)));
    if (matches.length) return matches;
    const plain = (text: string): string => text.replace(/[^\p{L}\d]/gu, '').toLowerCase();
    const known = all.map((item) => namesOf(item)[0]!);
    const similar = known.filter((name) => plain(name).includes(plain(pattern)));
    const examples = (similar.length ? similar : known).slice(0, 8).join(', ');
    throw new Failure(
      `No ${noun} is named "${pattern}". ${examples ? `Some that there are: ${examples}` : 'There is none.'}`,
    );
  });
  return all.filter((item) => chosen.includes(item));
}

function operationsOf(files: Files, document: Place): Operation[] {
  const paths = ['paths', 'webhooks'].flatMap((key) => membersOf(files.resolved(inside(document, key))));
  return paths.flatMap(([path, item]) => {
    if (path.startsWith('x-')) return [];
    const shared = files.resolved(item);
    return membersOf(shared)
      .filter(([method]) => METHODS.includes(method))
      .map(([method, place]) => ({
        place,
        shared,
        route: `${method.toUpperCase()} ${path}`,
        id: textAt(place, 'operationId'),
      }));
  });
}

function nameOf({ id, route }: Operation): string {
  return pascalCase(id ?? route.replace(/\{/g, 'by-'));
}

/** A class for each part of a request, since each is parsed by itself. */
function requestOf(operation: Operation, reader: Reader): Root[] {
  const { place, shared, route } = operation;
  const parameters = [shared, place]
    .flatMap((holder) => itemsOf(inside(holder, 'parameters')))
    .map((parameter) => reader.files.resolved(parameter));
  const parts = Object.entries(LOCATIONS).flatMap(([location, suffix]): [string, Schema][] => {
    const own = parameters.filter((parameter) => textAt(parameter, 'in') === location);
    // A later parameter replaces one of the path's.
    const byName = new Map(
      own.flatMap((parameter) => keysFor(parameter, reader)).map((key) => [key.name, key]),
    );
    const properties = new Map([...byName].map(([name, { schema }]) => [name, schema]));
    const required = [...byName.keys()].filter((name) => byName.get(name)!.isRequired);
    return own.length
      ? [[suffix, new Schema(`${place.at}/parameters`, { type: ['object'], properties, required })]]
      : [];
  });
  const holder = parameters.findLast((parameter) => textAt(parameter, 'in') === 'body');
  const body = contentOf(holder ?? reader.files.resolved(inside(place, 'requestBody')));
  if (body) parts.push(['Body', reader.schemaAt(body)]);
  return parts.map(([suffix, schema]) => ({
    name: nameOf(operation) + suffix,
    schema,
    summary: `The ${suffix.toLowerCase()} of \`${route}\`.`,
    role: 'request',
  }));
}

/** The keys that a request has for a parameter. By default, an object in a query is sent as its own keys. */
function keysFor(place: Place, reader: Reader): { name: string; schema: Schema; isRequired: boolean }[] {
  // Swagger has the keywords on the parameter itself, where `required` means something else.
  const { required, ...keywords } = place.value as Record<string, unknown>;
  const name = textAt(place, 'name') ?? refuse(place, 'must have a name');
  const content = contentOf(place);
  const isForm = (keywords.style ?? (keywords.in === 'query' && 'form')) === 'form';
  const isRepeated = content
    ? (keywords.explode ?? isForm) && keywords.in === 'query'
    : keywords.collectionFormat === 'multi';
  const isJsonText = keywords.content !== undefined;
  const target = content && !isJsonText && keywords.style !== 'deepObject' && reader.files.resolved(content);
  const members = target ? membersOf(inside(target, 'properties')) : [];
  if (target && members.length && isRepeated) {
    const needed = required === true ? itemsOf(inside(target, 'required')).map(({ value }) => value) : [];
    return members.map(([key, member]) => ({
      name: key,
      schema: reader.schemaAt(member),
      isRequired: needed.includes(key),
    }));
  }

  const schema = new Schema(place.at, {}, [reader.schemaAt(content ?? { ...place, value: keywords })]);
  schema.description = textAt(place, 'description');
  schema.deprecated = keywords.deprecated === true;
  schema.isJsonText = isJsonText;
  if (!isRepeated)
    schema.separator = SEPARATORS.get(String(keywords.style ?? keywords.collectionFormat)) ?? ',';
  if (target && (members.length || textAt(target, 'type') === 'object'))
    schema.notes.push({
      at: place.at,
      text: 'the style of this object, which is read and written as name[key]',
    });
  // Servers give the names of headers in lower case.
  return [
    { name: keywords.in === 'header' ? name.toLowerCase() : name, schema, isRequired: required === true },
  ];
}

function responsesOf(operation: Operation, reader: Reader): Root[] {
  const responses = membersOf(inside(operation.place, 'responses')).flatMap(([status, given]) => {
    if (status.startsWith('x-')) return [];
    const place = reader.files.resolved(given);
    const content = contentOf(place);
    return content ? [{ status, content, sharedAs: place !== given && place.at.replace(/.*\//s, '') }] : [];
  });
  const main =
    responses.find(({ status }) => status.startsWith('2')) ??
    responses.find(({ status }) => status === 'default');
  return responses.map((response): Root => {
    const { status, content, sharedAs } = response;
    const schema = reader.schemaAt(content);
    const role =
      status.startsWith('2') || (response === main && !hasSuccess(operation)) ? 'success' : 'failure';
    if (role === 'failure' && sharedAs)
      return { name: pascalCase(`${sharedAs.replace(/response$/i, '')} response`), schema, role };
    const suffix = response === main && role === 'success' ? '' : status;
    const summary = `The ${status} response of \`${operation.route}\`.`;
    return { name: pascalCase(`${nameOf(operation)} response ${suffix}`), schema, summary, role };
  });
}

function hasSuccess({ place }: Operation): boolean {
  return membersOf(inside(place, 'responses')).some(([status]) => status.startsWith('2'));
}

/** The schema of a parameter, a body or a response: that for JSON, or else for a form. */
function contentOf(holder: Place): Place | undefined {
  const media = membersOf(inside(holder, 'content'));
  const preferred = [/^application\/json\b/, /json|\*\/\*/, /form/].flatMap((pattern) =>
    media.filter(([type]) => pattern.test(type)).map(([, place]) => place),
  );
  return [holder, ...preferred]
    .map((place) => inside(place, 'schema'))
    .find(({ value }) => value !== undefined);
}
