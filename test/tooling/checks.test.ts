import { describe, expect, test } from '@jest/globals';
import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { emptyFolder, writeFiles } from '../support/projects';
import { attempt, root } from '../support/shell';
import { tsc } from '../support/tsc';

/** The real scripts, in a tree whose build copies one file. It is inside the checkout to find their packages. */
function smallTree() {
  const tree = emptyFolder(join(root, '.cache'));
  for (const part of ['scripts/check/main.ts', 'scripts/prepare.ts', 'scripts/shared'])
    cpSync(join(root, part), join(tree, part), { recursive: true });
  writeFiles(tree, {
    'package.json': { type: 'module' },
    'packages/core/src/index.ts': 'first',
    'node_modules/rollup/dist/bin/rollup': `const fs = require('node:fs');
      fs.appendFileSync('builds', '.');
      fs.cpSync('packages/core/src/index.ts', 'dist/index.js');
      process.exitCode = fs.existsSync('broken') ? 1 : 0;`,
  });
  return tree;
}

describe('the build', () => {
  const tree = smallTree();

  /** Whether it succeeds, and whether it ran the bundler. */
  async function build() {
    rmSync(join(tree, 'builds'), { force: true });
    const { ok } = await attempt(tree, 'node', '--import=tsx', 'scripts/prepare.ts');
    return { ok, ran: existsSync(join(tree, 'builds')) };
  }

  test('runs once', async () => {
    expect([await build(), await build()]).toEqual([
      { ok: true, ran: true },
      { ok: true, ran: false },
    ]);
  });

  test.each<[string, () => void]>([
    ['a source file changes', () => writeFiles(tree, { 'packages/core/src/index.ts': 'other' })],
    ['a package is added', () => writeFiles(tree, { 'packages/new/src/deep/a.ts': '' })],
    ['a source file is removed', () => rmSync(join(tree, 'packages/new/src/deep/a.ts'))],
    ['its configuration changes', () => writeFiles(tree, { 'rollup.config.mjs': '' })],
    ['its output is edited', () => writeFiles(tree, { 'dist/index.js': 'edited' })],
    ['its output is removed', () => rmSync(join(tree, 'dist'), { recursive: true })],
  ])('runs again when %s', async (_, change) => {
    change();
    expect(await build()).toEqual({ ok: true, ran: true });
  });

  test('does not take a failure for a result', async () => {
    writeFiles(tree, { broken: '', 'packages/core/src/index.ts': 'third' });
    expect([await build(), await build()]).toEqual(Array(2).fill({ ok: false, ran: true }));
  });
});

describe('the check command', () => {
  const tree = smallTree();
  const checks = [
    { group: 'cheap', name: 'bad', command: 'exit 3' },
    { group: 'cheap', name: 'good', command: 'exit 0' },
    { group: 'slow', name: 'interrupted', command: 'kill -INT $PPID; exec sleep 60' },
  ];
  writeFiles(tree, { 'scripts/check/checks.ts': `export const checks = ${JSON.stringify(checks)};` });

  async function check(...args: string[]) {
    const { ok, output } = await attempt(tree, 'node', '--import=tsx', 'scripts/check/main.ts', ...args);
    const results = Array.from(
      output.matchAll(/^(ok|FAILED) +\d+ s +(.*)/gm),
      ([, result, name]) => `${result} ${name}`,
    );
    return { ok, results, output };
  }

  test.each([
    ['passes if its checks do', ['good'], true, ['ok good']],
    ['goes on after a failure, and fails', ['cheap'], false, ['FAILED bad', 'ok good']],
    ['leaves out what follows --except', ['--except', 'slow', 'bad'], true, ['ok good']],
    ['fails if it is interrupted', ['slow'], false, ['FAILED interrupted']],
  ])('%s', async (_, args, ok, results) => {
    expect(await check(...args)).toMatchObject({ ok, results });
  });

  test.each([
    [['good', 'god'], 'There is no group or check "god"'],
    [['--except', 'cheap', 'slow'], 'nothing to check'],
    [['--only'], "Unknown option '--only'"],
  ])('refuses %j', async (args, reason) => {
    expect(await check(...args)).toEqual({ ok: false, results: [], output: expect.stringContaining(reason) });
  });
});

describe.each(['6', '7'] as const)("the tests' helper for TypeScript %s", (version) => {
  const project = emptyFolder();
  const tsconfig = { compilerOptions: { strict: true, lib: ['es5'], types: [] } };

  test.each([
    [
      'a type error',
      { 'tsconfig.json': tsconfig, 'a.ts': 'export const a: string = 1;' },
      'a.ts(1,14): error TS2322',
    ],
    [
      'a fault in the configuration',
      { 'tsconfig.json': { compilerOptions: { strikt: true } }, 'a.ts': '' },
      'strikt',
    ],
    ['a project with no file', { 'tsconfig.json': { ...tsconfig, include: ['gone'] } }, 'TS18003'],
  ])('reports %s', async (_, files, error) => {
    writeFiles(project, files);
    expect(await tsc(version, join(project, 'tsconfig.json'))).toContain(error);
  });
});
