// Type-checks the tests, which jest only transpiles. It goes on after a failure, to show them all.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { root } from './shared/workspace';

const projects = [
  'tsconfig.test.json',
  'tsconfig.test-standard.json',
  'packages/core/test/typing/consumer',
  'packages/core/test/typing/strict',
  'packages/migrate/test',
  'packages/nestjs/test',
  'packages/vue/test',
  'examples/orders/server',
  'test',
];

const tsc = fileURLToPath(import.meta.resolve('typescript/bin/tsc'));

for (const project of projects) {
  const { status } = spawnSync(process.execPath, [tsc, '--project', project], {
    cwd: root,
    stdio: 'inherit',
  });
  console.log(`${status === 0 ? 'ok' : 'FAILED'} ${project}`);
  if (status !== 0) process.exitCode = 1;
}
