// Reads JSON and YAML files, and follows references between them.
import { readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseJson, Unknown, ValidationError } from 'entt-models';
import { LineCounter, parseDocument } from 'yaml';
import { faultyLine, findFault } from '../../../core/src/load/json';
import { keyOfStep, stepOf } from '../../../core/src/shared/pointers';
import { Failure } from '../command';

const MOST_MEGABYTES = 32;
const MOST_LEVELS = 200;
/** YAML's aliases let a small file stand for any number of values. */
const MOST_VALUES = 5_000_000;
const MOST_ALIASES = 10_000;

/** A value, and where it was found. */
export interface Place {
  readonly value: unknown;
  /** The file and the JSON pointer, for people. */
  readonly at: string;
  /** The URL of the file. */
  readonly file: string;
  /** The URL that references start from: that of the nearest `$id`, or of the file. */
  readonly base: string;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function refuse({ at }: { at: string }, fault: string): never {
  throw new Failure(`${at}: ${fault}`);
}

/** The place at the end of some keys. Its value is undefined if there is none. */
export function inside(place: Place, ...keys: string[]): Place {
  return keys.reduce(({ value: holder, at, file, base }, key) => {
    const isThere = typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key);
    const value: unknown = isThere ? Reflect.get(holder, key) : undefined;
    return {
      value,
      at: `${at}/${stepOf(key)}`,
      file,
      base: baseOf(value, base),
    };
  }, place);
}

/** The members of an object that may be absent. */
export function membersOf(place: Place): [key: string, member: Place][] {
  if (place.value != null && !isObject(place.value)) refuse(place, 'must be an object');
  return Object.keys(place.value ?? {}).map((key) => [key, inside(place, key)]);
}

/** The items of a list that may be absent. */
export function itemsOf(place: Place): Place[] {
  const items = place.value ?? [];
  return Array.isArray(items)
    ? items.map((_, index) => inside(place, `${index}`))
    : refuse(place, 'must be a list');
}

export function textAt(place: Place, key: string): string | undefined {
  const { value } = inside(place, key);
  return typeof value === 'string' ? value : undefined;
}

/** Draft 4 spells it `id`, which is a common key of data too, so there it counts only beside `$schema`. */
function idOf(value: unknown): string | undefined {
  const id = isObject(value) && (value.$id ?? (value.$schema && value.id));
  return typeof id === 'string' ? id : undefined;
}

function baseOf(value: unknown, outer: string): string {
  const id = idOf(value);
  return id && URL.canParse(id, outer) ? new URL(id, outer).href.replace(/#.*/, '') : outer;
}

/** The files of one run. */
export class Files {
  /** By the URL of a file, of an `$id` or of an anchor. */
  readonly #known = new Map<string, Place>();
  #folder: string | undefined;

  open(path: string): Place {
    const file = pathToFileURL(path).href;
    const known = this.#known.get(file);
    if (known) return known;
    const value = readData(path);
    // From the first file, so that the output is the same wherever the command runs.
    const name = relative((this.#folder ??= dirname(resolve(path))), path).replace(/\\/g, '/');
    const root = { value, at: `${name}#`, file, base: baseOf(value, file) };
    this.#known.set(file, root);
    this.#index(root);
    return root;
  }

  /** What a reference names. The place is that of its text. */
  follow(reference: Place): Place {
    const { value: text, base, file } = reference;
    if (typeof text !== 'string' || !URL.canParse(text, text.startsWith('#') ? base : file))
      refuse(reference, 'must be a reference, such as "#/$defs/Pet"');
    const [, address = '', fragment = ''] = /^([^#]*)#?(.*)$/s.exec(text)!;
    const byId = address ? URL.canParse(address, base) && new URL(address, base).href : base;
    const root = this.#known.get(byId || '') ?? this.#openFrom(reference, new URL(address, file));
    const [anchor, ...keys] = decoded(fragment).split('/');
    const target = anchor
      ? this.#known.get(`${root.base}#${fragment}`)
      : inside(root, ...keys.map(keyOfStep));
    return target?.value === undefined ? refuse(reference, `there is nothing at "${text}"`) : target;
  }

  /** A part of a description, such as a response, which may be given by a reference. */
  resolved(place: Place): Place {
    for (let steps = 0; inside(place, '$ref').value !== undefined; steps++) {
      if (steps > MOST_LEVELS) refuse(place, 'refers to itself');
      place = this.follow(inside(place, '$ref'));
    }
    return place;
  }

  #openFrom(reference: Place, url: URL): Place {
    if (url.protocol !== 'file:' || url.host || url.pathname.startsWith('//'))
      refuse(
        reference,
        `"${reference.value}" is not a local file. ${DOWNLOAD}, and refer to that by a relative path.`,
      );
    try {
      return this.open(relative('.', fileURLToPath(url)));
    } catch (error) {
      return refuse(reference, (error as Error).message);
    }
  }

  /** Notes the ids and the anchors of a file, and holds it to the limits. */
  #index(root: Place): void {
    let count = 0;
    const visit = (place: Place, depth: number): void => {
      const { value, base } = place;
      if (++count > MOST_VALUES)
        refuse(root, `has more than ${MOST_VALUES} values once its aliases are expanded`);
      if (typeof value !== 'object' || value === null) return;
      if (depth > MOST_LEVELS) refuse(place, `is nested more than ${MOST_LEVELS} levels deep`);
      const anchor = textAt(place, '$anchor') ?? idOf(value)?.split('#')[1];
      if (anchor) this.#known.set(`${base}#${anchor}`, place);
      if (!this.#known.has(base)) this.#known.set(base, place);
      for (const key of Object.keys(value)) visit(inside(place, key), depth + 1);
    };
    visit(root, 0);
  }
}

const DOWNLOAD = 'This command does not use the network: save a copy';

/** People leave a `%` in a pointer as it is. */
function decoded(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

function readData(path: string): unknown {
  const source = { at: path };
  if (/^https?:\/\//i.test(path)) refuse(source, `is not a local file. ${DOWNLOAD}, and name that.`);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) refuse(source, stats ? 'is not a file' : 'there is no such file');
  if (stats.size > MOST_MEGABYTES * 2 ** 20) refuse(source, `is larger than ${MOST_MEGABYTES} MB`);
  const text = decode(readFileSync(path), source);
  if (!text.trim()) refuse(source, 'is empty');
  if (/^\s*</.test(text))
    refuse(source, 'is HTML or XML, not JSON or YAML. Save the raw file, and not its web page.');
  const isJson = !/\.ya?ml$/i.test(path) && (/\.json$/i.test(path) || /^\s*[{[]/.test(text));
  return isJson ? readJson(text, source) : readYaml(text, source);
}

function decode(bytes: Buffer, source: { at: string }): string {
  const encoding = { fffe: 'UTF-16LE', feff: 'UTF-16BE' }[bytes.toString('hex', 0, 2)] ?? 'UTF-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return refuse(
      source,
      `is not valid ${encoding} at line ${faultyLine(bytes, encoding)}. Save it as UTF-8.`,
    );
  }
}

function readJson(text: string, source: { at: string }): unknown {
  try {
    return parseJson(Unknown, text);
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    const { code, message } = error.issues[0]!;
    if (code === 'tooDeep') refuse(source, `is nested more than ${MOST_LEVELS} levels deep`);
    return refuse(
      source,
      message.includes(':') ? message : `${message}: unexpected text at ${placeOfFault(text)}`,
    );
  }
}

/** `parseJson` does not search a large text. */
function placeOfFault(text: string): string {
  const lines = text.slice(0, (findFault(text) ?? text.length) + 1).split('\n');
  return `line ${lines.length}, column ${lines.at(-1)!.length}`;
}

function readYaml(text: string, source: { at: string }): unknown {
  const lineCounter = new LineCounter();
  // Only what JSON has: a date stays text, and so does a key such as 200.
  const asJson = { schema: 'core', resolveKnownTags: false, stringKeys: true, merge: true } as const;
  try {
    const document = parseDocument(text.replace(/\r\n?/g, '\n'), {
      ...asJson,
      lineCounter,
      prettyErrors: false,
    });
    const [fault] = document.errors;
    if (!fault) return document.toJS({ maxAliasCount: MOST_ALIASES });
    const { line, col } = lineCounter.linePos(fault.pos[0]);
    const cause =
      fault.code === 'MULTIPLE_DOCS' ? 'A file may hold one document, and a second begins' : fault.message;
    throw new Error(`${cause} at line ${line}, column ${col}`);
  } catch (error) {
    return refuse(source, `is not valid YAML: ${(error as Error).message}`);
  }
}
