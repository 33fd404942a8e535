import { beforeAll, describe, expect, test } from '@jest/globals';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { emptyFolder, install, locked, pack, writeFiles } from '../support/projects';
import { attempt, root, run } from '../support/shell';

const downloads = emptyFolder();

const DTO = `import { IsInt, IsOptional } from 'class-validator';
import { safeParse } from 'entt-models';

class Page {
  @IsOptional() @IsInt() size?: number;
}
console.log([{ size: null }, { size: 1.5 }].map((input) => safeParse(Page, input).ok).join());
`;

describe.each([
  { name: 'the tarball', spec: () => pack(downloads) },
  { name: 'the last commit, by a git URL', spec: async () => `git+${pathToFileURL(root)}` },
])('the migrate command, installed from $name', ({ spec }) => {
  const project = emptyFolder();
  const migrate = () => attempt(project, 'npx', '--no', 'entt-models', 'migrate', '--write', 'src');

  beforeAll(async () => {
    writeFiles(project, { 'package.json': { private: true }, 'src/page.mts': DTO, 'src/other.cts': DTO });
    await install(project, await spec());
  });

  test('says what to install if there is no TypeScript', async () => {
    expect(await migrate()).toMatchObject({
      ok: false,
      output: expect.stringContaining('npm install --save-dev typescript'),
    });
  });

  test('says what to do about a TypeScript with no JavaScript API', async () => {
    writeFiles(project, { 'node_modules/typescript/package.json': { name: 'typescript', version: '7.0.0' } });
    const result = await migrate();
    rmSync(join(project, 'node_modules/typescript'), { recursive: true });
    expect(result).toMatchObject({ ok: false, output: expect.stringContaining('has no JavaScript API') });
  });

  test('writes code that compiles and runs, as ESM and as CJS', async () => {
    await install(project, locked('typescript'));
    expect(await migrate()).toMatchObject({
      ok: true,
      output: expect.stringContaining('Converted 2 classes'),
    });
    const options =
      '--strict --experimentalDecorators --target es2022 --module nodenext --skipDefaultLibCheck';
    await run(project, 'npx', '--no', '--', 'tsc', ...options.split(' '), 'src/page.mts', 'src/other.cts');
    for (const file of ['src/page.mjs', 'src/other.cjs'])
      expect(await run(project, 'node', file)).toBe('true,false\n');
  });
});
