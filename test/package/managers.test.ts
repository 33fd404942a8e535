// Follows docs/installing.md with the package managers other than npm.
import { describe, expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { emptyFolder, tarball, writeFiles } from '../support/projects';
import { attempt, root, run, tools } from '../support/shell';

const page = readFileSync(join(root, 'docs/installing.md'), 'utf8');

const PROGRAM = `console.log(parse(Date, '2027-01-05').getUTCDate());`;

// Each has a cache of its own, or it might take an earlier tarball of this version for the present one.
const managers = [
  { name: 'pnpm', version: 12, script: 'pnpm/pnpm', cache: 'pnpm_config_store_dir', refusal: 'allowBuilds' },
  {
    name: 'yarn',
    version: 1,
    script: 'yarn/bin/yarn.js',
    cache: 'YARN_CACHE_FOLDER',
    refusal: 'Workspaces can only be enabled in private projects',
  },
  {
    name: 'yarn',
    version: 4,
    script: '@yarnpkg/cli-dist/bin/yarn.js',
    cache: 'YARN_GLOBAL_FOLDER',
    refusal: 'Invalid URL',
  },
];

describe.each(managers)('$name $version', ({ name, version, script, cache, refusal }) => {
  const [project, other] = [emptyFolder(), emptyFolder()];
  const manager = ['env', `${cache}=${emptyFolder()}`, join(tools, 'node_modules', script)] as const;

  test('is the version that the page names', async () => {
    expect(parseInt(await run(project, ...manager, '--version'))).toBe(version);
    expect(page.toLowerCase()).toContain(`${name} ${version}`);
  });

  test('installs the tarball, with both builds and the command', async () => {
    expect(page).toContain(`\n${name} add /path/to/${basename(tarball)}\n`);
    writeFiles(project, {
      'package.json': { private: true, scripts: { all: 'node a.mjs && node a.cjs && entt-models --help' } },
      'a.mjs': `import { parse } from 'entt-models'; ${PROGRAM}`,
      'a.cjs': `const { parse } = require('entt-models'); ${PROGRAM}`,
    });
    await run(project, ...manager, 'add', tarball);

    expect(await run(project, ...manager, 'run', 'all')).toContain('5\n5\nUsage: entt-models migrate');
  });

  test('stops at a git URL, as the page says', async () => {
    writeFiles(other, { 'package.json': { private: true } });

    expect(await attempt(other, ...manager, 'add', `entt-models@git+${pathToFileURL(root)}`)).toMatchObject({
      ok: false,
      output: expect.stringContaining(refusal),
    });
  });
});
