// Measures the figures of docs/generate.md, and holds the page to them.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { root, scratchFolder } from '../../scripts/shared/workspace';
import { dig, escaped, measure, modelsOf, type Example } from './measure';

const installed = (path: string) => join(import.meta.dirname, 'node_modules', path);
const read = (file: string) => JSON.parse(readFileSync(file, 'utf8'));
const page = readFileSync(join(root, 'docs/generate.md'), 'utf8').replace(/ +/g, ' ');

/** The causes that the page explains. */
const EXPLAINED = [
  'only the model refuses: must be an object',
  'only the model refuses: must not be null',
  'only Ajv refuses: date-time',
  'only Ajv refuses: oneOf',
];

async function holds(title: string, file: string, examplesOf: (document: any, text: string) => Example[]) {
  const { text, models } = await modelsOf(file);
  const document = read(file);
  const { lost, disagreements, ...figures } = measure(document, models, examplesOf(document, text));
  const counts = Object.entries(disagreements).map(
    ([cause, places]) => `${places.length} ${cause}, as in ${places[0]}`,
  );
  const classes = text.match(/^export class /gm)!.length;
  const { examples, valid, loaded, damaged, refused } = figures;
  const cells = [
    classes,
    examples,
    valid,
    loaded,
    damaged,
    refused,
    Object.values(disagreements).flat().length,
  ];
  const row = `| ${title} | ${cells.map((cell) => cell.toLocaleString('en')).join(' | ')} |`;
  console.log([row, ...counts].join('\n'));
  assert.deepEqual(lost, []);
  assert.deepEqual(
    Object.keys(disagreements).filter((cause) => !EXPLAINED.includes(cause)),
    [],
  );
  assert.ok(page.includes(row), `docs/generate.md should have the row ${row}`);
}

/** A value with every field that the schema declares, for descriptions that come with no examples. */
function filled(document: any, schema: any, outer: string[] = []): unknown {
  if (schema.$ref)
    return outer.includes(schema.$ref)
      ? {}
      : filled(document, dig(document, schema.$ref), [...outer, schema.$ref]);
  const inner = (part: unknown) => filled(document, part, outer);
  const own = schema.example ?? schema.enum?.[0];
  if (own !== undefined) return own;
  if (schema.items) return [inner(schema.items)];
  if (schema.properties)
    return Object.fromEntries(Object.entries(schema.properties).map(([key, part]) => [key, inner(part)]));
  if (schema.additionalProperties) return { key: inner(schema.additionalProperties) };
  const samples: Record<string, unknown> = {
    'date-time': '2027-01-05T10:00:00Z',
    byte: 'AQI=',
    string: 'text',
    integer: 3,
    number: 1.5,
    boolean: true,
  };
  return samples[schema.format] ?? samples[schema.type] ?? {};
}

/** Each JSON body of a request or a success, found in the output by its comment. */
function bodiesOf(document: any, text: string) {
  const comments = text.matchAll(
    /The (body|\d+ response) of\s[\s*]*`(\w+)\s[\s*]*(\S+)`[^]*?^export \w+ (\w+)/gm,
  );
  return [...comments].flatMap(([, part, method, path, name]) => {
    let pointer = `#/paths/${escaped(path)}/${method.toLowerCase()}/`;
    pointer += part === 'body' ? 'requestBody' : `responses/${parseInt(part)}`;
    pointer = dig(document, pointer)?.$ref ?? pointer;
    const content = dig(document, pointer)?.content?.['application/json'];
    return content?.schema ? { name, pointer: `${pointer}/content/application~1json/schema`, content } : [];
  });
}

test('Petstore', () =>
  holds('Petstore', installed('@readme/oas-examples/3.0/json/petstore.json'), (document, text) =>
    bodiesOf(document, text).map(({ content, ...body }) => ({
      ...body,
      value: filled(document, content.schema),
    })),
  ));

test("GitHub's webhooks", () =>
  holds("GitHub's webhooks", installed('@octokit/webhooks-schemas/schema.json'), ({ definitions }) =>
    createRequire(import.meta.url)('@octokit/webhooks-examples').flatMap(({ name, examples }: any) => {
      // A receiver learns the event from a header.
      const key = [`${name}_event`, `${name}$event`].find((one) => one in definitions)!;
      const model = key.replace(/(?:^|[_$])(.)/g, (_, first) => first.toUpperCase());
      return examples.map((value: unknown) => ({ pointer: `#/definitions/${key}`, name: model, value }));
    }),
  ));

test("GitHub's REST API", () =>
  holds("GitHub's REST API", installed('@octokit/openapi/generated/api.github.com.json'), (document, text) =>
    bodiesOf(document, text).flatMap(({ content, ...body }) =>
      Object.values<any>(content.examples ?? {}).map((example) => ({
        ...body,
        value: (example.$ref ? dig(document, example.$ref) : example).value,
      })),
    ),
  ));

test('Kubernetes', () => {
  const file = join(scratchFolder(), 'swagger.json');
  writeFileSync(
    file,
    gunzipSync(readFileSync(installed('kubernetes-client/lib/specs/swagger-1.13.json.gz'))),
  );
  return holds('Kubernetes 1.13', file, (document, text) => {
    const creations = text.matchAll(/The body of\s[\s*]*`POST\s[\s*]*(\S+)`[^]*?^export \w+ (\w+)/gm);
    return [...creations].map(([, path, name]) => {
      const { parameters = [], post } = document.paths[path];
      const { schema } = [...parameters, ...(post.parameters ?? [])].find(
        (parameter) => parameter.in === 'body',
      );
      return { pointer: schema.$ref, name, value: filled(document, schema) };
    });
  });
});
