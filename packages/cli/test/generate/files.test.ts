import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { stringify } from 'yaml';
import { command } from '../support/command';
import { api, generateFrom, integer, load, object, ref, saved, text } from '../support/generate';

const $schema = 'http://json-schema.org/draft-07/schema#';
const shop = api(
  {
    Pet: { oneOf: [ref('Cat'), text], discriminator: { propertyName: 'kind', mapping: { cat: 'Cat' } } },
    Cat: {
      allOf: [
        object({ kind: text, größe: { ...integer, minimum: 1 }, born: { enum: ['2027-01-05', 'no'] } }),
      ],
    },
  },
  {
    '/pets': {
      get: {
        parameters: [{ name: 'a', in: 'query', schema: text }],
        responses: { 200: { content: { '*/*': { schema: ref('Pet') } } } },
      },
    },
  },
);
const [json, yaml] = [JSON.stringify(shop, null, 2), stringify(shop)];

test.each<[string, string | Buffer]>([
  ['api.yaml', yaml],
  ['api', `\ufeff# Ours\n---\n${yaml}`.replace(/\n/g, '\r\n')],
  ['api.yml', Buffer.from(`\ufeff${yaml}`, 'utf16le')],
  ['api.json', Buffer.from(`\ufeff${json}`, 'utf16le').swap16()],
  ['api.txt', `\ufeff${json}`],
])('one description gives one text, saved as %s', (name, content) => {
  const expected = generateFrom({ 'api.json': json });
  expect(expected.printed).toContain('größe!: number');
  expect(generateFrom({ [name]: content }).printed).toBe(expected.printed.replace('api.json', name));
});

test('references lead to other files, to ids and to anchors', () => {
  const { printed } = generateFrom({
    'order.schema.json': {
      $schema,
      $id: 'https://example.com/order',
      ...object({
        to: { $ref: 'parts/post%20address.yaml' },
        count: { $ref: '#count' },
        again: { $ref: 'https://example.com/order#/$defs/a~1b' },
      }),
      $defs: { 'a/b': { $anchor: 'count', ...integer } },
    },
    'parts/post address.yaml':
      'base: &base { type: object }\n<<: *base\nproperties: { order: { $ref: ../order.schema.json } }',
  });
  const { Order, PostAddress } = load(printed);
  expect(Order.parse({ to: {}, count: 1, again: 2 }).to).toBeInstanceOf(PostAddress);
  expect(() => Order.parse({ to: { order: {} }, count: 1, again: 2 })).toThrow('to.order.count: is required');
});

describe('a file that cannot be read gets the cause and the place', () => {
  const bomb = (use: (alias: string) => string) =>
    [
      'a0: &a0 { b: 1 }',
      ...Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} ${use(`*a${n}`)}`),
    ].join('\n');
  const chain = (length: number, link: (next: object) => object) =>
    api({ ...Array.from({ length }, (_, index) => link(ref(`${index + 1}`))), [length]: object({}) });
  const withRef = ($ref: string) => api({ Pet: { $ref } });

  test.each<[string, string | Buffer | object, string | RegExp]>([
    ['a.json', '{\n  "a": 1,\n}', 'at line 3, column 1'],
    ['a.json', `[${'1,\n'.repeat(100_000)} ]`, 'at line 100001, column 2'],
    ['a.yaml', 'a:\n  b: 1\n c: 2', /is not valid YAML: .* at line 3, column 1/],
    ['a.yaml', 'a: 1\na: 2', 'must be unique at line 2, column 1'],
    ['a.yaml', 'a: 1\n---\na: 2', 'a second begins at line 2'],
    ['a.yaml', Buffer.from('a: 1\nb: größe', 'latin1'), 'is not valid UTF-8 at line 2'],
    ['a.yaml', ' \n', 'a.yaml: is empty'],
    ['a.yaml', '<!DOCTYPE html>', 'Save the raw file'],
    ['a.yaml', bomb((alias) => `[${alias}, ${alias}]`), 'alias'],
    ['a.yaml', bomb((alias) => `{ <<: [${alias}, ${alias}] }`), 'alias'],
    ['a.yaml', 'a: &a { b: *a }', 'is nested more than 200 levels deep'],
    ['a.yaml', '['.repeat(20_000), 'a.yaml: '],
    ['a.json', '['.repeat(20_000) + ']'.repeat(20_000), 'is nested more than 200 levels deep'],
    ['a.json', { openapi: '4.0.0' }, 'has the version "4.0.0"'],
    ['a.json', api({}), 'a.json#: has no schema'],
    ['a.json', { type: 'string' }, 'add --from schema'],
    ['a.json', api({ Pet: { type: 'str' } }), 'a.json#/components/schemas/Pet/type: must be one of string,'],
    ['a.json', api({ Pet: { required: true } }), '/Pet/required: must be a list of the names of properties'],
    ['a.json', api({ Pet: { anyOf: [ref('Pet'), text] } }), 'is one of its own options'],
    [
      'a.json',
      withRef('#/components/schemas/Pets'),
      '/Pet/$ref: there is nothing at "#/components/schemas/Pets"',
    ],
    [
      'a.json',
      chain(30, (next) => ({ oneOf: ['a', 'b'].map((key) => ({ allOf: [next, object({ [key]: text })] })) })),
      'combines too many',
    ],
    ['a.json', chain(20_000, (next) => next), 'too long a chain'],
    ['a.json', withRef('pet.json'), /Pet\/\$ref: .*pet.json: there is no such file/],
    [
      'a.json',
      withRef('https://example.invalid/pet.json'),
      /Pet\/\$ref: .* is not a local file.* save a copy/,
    ],
    ['a.json', withRef('//example.invalid/pet.json'), 'is not a local file'],
  ])('%s, case %#', (name, content, message) => {
    const { code, printed, warned } = generateFrom({ [name]: content });
    expect({ code, printed }).toEqual({ code: 2, printed: '' });
    expect(warned).toMatch(message);
  });
});

test('a damaged description gives models that load, or a message', () => {
  const places = (value: any, path: string[] = []): string[][] =>
    Object.entries(Object(value) === value ? value : {}).flatMap(([key, item]) => [
      [...path, key],
      ...places(item, [...path, key]),
    ]);
  const word = fc.constantFrom(
    '$ref',
    '$id',
    'type',
    'enum',
    'const',
    'items',
    'allOf',
    'oneOf',
    'not',
    'properties',
    'discriminator',
  );
  const junk = fc.oneof(
    fc.constantFrom<unknown>(null, true, -1, '', '#', 'object', [], {}, [null], ref('Pet'), [ref('Cat')]),
    fc.jsonValue({ maxDepth: 2 }),
  );
  const edited = fc
    .tuple(fc.constantFrom(...places(shop)), fc.option(word, { freq: 2 }), junk)
    .map(([path, key, value]) => {
      const copy = JSON.parse(json);
      path.slice(0, -1).reduce((inner, step) => inner[step], copy)[key ?? path.at(-1)!] = value;
      return JSON.stringify(copy);
    });
  const mistyped = fc
    .tuple(
      fc.constantFrom(json, yaml),
      fc.nat(yaml.length),
      fc.nat(9),
      fc.constantFrom(...':-&*!|>"\'[{#\n\t%?', ''),
    )
    .map(([source, start, length, typo]) => source.slice(0, start) + typo + source.slice(start + length));
  return fc.assert(
    fc.property(fc.oneof(edited, mistyped), (content) => {
      const { code, printed, warned } = generateFrom({ api: content });
      if (code) expect(warned).toMatch(/api(#.*)?: \S/);
      else expect(Object.values(load(printed))).not.toContain(undefined);
    }),
    { numRuns: Number(process.env.FUZZ_CASES ?? 60), seed: Number(process.env.FUZZ_SEED ?? 1) },
  );
});

test('samples merge into one model', () => {
  const paths = saved({
    'one.json': {
      user_id: 1,
      seen_at: '2027-01-05T10:00:00Z',
      note: null,
      by_day: { '2027-01-05': 3 },
      tags: [],
      type: 'object',
      properties: {},
    },
    'two.yaml':
      'user_id: 2\nseen_at: 2027-01-06T10:00:00Z\nnote: late\ntags: [{ name: a }, { name: b, rank: 1 }]',
  });
  const { printed } = command('generate', ...paths, '--from', 'sample', '--name', 'visit');
  for (const line of [
    'class Visit ',
    'userId!: number',
    'seenAt!: Date',
    'note!: string | null',
    'tags!: VisitTag[]',
    'rank?: number',
    'byDay?: Record<string, number>',
    'type?: string',
  ])
    expect(printed).toContain(line);
});

test('an output file is replaced only with --force, and not by a run that fails', () => {
  const [input, broken] = saved({ 'api.json': json, 'broken.json': '{' });
  const output = join(dirname(input), 'src/models.ts');
  expect(command('generate', input, '-o', output)).toMatchObject({ code: 0, printed: '' });
  const first = readFileSync(output, 'utf8');
  expect(first).toBe(command('generate', input).printed);

  expect(command('generate', input, '--tolerant', '-o', output)).toMatchObject({
    code: 2,
    warned: expect.stringContaining('--force'),
  });
  expect(command('generate', broken, '--force', '-o', output)).toMatchObject({ code: 2 });
  expect(command('generate', input, '--force', '-o', input)).toMatchObject({ code: 2 });
  expect(readFileSync(output, 'utf8')).toBe(first);

  command('generate', input, '--tolerant', '--force', '-o', output);
  expect(readFileSync(output, 'utf8')).toContain('open: true');
  expect(readdirSync(dirname(output))).toEqual(['models.ts']);
});

test("the manual's description gives the manual's models", () => {
  const page = readFileSync(join(import.meta.dirname, '../../../../docs/generate.md'), 'utf8');
  const [description, models] = ['yaml', 'ts'].map(
    (language) => page.split(`\`\`\`${language}\n`)[1].split('```')[0],
  );
  expect(generateFrom({ 'shop.yaml': description }).printed).toBe(models);
});
