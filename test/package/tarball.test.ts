import { beforeAll, describe, expect, test } from '@jest/globals';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { emptyFolder, install, tarball, writeFiles } from '../support/projects';
import { attempt, root, run, tool } from '../support/shell';
import { tsc } from '../support/tsc';

const project = emptyFolder();
const dist = join(project, 'node_modules/entt-models/dist');

beforeAll(async () => {
  writeFiles(project, { 'package.json': { private: true } });
  cpSync(join(import.meta.dirname, 'project'), project, { recursive: true });
  await install(project, tarball);
});

describe('the contents', () => {
  test('pass publint', async () => {
    expect(await attempt(project, tool('publint'), 'run', tarball, '--strict')).toMatchObject({ ok: true });
  });

  test('pass Are The Types Wrong, in every resolution mode', async () => {
    expect(await run(project, tool('attw'), tarball, '--no-definitely-typed')).toContain('No problems found');
  });

  test('have source maps that name the real files and hold their text', () => {
    const maps = readdirSync(dist).filter((name) => name.endsWith('.map'));
    expect(maps).toHaveLength(11);
    for (const name of maps) {
      const { sources, sourcesContent } = JSON.parse(readFileSync(join(dist, name), 'utf8'));
      expect(sources.filter((source: string) => !existsSync(join(root, 'dist', source)))).toEqual([]);
      expect(sourcesContent.filter(Boolean)).toHaveLength(sources.length);
    }
  });

  test.each(['class-validator', 'nestjs', 'vue'])('have no second copy of the core in %s', (adapter) => {
    const { sources } = JSON.parse(readFileSync(join(dist, `${adapter}.js.map`), 'utf8'));
    expect(sources.filter((source: string) => !source.startsWith(`../packages/${adapter}/`))).toEqual([]);
  });

  test.each(['index', 'class-validator', 'nestjs', 'vue', 'bridge'])(
    'have the bridge in %s only if that is its entry',
    (entry) => {
      const { sources } = JSON.parse(readFileSync(join(dist, `${entry}.js.map`), 'utf8'));
      const importsOldPackage = /^import .*'class-(validator|transformer)';$/m.test(
        readFileSync(join(dist, `${entry}.js`), 'utf8'),
      );

      expect([sources.some((source: string) => source.includes('/bridge/')), importsOldPackage]).toEqual(
        Array(2).fill(entry === 'bridge'),
      );
      if (entry === 'bridge')
        expect(sources.filter((source: string) => source.includes('/core/'))).toEqual([]);
    },
  );
});

test('the core bundles for a browser, and runs without Node or code generation', async () => {
  // For this platform, esbuild refuses an import of a Node module.
  const bundle = await run(project, tool('esbuild'), 'plain/browser.mjs', '--bundle', '--platform=browser');
  const page = { URL, URLSearchParams, FormData, TextDecoder, result: undefined };
  runInNewContext(bundle, page, { contextCodeGeneration: { strings: false } });

  expect(page.result).toBe('{"to":"https://example.com/","seenAt":"2027-01-05T10:00:00.000Z"}');
});

test('outside a browser, code is generated for a model that is used often, also in a bundle', async () => {
  const bundling = ['--bundle', '--platform=node', '--outfile=plain/engine.cjs'];
  await run(project, tool('esbuild'), 'plain/engine.mjs', ...bundling);
  for (const program of ['plain/engine.mjs', 'plain/engine.cjs'])
    expect((await run(project, 'node', program)).trim()).toBe('false true');
});

test.each([
  ['CJS', 'ESM'],
  ['ESM', 'CJS'],
])('models from the %s build work through the %s build', async (theirs, ours) => {
  const report = await run(project, 'node', '--test-reporter=tap', 'plain/two-builds.mjs', theirs, ours);
  expect(report).toMatch(/^# pass [1-9]/m);
});

describe('two models in two files that import each other', () => {
  const legacy = { experimentalDecorators: true };
  const recording = { ...legacy, emitDecoratorMetadata: true };

  /** Compiles `project/circular`, and gives what it prints with each of the two files imported first. */
  async function inBothOrders(type: string, options: object, edit = (source: string) => source) {
    const folder = mkdtempSync(join(project, 'circular-'));
    for (const name of readdirSync(join(project, 'circular'))) {
      writeFiles(folder, { [name]: edit(readFileSync(join(project, 'circular', name), 'utf8')) });
    }
    const compilerOptions = { target: 'es2022', module: 'nodenext', noCheck: true, ...options };
    writeFiles(folder, { 'package.json': { type }, 'tsconfig.json': { compilerOptions } });
    expect(await tsc('6', join(folder, 'tsconfig.json'))).toBe('');
    const start = async (first: string) =>
      (await attempt(folder, 'node', '--import', first, 'check.js')).output;
    return [await start('./team.js'), await start('./member.js')];
  }
  const works = ['the cycle works\n', 'the cycle works\n'];

  test.each([
    ['module', 'legacy decorators', legacy],
    ['module', 'standard decorators', {}],
    ['commonjs', 'legacy decorators', legacy],
    ['commonjs', 'standard decorators', {}],
    ['commonjs', 'recorded types', recording],
  ])('work in either order as %s, with %s', async (type, _name, options) => {
    expect(await inBothOrders(type, options)).toEqual(works);
  });

  test('need the remedy in the docs as module, with recorded types', async () => {
    const remedy = (source: string) => source.replace(/\?: (Team|Member);/, '?: InstanceType<typeof $1>;');

    expect((await inBothOrders('module', recording))[0]).toContain('ReferenceError');
    expect(await inBothOrders('module', recording, remedy)).toEqual(works);
  });
});
