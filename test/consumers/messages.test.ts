import { describe, expect, test } from '@jest/globals';
import { join } from 'node:path';
import { root } from '../support/shell';
import { VERSIONS } from '../support/tsc';
import { compile, expectedIn, read, settings } from './compiling';

const typing = join(root, 'packages/core/test/typing');
const always = read(typing, ['models.ts', 'messages.types.ts', 'wire.types.ts']);
const mistakes = read(typing, ['strict/mistakes.types.ts']);
const accepted = read(typing, ['strict/accepted.types.ts']);
const contexts = read(typing, ['strict/contexts.types.ts']);
const returns = read(join(root, 'packages/nestjs/test/strict'), ['returns.types.ts']);
const optIn = "import 'entt-models/strict';";

describe.each(settings)('TypeScript $version with $decorators decorators', (setting) => {
  test('says what is wrong with each mistake, once a file opts in', async () => {
    const files = { ...always, ...mistakes, ...accepted, ...contexts, 'main.ts': optIn };
    expect((await compile(files, setting, { noEmit: true })).errors).toEqual(expectedIn(files));
  });

  test('refuses only a contradiction otherwise', async () => {
    expect((await compile({ ...always, ...mistakes }, setting, { noEmit: true })).errors).toEqual(
      expectedIn(always),
    );
  });
});

test.each(VERSIONS)('TypeScript %s says what is wrong with the result of a handler', async (version) => {
  const files = { ...returns, 'main.ts': optIn };
  const options = { noEmit: true, types: ['node'] };
  expect((await compile(files, { version, decorators: 'legacy' }, options)).errors).toEqual(
    expectedIn(files),
  );
});

test('an ES module opts the CommonJS files of its program in too', async () => {
  const files = {
    'main.mts': optIn,
    'user.cts': `import { Property } from 'entt-models';
      export class User {
        // @ts-expect-error: Add optional: true
        @Property(String) name?: string;
      }`,
  };
  const { errors } = await compile(files, { version: '7', decorators: 'legacy' }, { module: 'nodenext' });
  expect(errors).toEqual(expectedIn(files));
});
