import { DefinitionError, schemaOf } from 'entt-models';
import { isInstance } from '../model-class';
import { isEditable, type RawIssue } from './issues';
import { childOf, childrenOf, isObject, startsWith, type Key, type Path } from './paths';

// Reading what a server has refused. Its paths lead into the instance that was sent.

/** Messages by dotted path. The path `''` is the form as a whole. */
export type ErrorsByPath = Readonly<Record<string, string | readonly string[] | null | undefined>>;

/** The issues of a body, `{ path, code, message, params }` with paths in wire names, by property names. */
export function issuesIn(
  issues: readonly Record<Key, unknown>[],
  sent: object,
  context?: string,
): RawIssue[] {
  // A `ValidationError` has both kinds of path.
  return issues.flatMap(({ path, wirePath = path, code, message, params, label }) => {
    if (typeof message !== 'string') return [];
    const keys = Array.isArray(wirePath) ? wirePath.filter(isKey) : [];
    const issue = isKey(code) ? { code, message, params: isObject(params) ? params : {} } : verbatim(message);
    const name = label && typeof label === 'string' ? [label] : keys;
    return { ...issue, ...placed(name, translate(sent, keys, 'wire'), sent, context) };
  });
}

/** The same for messages by path, in property names or in wire names, and with `[0]` or `.0`. */
export function issuesByPath(byPath: ErrorsByPath, sent: object, context?: string): RawIssue[] {
  if (!isObject(byPath) || Array.isArray(byPath)) throw misused('');
  return Object.entries(byPath).flatMap(([name, given]) => {
    const messages: unknown[] = [given ?? []].flat();
    if (!messages.every((message) => typeof message === 'string')) throw misused(`, and "${name}" has none`);
    const keys = name.split(/[.[\]]/).filter(Boolean);
    const path = translate(sent, keys, 'own') ?? translate(sent, keys, 'wire');
    return messages.map((message) => ({ ...verbatim(message), ...placed(keys, path, sent, context) }));
  });
}

function misused(detail: string): DefinitionError {
  return new DefinitionError(`setErrors takes a text or a list of texts for each dotted path${detail}`);
}

function isKey(key: unknown): key is Key {
  return typeof key === 'string' || typeof key === 'number';
}

function verbatim(message: string): Omit<RawIssue, 'path'> {
  return { code: 'invalid', message, params: {}, isVerbatim: true };
}

/** No input stands for a key that the model lacks or never reads, so the form shows it, by name. */
function placed(
  keys: Path,
  path: Path | undefined,
  sent: object,
  context?: string,
): Pick<RawIssue, 'path' | 'stray'> {
  return path && isEditable(sent, path, context) ? { path } : { path: [], stray: keys.join('.') };
}

type Names = 'wire' | 'own';

/** The property path for some keys, if the model has one. */
function translate(root: object, keys: Path, names: Names): Path | undefined {
  const path: Key[] = [];
  let holder: unknown = root;
  for (let rest = keys; rest.length;) {
    const step = stepInto(holder, rest, names);
    if (!step) return undefined;
    path.push(step.key);
    holder = childOf(holder, step.key);
    rest = rest.slice(step.length);
  }
  return path;
}

/** The key that the start of a path stands for, and how many keys spell it. */
function stepInto(holder: unknown, rest: Path, names: Names): { key: Key; length: number } | undefined {
  if (!isInstance(holder)) {
    const found = childrenOf(holder).find(([key]) => startsWith(rest, [key]));
    return found && { key: found[0], length: 1 };
  }
  const steps = schemaOf(holder).fields.flatMap(({ name, from }) =>
    (names === 'wire' ? from : [[name]])
      .filter((keys) => startsWith(rest, keys))
      .map(({ length }) => ({ key: name, length })),
  );
  return steps.sort((a, b) => b.length - a.length)[0];
}
