import { isRef } from 'vue';
import { isInstance } from '../model-class';
import { isObject } from './paths';

// What HTTP clients give back or throw. A request that succeeds often gives the saved record, whose fields may have
// any names. So a refusal is known by a part that JSON cannot hold, or else by having no key that a refusal lacks.

type Members = Record<string, unknown>;

/** A request that did not succeed. */
export interface Failure {
  /** The `issues` of its body, as they were sent. Empty if it has none. */
  readonly issues: readonly Record<string, unknown>[];
  /** What to throw if those name nothing. */
  readonly error: unknown;
}

/** Makes a request. Undefined means that nothing speaks of a refusal. */
export async function failureOf(request: () => unknown): Promise<Failure | undefined> {
  let result: unknown;
  try {
    result = await request();
  } catch (thrown) {
    return failureFrom(thrown, isResponse(thrown) ? errorFor(thrown) : thrown);
  }
  if (Array.isArray(result)) return failureAmong(result);
  const refusal = isObject(result) && !isInstance(result) && refusalIn(result);
  return refusal ? failureFrom(refusal, errorFor(refusal)) : undefined;
}

async function failureFrom(refusal: unknown, error: unknown): Promise<Failure> {
  return { issues: await issuesUnder(refusal), error };
}

/** For `Promise.all`. A failure that no field can show must not hide behind one that has issues. */
async function failureAmong(results: unknown[]): Promise<Failure | undefined> {
  const outcomes = await Promise.all(results.map((result) => failureOf(() => result)));
  const failures = outcomes.filter((failure) => failure !== undefined);
  const bare = failures.find(({ issues }) => !issues.length);
  return bare ?? (failures[0] && { ...failures[0], issues: failures.flatMap(({ issues }) => issues) });
}

/** The part of a result that tells of a refusal. */
function refusalIn(result: Members): unknown {
  // What vue-router gives for a navigation that it left out says nothing of the request before it.
  if (isError(result))
    return !('to' in result && 'from' in result && typeof result.type === 'number') && result;
  // Also ky's result, and that of ofetch's `raw`.
  if (isResponse(result)) return !result.ok && result;
  const { response, error, status, config, headers, reason } = result;
  // Also with no `error`, as openapi-fetch gives it for an empty body.
  if (isResponse(response) && !response.ok) return result;
  // Axios.
  if (isObject(config) && isObject(headers) && typeof headers.get === 'function')
    return typeof status === 'number' && (status < 200 || status > 299) && result;
  // `useFetch` and its like.
  if (isRef(error)) return error.value;
  if (isError(error)) return error;
  // `Promise.allSettled`.
  if (status === 'rejected' && (isError(reason) || isResponse(reason))) return reason;
  return isRefusalAsData(result) && result;
}

const ERROR_BODY = /^(statusCode|statusMessage|status|statusText|code|error|message|issues|url|data|stack)$/;
const DATA_OR_ERROR = /^(data|error|status|statusText|count|success)$/;

function isRefusalAsData(result: Members): boolean {
  const hasOnly = (keys: RegExp): boolean => Object.keys(result).every((key) => keys.test(key));
  const { statusCode, status, ok, issues, data, error } = result;
  // An error of NestJS, Fastify or Nitro, from a client that was told to ignore the status.
  if (typeof statusCode === 'number') return statusCode >= 400 && 'message' in result && hasOnly(ERROR_BODY);
  // `safeParse`.
  if (ok === false) return isIssueList(issues) && issues.some(({ path }) => path) && hasOnly(/^(ok|issues)$/);
  return !!error && 'data' in result && data == null && typeof status !== 'string' && hasOnly(DATA_OR_ERROR);
}

/** The deepest that issues lie is `error.data.data`, for h3 behind a client. The limit also ends a cycle. */
async function issuesUnder(holder: unknown, depth = 3): Promise<Members[]> {
  const value = isResponse(holder) ? await bodyOf(holder) : holder;
  if (!isObject(value)) return [];
  if (isIssueList(value.issues)) return value.issues;
  for (const part of depth ? [value.data, value.error, value.response] : []) {
    const issues = await issuesUnder(part, depth - 1);
    if (issues.length) return issues;
  }
  return [];
}

async function bodyOf(response: Response): Promise<unknown> {
  // Where ofetch leaves a body that it has read.
  if ('_data' in response) return response._data;
  try {
    return await response.clone().json();
  } catch {
    // It is not JSON, or it was read already. The error still gives the status.
    return undefined;
  }
}

function errorFor(refusal: unknown): Error {
  if (isError(refusal)) return refusal;
  const { response, statusCode, status, message, error } = isObject(refusal) ? refusal : { error: refusal };
  const reply = isResponse(response) ? response : refusal;
  const code = isResponse(reply) ? reply.status : (statusCode ?? status);
  const what =
    isResponse(reply) && reply.type === 'opaqueredirect'
      ? 'The server answered with a redirect'
      : typeof code === 'number'
        ? `The server answered with status ${code}`
        : 'The request was refused';
  const reason = message ?? (isObject(error) ? error.message : error);
  return new Error(reason && typeof reason === 'string' ? `${what}: ${reason}` : what, { cause: refusal });
}

// These two go by the tag, which also holds for a polyfill and for an object of another realm.

function isResponse(value: unknown): value is Response {
  return Object.prototype.toString.call(value) === '[object Response]';
}

function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';
}

function isIssueList(value: unknown): value is Members[] {
  return Array.isArray(value) && value.every(isObject);
}
