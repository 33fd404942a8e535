import { isObject } from './paths';

// What HTTP clients give back or throw.

/** A request that did not succeed. */
export interface Failure {
  /** The `issues` of its body, as they were sent. Empty if it has none. */
  readonly issues: readonly Record<string, unknown>[];
  /** What to throw if those name nothing. */
  readonly error: unknown;
}

/** Makes a request. Undefined means that nothing speaks of a refusal. */
export async function failureOf(request: () => unknown): Promise<Failure | undefined> {
  try {
    const result = await request();
    // `fetch` resolves whatever the status.
    if (isResponse(result) && !result.ok) throw result;
    return undefined;
  } catch (failure) {
    const body = await bodyOf(failure);
    const issues: unknown[] = isObject(body) && Array.isArray(body.issues) ? body.issues : [];
    return { issues: issues.every(isObject) ? issues : [], error: toError(failure) };
  }
}

function isResponse(value: unknown): value is Response {
  return Object.prototype.toString.call(value) === '[object Response]';
}

async function bodyOf(failure: unknown): Promise<unknown> {
  if (isResponse(failure)) {
    // A body that is not JSON has no issues, and the caller then reports the status.
    return failure
      .clone()
      .json()
      .catch(() => undefined);
  }
  if (!isObject(failure) || 'issues' in failure) return failure;
  // Where ofetch and axios put the body.
  return failure.data ?? (isObject(failure.response) ? failure.response.data : undefined);
}

function toError(failure: unknown): unknown {
  return isResponse(failure)
    ? new Error(`The server answered with status ${failure.status}`, { cause: failure })
    : failure;
}
