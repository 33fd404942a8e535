import { beforeAll, describe, expect, test } from '@jest/globals';
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { emptyFolder, install, locked, tarball, writeFiles } from '../support/projects';
import { attempt, root, run } from '../support/shell';
import { tsc } from '../support/tsc';

const DTO = `import { IsInt, IsOptional } from 'class-validator';
import { safeParse } from 'entt-models';

class Page {
  @IsOptional() @IsInt() size?: number;
}
console.log([{ size: null }, { size: 1.5 }].map((input) => safeParse(Page, input).ok).join());
`;

// Each way of installing meets another version of NestJS: the latest, and one that is CommonJS.
const sources = [
  { name: 'the tarball', spec: tarball, nest: 'node_modules' },
  {
    name: 'the last commit, by a git URL',
    spec: `git+${pathToFileURL(root)}`,
    nest: 'packages/nestjs-11/node_modules',
  },
];

describe.each(sources)('installing $name in an empty folder', ({ spec, nest }) => {
  const project = emptyFolder();
  const app = emptyFolder();

  beforeAll(async () => {
    writeFiles(project, { 'package.json': { private: true } });
    await install(project, spec);
    // An install from git builds the package, so the command's tests start from a copy of this one.
    cpSync(project, app, { recursive: true, verbatimSymlinks: true });
  });

  /** Compiles files of `project/src` as ESM and as CJS, against the installed declarations. */
  async function compile(names: string[], settings = {}) {
    const files = names.flatMap((name) => [`${name}.mts`, `${name}.cts`]);
    for (const file of files) {
      cpSync(join(import.meta.dirname, 'project/src', file.replace(/\.[mc]ts$/, '.ts')), join(project, file));
    }
    const compilerOptions = {
      strict: true,
      target: 'es2022',
      module: 'nodenext',
      types: ['node'],
      typeRoots: [join(root, 'node_modules/@types')],
      skipDefaultLibCheck: true,
      ...settings,
    };
    writeFiles(project, { 'tsconfig.json': { compilerOptions, files } });
    expect(await tsc('6', join(project, 'tsconfig.json'))).toBe('');
  }

  describe('with no peer', () => {
    beforeAll(() => compile(['core', 'converted']));

    test('brings no other package', () => {
      const installed = readdirSync(join(project, 'node_modules'), { recursive: true, encoding: 'utf8' });
      expect(installed.filter((file) => file.endsWith('package.json'))).toEqual(['entt-models/package.json']);
    });

    test.each(['core.mjs', 'core.cjs', 'converted.mjs', 'converted.cjs'])(
      '%s runs, with types',
      async (file) => {
        expect(await run(project, 'node', '--no-experimental-require-module', file)).toBe(
          `${file.split('.')[0]} works\n`,
        );
      },
    );
  });

  describe('with its peers', () => {
    beforeAll(async () => {
      const peers = [
        ...['@nestjs/common', '@nestjs/core'].map((name) => locked(name, nest)),
        ...['reflect-metadata', 'rxjs', 'vue'].map((name) => locked(name)),
      ];
      await install(project, ...peers);
      await compile(['nestjs', 'vue'], { experimentalDecorators: true });
    });

    test('lacks what the bridge needs, so no other entry can have loaded that', async () => {
      expect(await attempt(project, 'node', '--eval', "require('entt-models/bridge')")).toMatchObject({
        ok: false,
        output: expect.stringMatching(/Cannot find module 'class-(validator|transformer)'/),
      });
    });

    test.each(['nestjs.mjs', 'nestjs.cjs', 'vue.mjs', 'vue.cjs'])('%s runs, with types', async (file) => {
      expect(await run(project, 'node', file)).toBe(`${file.split('.')[0]} works\n`);
    });
  });

  describe('the migrate command', () => {
    const migrate = () => attempt(app, 'npx', '--no', 'entt-models', 'migrate', '--write', 'src');

    beforeAll(() => writeFiles(app, { 'src/page.mts': DTO, 'src/other.cts': DTO }));

    test('says what to install if there is no TypeScript', async () => {
      expect(await migrate()).toMatchObject({
        ok: false,
        output: expect.stringContaining('npm install --save-dev typescript'),
      });
    });

    test('says what to do about a TypeScript with no JavaScript API', async () => {
      writeFiles(app, { 'node_modules/typescript/package.json': { name: 'typescript', version: '7.0.0' } });
      const result = await migrate();
      rmSync(join(app, 'node_modules/typescript'), { recursive: true });
      expect(result).toMatchObject({ ok: false, output: expect.stringContaining('has no JavaScript API') });
    });

    test('writes code that compiles and runs, as ESM and as CJS', async () => {
      await install(
        app,
        ...['typescript', 'class-validator', 'class-transformer'].map((name) => locked(name)),
      );
      expect(await migrate()).toMatchObject({
        ok: true,
        output: expect.stringContaining('Converted 2 classes'),
      });
      const options =
        '--strict --experimentalDecorators --target es2022 --module nodenext --skipDefaultLibCheck';
      await run(app, 'npx', '--no', '--', 'tsc', ...options.split(' '), 'src/page.mts', 'src/other.cts');
      for (const file of ['src/page.mjs', 'src/other.cjs'])
        expect(await run(app, 'node', file)).toBe('true,false\n');
    });
  });
});
