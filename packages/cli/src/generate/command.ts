import { existsSync, mkdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { remember } from '../../../core/src/shared/objects';
import { Failure, type Command } from '../command';
import { replaceFile } from '../replace-file';
import { visible } from './code';
import { Files, isObject, refuse, textAt, type Place } from './files';
import { pascalCase } from './names';
import { Normaliser } from './normalise';
import { outlineOf } from './outline';
import { Printer } from './print';
import { relate } from './relate';
import { isApi, rootsOf, type Root } from './roots';
import { schemaOfSamples } from './samples';
import type { Note } from './schema';

const HELP = `Usage: entt-models generate [options] <file...>

Writes models for an OpenAPI or Swagger description, a JSON Schema, or samples of data, in JSON or YAML.
Several samples make one model. What the models do not check is listed, and marked in the code.

Options:
  -o, --output <file>  Write to this file, and not to standard output
  --force              Replace that file if it exists
  --operation <id>     Only this operation, with what it refers to. Give its operationId, or
                       "GET /pets". A * stands for any text, and the option may be repeated
  --schema <name>      Only this schema, with what it refers to. The same holds
  --tolerant           Also take enum members, tags and keys that the description does not have
  --text-dates         Keep dates as text, with their offsets and all their digits
  --assume <zone>      Read a time that has no offset as one in this zone: utc, local or +02:00
  --name <name>        The name of a sample's model, or of a JSON Schema as a whole
  --from <kind>        Read the files as a "schema" or as a "sample", where they could be either
  -h, --help           Show this

Exit codes:
  0  The models are written
  2  Nothing was done: the message says why
`;

const options = {
  output: { type: 'string', short: 'o' },
  force: { type: 'boolean' },
  operation: { type: 'string', multiple: true },
  schema: { type: 'string', multiple: true },
  tolerant: { type: 'boolean' },
  'text-dates': { type: 'boolean' },
  assume: { type: 'string' },
  name: { type: 'string' },
  from: { type: 'string' },
} as const;

type Values = Parameters<Command<typeof options>['run']>[1];

/** How many places of one kind are listed. */
const MOST_LISTED = 10;

export const generateCommand: Command<typeof options> = {
  summary: 'Writes models from OpenAPI, JSON Schema or sample JSON',
  help: HELP,
  options,
  run(paths, values, output) {
    if (!paths.length) throw new Failure(`Name the file to read.\n\n${HELP}`);
    const { output: target, assume } = values;
    if (
      assume !== undefined &&
      (values['text-dates'] || !/^(utc|local|[+-]([01]\d|2[0-3]):[0-5]\d)$/.test(assume))
    )
      throw new Failure(
        '--assume takes utc, local or an offset such as +02:00, and does not go with --text-dates.',
      );
    if (target !== undefined && paths.some((path) => resolve(path) === resolve(target)))
      throw new Failure(`${target} is the input. Name another file for the output.`);
    if (target !== undefined && !values.force && existsSync(target))
      throw new Failure(`${target} exists. Add --force to replace it.`);
    const { text, notes } = generate(paths, values);
    if (target === undefined) output.print(text);
    else {
      save(target, text);
      output.warn(`Wrote ${target}.\n`);
    }
    if (notes.length) output.warn(reportOf(notes));
    return 0;
  },
};

function generate(paths: string[], values: Values): { text: string; notes: Note[] } {
  try {
    const roots = read(paths, values);
    const isTolerant = !!values.tolerant;
    const normaliser = new Normaliser(roots, { isTolerant, hasTextDates: !!values['text-dates'] });
    relate(normaliser.shapes, (model) => normaliser.basesOf(model), isTolerant);
    const printer = new Printer(outlineOf(roots, normaliser.shapes), values.assume);
    const header = `Written by \`entt-models generate\` from ${paths.map((path) => basename(path)).join(', ')}.`;
    return { text: printer.module(header), notes: printer.notes };
  } catch (error) {
    // A message may quote the file, which must not reach the terminal's controls.
    if (error instanceof Failure) throw new Failure(visible(error.message));
    if (!/call stack/.test(String(error))) throw error;
    throw new Failure(
      `${paths[0]}: its schemas refer to each other in too long a chain. Select fewer of them.`,
    );
  }
}

function read(paths: string[], { from, name, schema = [], operation = [] }: Values): Root[] {
  if (from !== undefined && from !== 'schema' && from !== 'sample')
    throw new Failure('--from takes schema or sample.');
  const files = new Files();
  const documents = paths.map((path) => files.open(path));
  const description = documents.find((document) => (from ?? kindOf(document)) === 'schema');
  const fileName = basename(paths[0]!).replace(/(\.schema)?\.\w+$/, '');
  if (description) {
    if (paths.length > 1)
      refuse(description, 'is a description, so name no other file. Those that it refers to are read.');
    const wanted = pascalCase(name ?? textAt(description, 'title') ?? fileName);
    return rootsOf(files, description, wanted, { schemas: schema, operations: operation });
  }
  if (schema.length || operation.length)
    refuse(documents[0]!, 'is a sample, which has no schemas or operations to select');
  const samples = documents.map(({ value }) => value);
  return [{ name: pascalCase(name ?? fileName), schema: schemaOfSamples(samples, documents[0]!.at) }];
}

function kindOf(document: Place): 'schema' | 'sample' {
  const { value } = document;
  if (isApi(document) || textAt(document, '$schema')?.includes('json-schema.org')) return 'schema';
  if (typeof value !== 'object' || value === null)
    refuse(document, 'holds no object or list, so it is no description');
  if (!isObject(value)) return 'sample';
  const signs = Object.keys(value).filter((key) =>
    key === 'type'
      ? /^(object|array|string|number|integer|boolean)\b/.test(String(value.type))
      : /^(properties|definitions|\$defs|\$ref|(all|any|one)Of|paths|components|asyncapi|swaggerVersion)$/.test(
          key,
        ),
  );
  if (!signs.length) return 'sample';
  if (signs.includes('type') && (isObject(value.properties) || isObject(value.items))) return 'schema';
  return refuse(
    document,
    `has the key "${signs[0]}", but no "openapi", "swagger" or "$schema". If it is a JSON Schema, add --from schema. If it is data, add --from sample.`,
  );
}

function save(target: string, text: string): void {
  const stats = statSync(target, { throwIfNoEntry: false });
  if (stats && !stats.isFile()) throw new Failure(`${target} is not a file. Name a file for the output.`);
  const path = stats ? realpathSync(target) : target;
  mkdirSync(dirname(path), { recursive: true });
  replaceFile(path, text);
}

function reportOf(notes: readonly Note[]): string {
  const byText = new Map<string, Set<string>>();
  for (const { text, at } of notes) remember(byText, text, () => new Set()).add(at);
  const lines = [...byText].flatMap(([text, places]) => [
    `  ${text}`,
    ...[...places].slice(0, MOST_LISTED).map((at) => `    ${at}`),
    ...(places.size > MOST_LISTED ? [`    and ${places.size - MOST_LISTED} more`] : []),
  ]);
  return `The models do not check these. Each place is marked "Not checked" in the code.\n${lines.map(visible).join('\n')}\n`;
}
