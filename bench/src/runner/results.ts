import type { ContenderId } from '../contenders.ts';
import type { Measurement, Metric } from '../workloads/workload.ts';

/** One contender on one workload. */
export interface Result {
  workload: string;
  contender: ContenderId;
  rounds: Measurement[];
  /** Why a check or the process failed. Such a result has no figure. */
  failure?: string;
}

export function figures({ rounds, failure }: Result, metric: Metric): number[] {
  return failure === undefined ? rounds.flatMap((round) => round[metric] ?? []) : [];
}

/** Other work on the machine only ever adds time, so the best round is the least disturbed. */
export function best(result: Result | undefined, metric: Metric): number | undefined {
  const values = result ? figures(result, metric) : [];
  return values.length > 0 ? Math.min(...values) : undefined;
}

export function find(results: Result[], workload: string, contender: ContenderId): Result | undefined {
  return results.find((result) => result.workload === workload && result.contender === contender);
}
