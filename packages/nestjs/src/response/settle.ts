import { isObservable, map, type Observable } from 'rxjs';
import { isThenable } from '../shared';

export type Write = (result: unknown) => unknown;

/** Writes a result once it is there. Nest waits for a promise wherever it meets one, and subscribes to an Observable. */
export function writeSettled(result: unknown, write: Write): unknown {
  if (isThenable(result)) return Promise.resolve(result).then((value) => writeSettled(value, write));
  return isObservable(result) ? writeEach(result, write) : write(result);
}

export function writeEach(results: Observable<unknown>, write: Write): Observable<unknown> {
  return results.pipe(
    map((result) => (isThenable(result) ? Promise.resolve(result).then(write) : write(result))),
  );
}
