import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { build } from 'esbuild';
import { isGenerated } from '../support/engine';

// No decorator is involved, so one decorator mode is enough to run this once under each engine.

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'entt-models-'));
const outfile = join(folder, 'heavy-loads.mjs');

/** Only ends a process that hangs. */
const PATIENCE = 300_000;

beforeAll(async () => {
  const alias = { 'entt-models': here('../../src/index.ts') };
  await build({
    entryPoints: [here('heavy-loads.ts')],
    bundle: true,
    format: 'esm',
    target: 'es2022',
    alias,
    outfile,
  });
}, PATIENCE);

afterAll(() => rmSync(folder, { recursive: true }));

function run(load: string) {
  const args = ['--max-old-space-size=256', outfile, isGenerated ? 'generated' : 'interpreted', load];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: 'utf8',
    timeout: PATIENCE,
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

describe('with a heap of 256 MB', () => {
  test('a valid list of 300,000 rows is accepted', () => {
    expect(run('rows')).toEqual([300_000, 0, 'Row 299999']);
  });

  test.each([
    ['items of the wrong type', 'badItems'],
    ['empty rows', 'badRows'],
    ['rows that fit no option of a union', 'badOptions'],
    ['items that break a rule in each()', 'badUnderEach'],
    ['bad entries of a record', 'badEntries'],
    ['unknown keys', 'strayKeys'],
  ])('a million %s stop at the limit on issues', (_, load) => {
    expect(run(load)).toEqual([101, 'tooManyIssues']);
  });

  test.each([
    ['a recursive model', 'deepModel'],
    ['an untyped value', 'deepUnknown'],
    ['the name of a query parameter', 'deepQuery'],
  ])('nesting in %s stops at the limit on depth', (_, load) => {
    expect(run(load)).toEqual([1, 'tooDeep']);
  });

  test('nothing is kept of 20,000 long names that are no context', () => {
    expect(run('unknownContexts')).toEqual(40_000);
  });

  test('every format rule and text reader refuses 100,000 and 2,000,000 awkward characters', () => {
    expect(run('longTexts')).toEqual([]);
  });
});
