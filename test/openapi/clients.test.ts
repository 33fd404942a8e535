import { beforeAll, describe, expect, test } from '@jest/globals';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { emptyFolder, writeFiles } from '../support/projects';
import { attempt, run, tool, tools } from '../support/shell';
import { tsc } from '../support/tsc';

const VERSIONS = ['3.0.0', '3.1.0'];
const SERVERS = ['orders', 'accounts'];

/** The flags that docs/openapi.md recommends. */
const FLAGS = ['--default-non-nullable=false', '--read-write-markers'];

const bin = (name: string) => join(tools, 'node_modules/.bin', name);
let documents: Record<string, Record<string, any>>;

beforeAll(async () => {
  const servers = join(import.meta.dirname, 'servers');
  documents = JSON.parse(await run(servers, tool('tsx'), 'print-documents.ts', ...VERSIONS));
});

describe.each(VERSIONS)('in OpenAPI %s', (version) => {
  // The clients find openapi-fetch in a folder above them.
  const project = emptyFolder(join(tools, '.cache'));
  const typesOf = (server: string) => readFileSync(join(project, `${server}.api.ts`), 'utf8');

  beforeAll(async () => {
    cpSync(join(import.meta.dirname, 'clients'), project, { recursive: true });
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      target: 'es2022',
      module: 'preserve',
      types: [],
    };
    writeFiles(project, { 'tsconfig.json': { compilerOptions } });
    for (const server of SERVERS) {
      writeFiles(project, { [`${server}.json`]: documents[version]![server] });
      await run(project, bin('openapi-typescript'), `${server}.json`, '-o', `${server}.api.ts`, ...FLAGS);
    }
  });

  test.each(SERVERS)('the document of %s is valid', async (server) => {
    expect(documents[version]![server].openapi).toBe(version);
    expect(await attempt(project, bin('validate-api'), `${server}.json`)).toMatchObject({ ok: true });
  });

  test('the validator refuses a damaged document', async () => {
    const damaged = structuredClone(documents[version]!.orders);
    damaged.paths['/api/orders'].get.parameters[0].style = 'comma';
    writeFiles(project, { 'damaged.json': damaged });
    expect(await attempt(project, bin('validate-api'), 'damaged.json')).toMatchObject({ ok: false });
  });

  test('the clients compile, and their wrong uses do not', async () => {
    expect(await tsc('5.9', join(project, 'tsconfig.json'))).toBe('');
  });

  test('one enum is one type', () => {
    expect(typesOf('orders').match(/^.*"shipped".*$/gm)).toEqual([
      expect.stringContaining('OrderStatus: "draft" | "placed" | "shipped" | "cancelled"'),
    ]);
  });

  test('read-only, write-only and deprecated fields are marked', () => {
    expect(typesOf('orders')).toMatch(/\btotal: \$Read<number>/);
    expect(typesOf('accounts')).toMatch(/\bid: \$Read<number>/);
    expect(typesOf('accounts')).toMatch(/\bpassword: \$Write<string>/);
    expect(typesOf('accounts')).toMatch(/@deprecated \*\/\s+fax\?: string/);
  });
});
