import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { backgroundWorkDone } from './idle.ts';

export interface Traffic {
  url: string;
  /** Each connection posts these in turn. */
  bodies: string[];
  /** The body of every response. */
  reply: string;
}

/** A burst ends at whichever of its two limits comes first. */
export interface Burst extends Traffic {
  connections: number;
  milliseconds: number;
  maxRequests: number;
}

export interface Outcome {
  answered: number;
  milliseconds: number;
  failures: Record<string, number>;
}

export const connections = 16;
const mostRequests = 100_000;
const longestBurst = 10_000;

/** V8 optimises what has run often, so a warm-up of fixed length would leave the slowest contender the coldest. */
const warmUpRequests = [10_000, 10_000];

/**
 * Loads a server that runs in this process from a second one, so that this process's CPU time is the server's:
 * user and system, on every thread. Both figures are means for one request, over one burst.
 */
export async function timeRequests(
  traffic: Traffic,
  milliseconds: number,
): Promise<{ nanoseconds: number; cpuNanoseconds: number }> {
  const generator = fork(new URL('load-generator.js', import.meta.url), { execArgv: [] });
  const gone = new AbortController();
  generator.on('exit', () => gone.abort());

  const send = async (maxRequests: number, duration: number): Promise<Outcome> => {
    const burst: Burst = {
      ...traffic,
      connections,
      maxRequests,
      milliseconds: Math.min(duration, longestBurst),
    };
    generator.send(burst);
    // The generator sends nothing but outcomes.
    const [outcome] = (await once(generator, 'message', { signal: gone.signal })) as [Outcome];
    assert(
      outcome.answered > 0 && Object.values(outcome.failures).every((count) => count === 0),
      `requests failed under load: ${JSON.stringify(outcome)}`,
    );
    return outcome;
  };

  try {
    for (const count of warmUpRequests) {
      await send(count, longestBurst);
      await backgroundWorkDone();
    }
    const before = process.cpuUsage();
    const timed = await send(mostRequests, milliseconds);
    const { user, system } = process.cpuUsage(before);
    return {
      nanoseconds: (timed.milliseconds * 1e6) / timed.answered,
      cpuNanoseconds: ((user + system) * 1e3) / timed.answered,
    };
  } finally {
    if (generator.connected) generator.disconnect();
  }
}
