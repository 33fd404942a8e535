import { beforeAll, expect, test } from '@jest/globals';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { emptyFolder, install, locked, tarball, writeFiles } from '../support/projects';
import { root, run } from '../support/shell';
import { tsc } from '../support/tsc';

const project = emptyFolder();

/** The root's lockfile does not have these. */
const READERS = [
  '@hookform/resolvers@7.0.22',
  'react-hook-form@7.94.0',
  'react@19.3.1',
  'class-validator-jsonschema@5.2.0',
];

beforeAll(async () => {
  writeFiles(project, { 'package.json': { private: true } });
  cpSync(join(import.meta.dirname, 'project'), project, { recursive: true });
  const peers = ['class-validator', 'class-transformer', 'reflect-metadata'].map((name) => locked(name));
  await install(project, tarball, ...peers, ...READERS);
});

const report = (...args: string[]) => run(project, 'node', '--test-reporter=tap', ...args);

test('the bridge runs as ESM and as CJS, with types and standard decorators, and with no NestJS', async () => {
  const files = ['bridge.mts', 'bridge.cts'];
  for (const file of files) cpSync(join(project, 'src/bridge.ts'), join(project, file));
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    module: 'nodenext',
    types: ['node'],
    typeRoots: [join(root, 'node_modules/@types')],
    skipDefaultLibCheck: true,
  };
  writeFiles(project, { 'tsconfig.json': { compilerOptions, files } });

  expect(await tsc('6', join(project, 'tsconfig.json'))).toBe('');
  for (const file of ['bridge.mjs', 'bridge.cjs'])
    expect(await run(project, 'node', '--no-experimental-require-module', file)).toBe('bridge works\n');
});

test.each([
  ['CJS', 'ESM'],
  ['ESM', 'CJS'],
])('the %s bridge may be loaded late, and the %s one after it', async (first, second) => {
  expect(await report('plain/two-bridges.mjs', first, second)).toMatch(/^# pass 3/m);
});

test('packages that read the decorators get the verdict of a model, or an error', async () => {
  expect(await report('plain/readers.mjs')).toMatch(/^# pass 2/m);
});
