import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { workloads } from '../workloads/index.ts';
import type { Options } from './options.ts';
import type { Result } from './results.ts';

const worker = fileURLToPath(new URL('../worker.js', import.meta.url));

/** Returns what the worker printed. If it fails, or failed before, the result says why and this gives undefined. */
function work(result: Result, task: string): string | undefined {
  if (result.failure !== undefined) return undefined;
  const { status, stdout, stderr, error } = spawnSync(
    process.execPath,
    ['--expose-gc', worker, result.workload, task],
    {
      // MobX and Vue load slower builds, with warnings, unless told that this is production.
      env: { ...process.env, NODE_ENV: 'production', BENCH_CONTENDER: result.contender },
      encoding: 'utf8',
      timeout: 300_000,
    },
  );
  if (status === 0) return stdout;
  result.failure = error?.message ?? /^\w*Error\b.*/m.exec(stderr)?.[0] ?? `exit status ${status}`;
  console.error(`\n${result.contender} failed on ${result.workload}:\n${stderr}`);
  return undefined;
}

/**
 * One process at a time. A round goes through everything before the next begins, in the opposite direction,
 * so that a busy spell on the machine spoils one round of several contenders and not every round of one.
 */
export function measureAll(options: Options): Result[] {
  const jobs = workloads
    .filter(({ id }) => options.workloads.includes(id))
    .flatMap((workload) =>
      workload.contenders
        .filter((contender) => options.contenders.includes(contender))
        .map((contender) => {
          const result: Result = { workload: workload.id, contender, rounds: [] };
          return { workload, result };
        }),
    );

  console.error('Checking that invalid input is refused');
  for (const { workload, result } of jobs) if (workload.verify) work(result, 'verify');

  for (let round = 1; round <= options.rounds; round++) {
    console.error(`Round ${round} of ${options.rounds}`);
    for (const { workload, result } of round % 2 === 1 ? jobs : jobs.toReversed()) {
      if (round > 1 && workload.singleRound?.includes(result.contender)) continue;
      const printed = work(result, String(options.milliseconds));
      if (printed !== undefined) result.rounds.push(JSON.parse(printed));
    }
  }
  return jobs.map(({ result }) => result);
}
