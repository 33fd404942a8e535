import { beforeAll, describe, expect, test } from '@jest/globals';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import ts from 'typescript';
import { PAGE, readList, spellOut } from '../../scripts/production/list';
import { sentencesIn } from '../../scripts/production/sentences';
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
    expect(maps).toHaveLength(12);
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

describe('the production build', () => {
  const list = readList(readFileSync(join(root, PAGE), 'utf8'));
  const SENTENCE = /^DefinitionError: Shop.stock: Map is not a model or a supported type/;
  const CODE = /^DefinitionError: Shop.stock: E\d+ \["Map"\] \(see docs\/error-codes.md in entt-models\)$/;

  function errorIn(bundle: string): string {
    const page = { result: '' };
    runInNewContext(bundle, page);
    return page.result;
  }

  async function errorByVite(settings = ''): Promise<string> {
    const build = { rolldownOptions: { input: 'plain/mistake.mjs', output: { entryFileNames: 'main.js' } } };
    writeFiles(project, {
      'vite.config.mjs': `export default { build: ${JSON.stringify(build)}, ${settings} };`,
    });
    // Jest sets this variable, and Vite would go by it.
    await run(project, 'env', '-u', 'NODE_ENV', tool('vite'), 'build');
    return errorIn(readFileSync(join(project, 'dist/main.js'), 'utf8'));
  }

  test('is what Vite builds with, and its code leads to the sentence', async () => {
    const error = await errorByVite();
    expect(error).toMatch(CODE);
    expect(spellOut(error, list)).toMatch(SENTENCE);
    expect(readFileSync(join(root, 'docs/production.md'), 'utf8')).toContain(
      error.replace('DefinitionError: ', ''),
    );
  });

  test('is left out by the alias that the manual gives for Vite', async () => {
    const alias = `{ find: /^entt-models$/, replacement: ${JSON.stringify(join(dist, 'index.browser.js'))} }`;
    expect(await errorByVite(`resolve: { alias: [${alias}] }`)).toMatch(SENTENCE);
  });

  test.each([
    [['--platform=browser', '--conditions=production'], CODE],
    [['--platform=browser', '--minify'], SENTENCE],
    [['--platform=node', '--conditions=production'], SENTENCE],
  ])('is chosen by browser and production together: esbuild %j', async (flags, message) => {
    const bundle = await run(project, tool('esbuild'), 'plain/mistake.mjs', '--bundle', ...flags);
    expect(errorIn(bundle)).toMatch(message);
  });

  test('has no sentence left, and nothing behind HAS_ALL_CHECKS', () => {
    const [browser, production] = ['browser', 'production'].map((name) =>
      ts.createSourceFile(
        'a.js',
        readFileSync(join(dist, `index.${name}.js`), 'utf8'),
        ts.ScriptTarget.Latest,
      ),
    );
    expect([browser, production].map((file) => sentencesIn(file).length > 0)).toEqual([true, false]);
    expect([browser, production].map(({ text }) => text.includes('assertHandler'))).toEqual([true, false]);
  });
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
  ['production', 'ESM'],
  ['ESM', 'production'],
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
