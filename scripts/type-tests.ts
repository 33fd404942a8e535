// Type-checks the tests, which jest only transpiles. It goes on after a failure, to show them all.
import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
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

function check(project: string): Promise<void> {
  return new Promise((done) => {
    execFile(process.execPath, [tsc, '--project', project], { cwd: root }, (error, stdout, stderr) => {
      console.log(`${stdout}${stderr}${error ? 'FAILED' : 'ok'} ${project}`);
      if (error) process.exitCode = 1;
      done();
    });
  });
}

// Each worker takes the next project from the one iterator.
const waiting = projects.values();
await Promise.all(
  Array.from({ length: availableParallelism() }, async () => {
    for (const project of waiting) await check(project);
  }),
);
