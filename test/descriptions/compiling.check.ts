import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { command } from '../../packages/cli/test/support/command';
import { schemas } from '../../packages/cli/test/support/schemas';
import { root, scratchFolder } from '../../scripts/shared/workspace';
import { compile } from './measure';

const examples = join(import.meta.dirname, 'node_modules/@readme/oas-examples');

test("the models of sample descriptions and random schemas pass the library's strict checks", async () => {
  const folder = scratchFolder();
  const runs = { numRuns: Number(process.env.FUZZ_CASES ?? 40), seed: Number(process.env.FUZZ_SEED ?? 1) };
  const random = fc.sample(schemas, runs).map((schema, index) => {
    writeFileSync(join(folder, `random-${index}.json`), JSON.stringify(schema));
    return join(folder, `random-${index}.json`);
  });
  const samples = ['2.0', '3.0', '3.1'].flatMap((version) =>
    readdirSync(join(examples, version, 'yaml'))
      .filter((name) => name.endsWith('.yaml'))
      .map((name) => join(examples, version, 'yaml', name)),
  );
  for (const [index, file] of [...samples, ...random].entries()) {
    const output = join(folder, `models-${index}.ts`);
    const { code, warned } = await command(
      'generate',
      file,
      '-o',
      output,
      ...(index % 2 ? ['--tolerant'] : []),
    );
    if (code) assert.match(warned, /has no schema/);
  }
  writeFileSync(join(folder, 'strict.ts'), "import 'entt-models/strict';");
  for (const isLegacy of [true, false]) compile(folder, isLegacy);
});

test('the command holds the licence of the YAML library in it', () => {
  const read = (path: string) => readFileSync(join(root, path), 'utf8');
  assert.ok(read('dist/cli.js').includes(read('node_modules/yaml/LICENSE')));
});
