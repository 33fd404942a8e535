import { beforeAll, describe, expect, test } from '@jest/globals';
import { cpSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { emptyFolder, install, locked, tarball, writeFiles } from '../support/projects';
import { attempt, root, run, tools } from '../support/shell';
import { tsc, VERSIONS } from '../support/tsc';
import { expected } from './expected';
import { toolchains, tsconfig, vite, type Setting, type Toolchain } from './matrix';

// Babel looks for its plugins in the folders above a project.
const workspace = emptyFolder(join(tools, '.cache'));

beforeAll(async () => {
  writeFiles(workspace, { 'package.json': { type: 'module' } });
  await install(workspace, tarball, locked('reflect-metadata'), locked('expect-type'));
});

function runCompiler(project: string, [script, ...args]: string[]) {
  return run(project, join(tools, 'node_modules', script!), ...args);
}

async function compile({ files, compiler }: Toolchain, setting: Setting) {
  const project = mkdtempSync(join(workspace, 'project-'));
  cpSync(join(import.meta.dirname, 'project'), project, { recursive: true });
  writeFiles(project, { 'package.json': { type: 'module' }, ...files(setting) });
  if (Array.isArray(compiler)) await runCompiler(project, compiler);
  else expect(await tsc(compiler, join(project, 'tsconfig.json'))).toBe('');
  return project;
}

describe.each(toolchains)('$name', (toolchain) => {
  test.concurrent.each(toolchain.settings)(
    'gives the same results, minified or not: $decorators decorators, $fields fields',
    async (setting) => {
      const project = await compile(toolchain, setting);
      const minify = ['out/main.js', '--bundle', '--minify', '--format=esm', '--outfile=out/minified.js'];
      await runCompiler(project, ['esbuild/bin/esbuild', ...minify]);

      for (const file of ['out/main.js', 'out/minified.js']) {
        const printed = JSON.parse(await run(project, 'node', file));
        expect({ [file]: printed }).toEqual({ [file]: expected(setting, toolchain.recordsTypes) });
      }
    },
  );
});

describe.each(VERSIONS)('the packed declarations under tsc %s', (version) => {
  const options = {
    module: 'preserve',
    moduleResolution: 'bundler',
    declaration: true,
    noEmit: true,
    skipLibCheck: false,
    skipDefaultLibCheck: true,
  };

  function typeCheck(decorators: Setting['decorators'], selection: object) {
    const project = mkdtempSync(join(workspace, 'typing-'));
    cpSync(join(root, 'packages/core/test/typing'), join(project, 'src'), { recursive: true });
    const config: any = tsconfig({ decorators, fields: 'define' })['tsconfig.json'];
    writeFiles(project, {
      'tsconfig.json': {
        ...config,
        compilerOptions: { ...config.compilerOptions, ...options },
        ...selection,
      },
      'src/strict/opt-in.ts': "import 'entt-models/strict';",
    });
    return tsc(version, join(project, 'tsconfig.json'));
  }

  test.concurrent.each(['legacy', 'standard'] as const)(
    'pass the type tests: %s decorators',
    async (decorators) => {
      expect(await typeCheck(decorators, { exclude: ['src/strict'] })).toBe('');
    },
  );

  // The strict checks hold for a whole program, so their tests are one of their own.
  test('pass the type tests of entt-models/strict', async () => {
    expect(await typeCheck('legacy', { include: ['src/strict'] })).toBe('');
  });
});

test('Vite 8 leaves standard decorators in the bundle, as the docs warn', async () => {
  const project = await compile(vite, { decorators: 'standard', fields: 'define' });
  expect((await attempt(project, 'node', 'out/main.js')).output).toContain('SyntaxError');
});

describe('TypeScript 5.3, with standard decorators', () => {
  const source = `import { EnTT, Entity, Property } from 'entt-models';
    class Bare extends EnTT { @Property(String, { set: (code: string) => code.trim() }) code = ' a '; }
    @Entity() class Wrapped extends EnTT { @Property(String, { set: (code: string) => code.trim() }) code = ' a '; }
    const outcome = (make: () => { code: string }) => { try { return make().code; } catch (error) { return String(error); } };
    console.log(JSON.stringify([() => Bare.parse({}), () => new Wrapped(), () => new Bare()].map(outcome)));`;

  test.each(['define', 'assign'] as const)(
    'applies field options or refuses a bare new: %s fields',
    async (fields) => {
      const project = mkdtempSync(join(workspace, 'project-'));
      const config = tsconfig({ decorators: 'standard', fields });
      writeFiles(project, {
        'package.json': { type: 'module' },
        ...config,
        'src/main.ts': source,
      });
      // The declarations use `NoInfer`, which this version lacks. It reports that, and emits all the same.
      await attempt(project, join(tools, 'node_modules/typescript-5.3/bin/tsc'));
      expect(JSON.parse(await run(project, 'node', 'out/main.js'))).toEqual([
        'a',
        'a',
        expect.stringMatching(/DefinitionError: new Bare\(\) cannot apply the options of code: put @Entity/),
      ]);
    },
  );
});
