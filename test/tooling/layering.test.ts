import { beforeAll, expect, test } from '@jest/globals';
import { cpSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { ESLint } from 'eslint';
import { emptyFolder, writeFiles } from '../support/projects';
import { attempt, root, tool } from '../support/shell';

// The real configuration, on a small tree of the same shape. It is inside the checkout to find the plugins.
const tree = emptyFolder(join(root, '.cache'));
const LAYERS = 'import-x/no-restricted-paths';

const targets = [
  'core/src/index',
  'core/src/server',
  'core/src/entt',
  'core/src/issues/a',
  'core/src/load/a',
];

const cases: [behaviour: string, file: string, imported: string, rules: string[]][] = [
  ['a lower row is allowed', 'core/src/types/down', '../issues/a', []],
  ['the same folder is allowed', 'core/src/load/beside', './a', []],
  ['a higher row is refused', 'core/src/types/up', '../load/a', [LAYERS]],
  ['another folder of the same row is refused', 'core/src/watch/across', '../load/a', [LAYERS]],
  ['the base class is refused below it', 'core/src/load/base', '../entt', [LAYERS]],
  ['the entry is refused in the core', 'core/src/define/entry', '../index', [LAYERS]],
  ['a cycle is refused', 'core/src/dump/ping', './pong', ['import-x/no-cycle']],
  ['a cycle is refused at its other end', 'core/src/dump/pong', './ping', ['import-x/no-cycle']],
  ['a Node module is refused in the core', 'core/src/load/node', 'node:fs', ['no-restricted-imports']],
  ['a dependency is refused in the core', 'core/src/load/library', 'zod', ['no-restricted-imports']],
  ['an adapter may use the entry', 'vue/src/public', 'entt-models', []],
  ['the Vue adapter may not reach into the core', 'vue/src/deep', '../../core/src/load/a', [LAYERS]],
  ['nor may the NestJS adapter', 'nestjs/src/deep', '../../core/src/load/a', [LAYERS]],
];

let results: ESLint.LintResult[];

beforeAll(async () => {
  for (const name of ['eslint.config.mjs', 'tsconfig.json', 'tsconfig.base.json']) {
    cpSync(join(root, name), join(tree, name));
  }
  for (const file of targets) writeFiles(tree, { [`packages/${file}.ts`]: 'export const value = 1;' });
  for (const [, file, imported] of cases) {
    const code = `import * as other from '${imported}';\nexport const value = (): unknown => other;`;
    writeFiles(tree, { [`packages/${file}.ts`]: code });
  }
  results = JSON.parse((await attempt(tree, tool('eslint'), '--format', 'json', 'packages')).stdout);
});

test.each(cases)('%s', (_behaviour, file, _imported, rules) => {
  const { messages } = results.find(({ filePath }) => relative(tree, filePath) === `packages/${file}.ts`)!;
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(rules);
});
