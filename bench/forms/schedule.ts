import { setTimeout } from 'node:timers/promises';
import type { Browser } from 'playwright-core';
import { watchForTrouble } from '../../examples/orders/client/test/harness.ts';
import { contenders, type Contender, type Measurement, type Task } from './contract.ts';

export interface Options {
  sizes: number[];
  rounds: number;
  milliseconds: number;
  limitSeconds: number;
}

export interface Result extends Omit<Task, 'milliseconds'> {
  rounds: Measurement[];
  failure?: string;
  /** It, or the same on a smaller page, went over the time limit. */
  skipped?: true;
}

/** Gives nothing if the time runs out. Each page has a context of its own, and so a new process. */
async function measure(
  browser: Browser,
  url: string,
  task: Task,
  limitSeconds: number,
): Promise<Measurement | undefined> {
  const page = await browser.newPage();
  try {
    const trouble = await watchForTrouble(page);
    await page.goto(url);
    const measurement = await Promise.race([
      page.evaluate((task) => window.measure(task), task),
      setTimeout(limitSeconds * 1000, undefined, { ref: false }),
    ]);
    if (trouble.length > 0) throw new Error(trouble[0]);
    return measurement;
  } finally {
    await page.close();
  }
}

/** Each round goes through all the contenders, so a busy moment of the machine does not fall on one alone. */
export async function measureAll(browser: Browser, url: string, options: Options): Promise<Result[]> {
  const results = options.sizes.flatMap((rows) =>
    (Object.keys(contenders) as Contender[]).flatMap((contender) =>
      (contender === 'plain' ? [false] : [false, true]).map((refused): Result => ({
        contender,
        rows,
        refused,
        rounds: [],
      })),
    ),
  );
  for (let round = 1; round <= options.rounds; round++) {
    for (const result of results) {
      if (result.skipped || result.failure !== undefined) continue;
      const { contender, rows, refused } = result;
      console.error(`Round ${round}: ${contender}, ${rows} rows${refused ? ', after a failed submit' : ''}`);
      try {
        const task = { contender, rows, refused, milliseconds: options.milliseconds };
        const measurement = await measure(browser, url, task, options.limitSeconds);
        if (measurement) result.rounds.push(measurement);
        else
          for (const other of results)
            if (other.contender === contender && other.refused === refused && other.rows >= rows)
              other.skipped = true;
      } catch (error) {
        result.failure = String(error).split('\n')[0];
      }
    }
  }
  return results;
}
