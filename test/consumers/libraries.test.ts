import { expect, test } from '@jest/globals';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../support/shell';
import { compile, expectedIn, read, settings } from './compiling';

const source = join(import.meta.dirname, 'programs');
const files = read(source, readdirSync(source));
const options = { types: ['node'] };
let built: ReturnType<typeof compile> | undefined;

test.each(settings)(
  'models have real types in each library, on TypeScript $version with $decorators decorators',
  async (setting) => {
    expect((await compile(files, setting, { ...options, noEmit: true })).errors).toEqual(expectedIn(files));
  },
);

test('models fit each library without the strict checks', async () => {
  const { errors } = await compile(
    read(source, ['unchecked.ts']),
    { version: '7', decorators: 'legacy' },
    options,
  );
  expect(errors).toEqual({});
});

test.each(['react-hook-form', 'tanstack-form', 'vee-validate', 'trpc', 'hono', 'http-clients'])(
  '%s runs with models',
  async (name) => {
    const { out } = await (built ??= compile(files, { version: '7', decorators: 'standard' }, options));
    expect(await run(out, process.execPath, '--test-reporter=tap', `${name}.js`)).toMatch(/^# pass [1-9]/m);
  },
);
