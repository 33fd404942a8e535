import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type ContenderId, contenders } from '../contenders.ts';
import { releasedCommit, releasedFolder } from '../release.ts';
import { workloads } from '../workloads/index.ts';
import { benchUrl } from './environment.ts';
import type { Options } from './options.ts';
import type { Result } from './results.ts';

function workerOf(contender: ContenderId): string {
  const folder = contender === 'entt-released' ? releasedFolder : 'dist';
  return fileURLToPath(new URL(`${folder}/js/bench/src/worker.js`, benchUrl));
}

/** The chosen contenders that can run, in the order of their list. */
function lineUp(options: Options): ContenderId[] {
  // `Object.keys` forgets the type of the keys.
  const chosen = (Object.keys(contenders) as ContenderId[]).filter((id) => options.contenders.includes(id));
  if (!chosen.includes('entt-released') || existsSync(workerOf('entt-released'))) return chosen;
  console.error(
    `entt-released is left out, because this checkout lacks commit ${releasedCommit}. In a shallow clone, run \`git fetch --unshallow\`.`,
  );
  return chosen.filter((id) => id !== 'entt-released');
}

/** Returns what the worker printed. If it fails, or failed before, the result says why and this gives undefined. */
function work(result: Result, task: string): string | undefined {
  if (result.failure !== undefined) return undefined;
  const { status, stdout, stderr, error } = spawnSync(
    process.execPath,
    ['--expose-gc', workerOf(result.contender), result.workload, task],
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
  const chosen = lineUp(options);
  const jobs = workloads
    .filter(({ id }) => options.workloads.includes(id))
    .flatMap((workload) =>
      chosen
        .filter((contender) => workload.contenders.includes(contender))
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
