import { beforeAll, expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { breaksOfConsumer, breaksOfEntries, type Break } from '../../scripts/compatibility/breaks';
import { emptyFolder, writeFiles } from '../support/projects';
import { attempt, root, tool } from '../support/shell';

const folder = emptyFolder();

const released = `
interface Limits { depth?: number; issues?: number }
interface Reader { depth: number }
export interface Type<T = unknown> { read(reader: Reader): T }
export interface LoadOptions { source?: 'json' | 'form'; limits?: Limits }
export interface Issue { code: string; hint?: string }
export interface Form<T> { readonly draft: T; reset(to?: T | null): void }
export type Values<T> = { [K in keyof T]?: T[K] };
export const Integer: Type<number>;
export function parse<T>(type: Type<T>, input: unknown, options?: LoadOptions): T;
type Known<T, K> = K extends keyof T ? unknown : never;
export function pluck<T extends object, K extends string>(from: T, key: K & Known<T, K>, or?: K): T[];
export interface Cursor<T> { depth: number; at<K extends string>(key: K): K extends keyof T ? Known<T, K>[] : never }
export function url(options?: { allowLocal?: boolean }): Issue[];
export function write(format: 'json'): string;
export function write(format?: 'object'): object;
function length_2(exactly: number | bigint): void;
export { length_2 as length }
export class Model {
  constructor(values?: object);
  static create<T>(this: new () => T, values?: Values<T>): T;
  get valid(): boolean;
  patch(input: string | object, options?: LoadOptions): this;
}
`;

const asReport = (declarations: string) => '```ts\n' + declarations + '```';

const breaking: [change: string, from: string, to: string, place: string][] = [
  ['a removed function', 'export function url', 'function url', 'url'],
  ['a removed renamed export', 'as length', 'as size', 'length'],
  ['a removed type', 'export interface Form', 'interface Form', 'Form'],
  ['a removed opaque type', 'export interface Type', 'interface Type', 'Type'],
  ['a retyped constant', 'Type<number>', 'Type<string>', 'Integer'],
  ['a removed member', 'get valid(): boolean;', '', 'Model'],
  ['a removed static member', 'static create', 'static make', 'Model.create()'],
  ['a removed optional member', 'hint?: string', '', 'Issue.hint'],
  ['a retyped member', 'code: string', 'code: string | number', 'Issue'],
  ['a member that may now be absent', 'draft: T', 'draft?: T', 'Form'],
  [
    'a required member of a type that programs also write',
    'hint?: string',
    'hint?: string; at: number',
    'Issue',
  ],
  ['a removed option', "source?: 'json' | 'form';", '', 'LoadOptions.source'],
  ['a removed nested option', 'issues?: number', '', 'LoadOptions.limits.issues'],
  ['a removed option of one function', 'allowLocal?', 'allowNearby?', 'url(0).allowLocal'],
  ['a narrowed option', "'json' | 'form'", "'json'", 'LoadOptions'],
  ['a newly required option', 'source?:', 'source:', 'LoadOptions'],
  ['a removed parameter', 'unknown, options?: LoadOptions', 'unknown', 'parse()'],
  ['a newly required parameter', 'unknown, options?:', 'unknown, options:', 'parse()'],
  ['a narrowed parameter', 'number | bigint', 'number', 'length()'],
  ['a narrowed parameter of a method', 'string | object', 'object', 'Model.patch()'],
  ["a narrowed parameter of an interface's method", 'T | null', 'T', 'Form.reset()'],
  ['a removed parameter of a constructor', 'values?: object', '', 'new Model()'],
  ['a wider result', 'Issue[]', 'Issue[] | undefined', 'url()'],
  ['a removed overload', "export function write(format: 'json'): string;", '', 'write()'],
  ['a generic function of conditional types that lost a parameter', ', or?: K', '', 'pluck()'],
  ['a generic function of conditional types with a wider result', '): T[];', '): unknown[];', 'pluck()'],
  ['a conditional type that refuses more', 'T ? unknown : never', 'T ? K & 1 : never', 'pluck()'],
  ['a generic method with a wider result', 'Known<T, K>[] :', 'unknown :', 'Cursor.at()'],
  ['a retyped member beside a generic method', 'depth: number; at', 'depth: string; at', 'Cursor'],
  ['a conditional type that lost a key', 'keyof T]', "Exclude<keyof T, 'id'>]", 'Values.id'],
];

const harmless: [change: string, from: string, to: string][] = [
  ['no change', '', ''],
  ['a new export', 'export const', 'export function trim(): void;\nexport const'],
  ['a new option', 'depth?: number;', 'depth?: number; digits?: number;'],
  ['a widened option', "'json' | 'form'", "'json' | 'form' | 'query'"],
  ['a new member', 'get valid', 'undo(): void; get valid'],
  ['a new optional parameter', 'number | bigint', 'number | bigint, options?: object'],
  ['a widened parameter', 'string | object', 'unknown'],
  ['a new overload', '): string;', "): string;\nexport function write(format: 'bytes'): Uint8Array;"],
  ['a mapped type that accepts more', 'T[K] }', 'T[K] | undefined }'],
  ['a renamed internal type', 'Limits', 'Bounds'],
  ['other members in an opaque type', 'read(reader: Reader): T', 'plan(): T'],
];

const moduleOf = (change: string) => `./${change.replace(/\W/g, '-')}`;
let breaks: Break[];
const placesOf = (source: string) =>
  breaks.filter((found) => found.source === source).map(({ place }) => place);

beforeAll(() => {
  const changes = [...breaking, ...harmless];
  for (const [change, from, to] of changes) {
    expect(released).toContain(from);
    const today = released.replaceAll(from, to);
    writeFiles(folder, { [`${moduleOf(change)}.d.ts`]: today });
  }
  writeFiles(folder, {
    'consumer.ts': `import { length } from './a-narrowed-parameter';\n// @ts-expect-error\nlength(1);\nlength(1n);`,
  });
  const modules = [...changes.map(([change]) => moduleOf(change)), './gone'];
  const entries = modules.map((module) => ({ module, report: asReport(released) }));
  breaks = [...breaksOfEntries(folder, entries), ...breaksOfConsumer([join(folder, 'consumer.ts')])];
});

test.each(breaking)('%s is a break', (change, _from, _to, place) => {
  expect(placesOf(moduleOf(change))).toContain(place);
});

test.each(harmless)('%s is no break', (change) => {
  expect(placesOf(moduleOf(change))).toEqual([]);
});

test('a removed entry point is a break', () => {
  expect(placesOf('./gone')).toEqual(['the entry point']);
});

test('a released program must still compile, though what it could not do may become possible', () => {
  expect(placesOf(join(folder, 'consumer.ts'))).toEqual(['consumer.ts:4']);
});

test('the command fails when the build lacks something of a real report', async () => {
  const report = readFileSync(join(root, 'test/api/released/0.1.0/index.api.md'), 'utf8');
  writeFiles(folder, { 'releases/0.0.1/index.api.md': report.replace('allowLocal?', 'allowNearby?') });
  expect(
    await attempt(root, tool('tsx'), 'scripts/compatibility/main.ts', join(folder, 'releases')),
  ).toMatchObject({
    ok: false,
    output: expect.stringContaining('entt-models: url(0).allowNearby'),
  });
});
