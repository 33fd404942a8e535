import { beforeAll, describe, expect, test } from '@jest/globals';
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { emptyFolder, install, locked, pack, writeFiles } from '../support/projects';
import { root, run, tool } from '../support/shell';

const downloads = emptyFolder();

// Each way of installing meets one of the two supported versions of NestJS.
const sources = [
  { name: 'the tarball', spec: () => pack(downloads), nest: 'node_modules' },
  {
    name: 'the last commit, by a git URL',
    spec: async () => `git+${pathToFileURL(root)}`,
    nest: 'packages/nestjs-11/node_modules',
  },
];

describe.each(sources)('installing $name in an empty folder', ({ spec, nest }) => {
  const project = emptyFolder();

  /** Compiles files of `project/src` as ESM and as CJS, against the installed declarations. */
  async function compile(names: string[], ...flags: string[]) {
    const files = names.flatMap((name) => [`${name}.mts`, `${name}.cts`]);
    for (const file of files) {
      cpSync(join(import.meta.dirname, 'project/src', file.replace(/\.[mc]ts$/, '.ts')), join(project, file));
    }
    const options = '--strict --target es2022 --module nodenext --types node --skipDefaultLibCheck';
    const typeRoots = ['--typeRoots', join(root, 'node_modules/@types')];
    await run(project, tool('tsc'), ...options.split(' '), ...typeRoots, ...flags, ...files);
  }

  describe('with no peer', () => {
    beforeAll(async () => {
      writeFiles(project, { 'package.json': { private: true } });
      await install(project, await spec());
      await compile(['core']);
    });

    test('brings no other package', () => {
      const installed = readdirSync(join(project, 'node_modules'), { recursive: true, encoding: 'utf8' });
      expect(installed.filter((file) => file.endsWith('package.json'))).toEqual(['entt-models/package.json']);
    });

    test.each(['core.mjs', 'core.cjs'])('%s runs, with types', async (file) => {
      expect(await run(project, 'node', '--no-experimental-require-module', file)).toBe('core works\n');
    });
  });

  describe('with its peers', () => {
    beforeAll(async () => {
      const peers = [
        ...['@nestjs/common', '@nestjs/core'].map((name) => locked(name, nest)),
        ...['reflect-metadata', 'rxjs', 'vue'].map((name) => locked(name)),
      ];
      await install(project, ...peers);
      await compile(['nestjs', 'vue'], '--experimentalDecorators');
    });

    test.each(['nestjs.mjs', 'nestjs.cjs', 'vue.mjs', 'vue.cjs'])('%s runs, with types', async (file) => {
      expect(await run(project, 'node', file)).toBe(`${file.split('.')[0]} works\n`);
    });
  });
});
