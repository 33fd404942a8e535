import type { ContenderId } from '../contenders.ts';

/** The one contender that this process measures. The runner sets it, from the list of contenders. */
export const currentContender = process.env.BENCH_CONTENDER as ContenderId;
