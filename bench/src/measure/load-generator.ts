// The second process of measure/requests.ts. It answers each burst with its outcome, and ends when its parent lets go.
import autocannon from 'autocannon';
import type { Burst, Outcome } from './requests.ts';

function send({ url, bodies, reply, connections, milliseconds, maxRequests }: Burst): void {
  const options: autocannon.Options = {
    url,
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    requests: bodies.map((body) => ({ body })),
    verifyBody: (body) => body === reply,
    connections,
    duration: milliseconds / 1000,
    maxOverallRequests: maxRequests,
    // autocannon notices either limit only when it takes a sample, by default once a second.
    sampleInt: 20,
  };

  // autocannon's own duration includes building its requests and its histograms, which shows in a short burst.
  let start = 0;
  let end = 0;
  const run = autocannon(options, (error, result) => {
    if (error) throw error;
    const outcome: Outcome = {
      answered: result['2xx'],
      milliseconds: end - start,
      // Timeouts are counted among the errors.
      failures: { errors: result.errors, non2xx: result.non2xx, wrongReplies: result.mismatches },
    };
    process.send?.(outcome);
  });
  run.on('start', () => (start = performance.now()));
  run.on('response', () => (end = performance.now()));
}

process.on('message', send);
process.on('disconnect', () => process.exit());
