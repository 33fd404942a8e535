import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runOrExit, unlessFresh } from '../../../scripts/shared/prepare.ts';
import { root } from '../../../scripts/shared/workspace.ts';
import { crowdSpecs, startupSpecs } from '../data/model-specs.ts';
import { templates } from './templates.ts';

const output = join(root, 'bench/dist');

/**
 * Each model gets source text of its own. Models made by calling one factory would share that factory's
 * compiled code and inline caches, which no application's models do.
 */
function generateModels(): void {
  mkdirSync(join(output, 'generated'), { recursive: true });
  for (const [library, { imports, model }] of Object.entries(templates)) {
    for (const [set, specs] of Object.entries({ crowd: crowdSpecs, startup: startupSpecs })) {
      const source = [
        // Checking the types of thousands of fields would double the build, and the results are checked anyway.
        '// @ts-nocheck',
        imports,
        'export function define(): ((input: any) => unknown)[] {',
        'const parsers: ((input: any) => unknown)[] = [];',
        ...specs.map((spec) => `{\n${model(spec)}\nparsers.push(read);\n}`),
        'return parsers;',
        '}',
      ];
      writeFileSync(join(output, 'generated', `${library}-${set}.ts`), source.join('\n'));
    }
  }
}

export function compileBenchmarks(): void {
  const own = ['src', 'tsconfig.json', 'typia-transform.cjs', 'package.json', 'package-lock.json'].map(
    (path) => `bench/${path}`,
  );
  const declarations = ['index', 'nestjs', 'bridge'].map((entry) => `dist/${entry}.d.ts`);
  const inputs = [...own, 'examples/github-webhooks/src/models', ...declarations];
  unlessFresh({ stamp: 'bench/dist/compiled', inputs }, () => {
    rmSync(output, { recursive: true, force: true });
    generateModels();
    // tspc is tsc with the transformer that typia needs.
    runOrExit('node node_modules/ts-patch/bin/tspc.js', 'bench');
  });
}
