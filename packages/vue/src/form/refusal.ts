import { schemaOf } from 'entt-models';
import { isInstance } from '../model-class';
import { isEditable, type FormIssue } from './issues';
import { childOf, childrenOf, isObject, startsWith, type Key, type Path } from './paths';

// Reading a server's refusal: `{ issues: [{ path, code, message, params }] }`, with paths in wire names.

/** The issues of a body, by property names. */
export function issuesIn(
  issues: readonly Record<Key, unknown>[],
  sent: object,
  context?: string,
): FormIssue[] {
  return issues.flatMap((issue) => readIssue(issue, sent, context) ?? []);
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
