// Jest only transpiles, so this is where the type tests run, and where the other tests are type-checked.
import { expect, test } from '@jest/globals';
import { join } from 'node:path';
import { root } from '../support/shell';
import { tsc, type Version } from '../support/tsc';

// Version 7 takes a fraction of the time. test/toolchains gives the core's type tests to every version.
test.each<[string, Version]>([
  ['tsconfig.test.json', '7'],
  ['tsconfig.test-standard.json', '7'],
  ['packages/core/test/typing/strict/tsconfig.json', '7'],
  ['packages/core/test/typing/consumer/tsconfig.json', '6'],
  ['packages/core/test/typing/consumer/tsconfig.strict.json', '6'],
  ['packages/nestjs/test/strict/tsconfig.json', '7'],
  ['packages/vue/test/tsconfig.json', '6'],
  ['packages/vue/test/tsconfig.built.json', '7'],
])('%s has no error under TypeScript %s', async (tsconfig, version) => {
  expect(await tsc(version, join(root, tsconfig))).toBe('');
});
