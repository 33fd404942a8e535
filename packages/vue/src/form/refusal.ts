import { schemaOf } from 'entt-models';
import { isInstance } from '../model-class';
import { isEditable, type FormIssue } from './issues';
import { childOf, childrenOf, isObject, startsWith, type Key, type Path } from './paths';

// Reading a server's refusal: `{ issues: [{ path, code, message, params }] }`, with paths in wire names.

export function isResponse(value: unknown): value is Response {
  return Object.prototype.toString.call(value) === '[object Response]';
}

/** The issues in what a request threw, by property names. Empty if it is any other kind of failure. */
export async function issuesIn(failure: unknown, sent: object, context?: string): Promise<FormIssue[]> {
  const body = await bodyOf(failure);
  const issues: unknown[] = isObject(body) && Array.isArray(body.issues) ? body.issues : [];
  return issues.every(isObject) ? issues.flatMap((issue) => readIssue(issue, sent, context) ?? []) : [];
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

function isKey(key: unknown): key is Key {
  return typeof key === 'string' || typeof key === 'number';
}

function readIssue(issue: Record<Key, unknown>, sent: object, context?: string): FormIssue | undefined {
  // A `ValidationError` has both kinds of path.
  const { path, wirePath = path, code, message, params } = issue;
  if (typeof message !== 'string') return undefined;
  const keys = Array.isArray(wirePath) ? wirePath.filter(isKey) : [];
  const found = translate(sent, keys);
  const known = found && isEditable(sent, found, context) ? found : undefined;
  return {
    // No input stands for a key that the model lacks or never reads, so the form shows it, by name.
    path: known ?? [],
    message: known ? message : `${keys.join('.')}: ${message}`,
    code: isKey(code) ? code : 'invalid',
    params: isObject(params) ? params : {},
  };
}

/** The property path for a wire path, if the model has one. */
function translate(root: object, wirePath: Path): Path | undefined {
  const path: Key[] = [];
  let holder: unknown = root;
  for (let rest = wirePath; rest.length;) {
    const step = stepInto(holder, rest);
    if (!step) return undefined;
    path.push(step.key);
    holder = childOf(holder, step.key);
    rest = rest.slice(step.length);
  }
  return path;
}

/** The key that the start of a wire path stands for, and how many wire keys spell it. */
function stepInto(holder: unknown, wirePath: Path): { key: Key; length: number } | undefined {
  if (!isInstance(holder)) {
    const found = childrenOf(holder).find(([key]) => startsWith(wirePath, [key]));
    return found && { key: found[0], length: 1 };
  }
  const steps = schemaOf(holder).fields.flatMap(({ name, from }) =>
    from.filter((keys) => startsWith(wirePath, keys)).map(({ length }) => ({ key: name, length })),
  );
  return steps.sort((a, b) => b.length - a.length)[0];
}
