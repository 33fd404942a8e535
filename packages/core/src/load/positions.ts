import { ValidationError } from '../issues/errors';
import type { Issue, Key } from '../issues/issue';
import { Call, nameOf } from '../plan/call';
import { listenerOf } from '../settings';
import type { Type } from '../types/type';
import { type JsonInput, textOf } from './json';
import type { LoadOptions } from './options';

/** Where a value starts in the text, and where its key does. */
interface Place {
  readonly start: number;
  readonly keyStart: number | undefined;
  readonly inner: Map<string, Place> | undefined;
}

/** Runs a load of JSON text, and gives each issue that it throws or lets go a line and a column. */
export function withPositions<T>(
  json: JsonInput,
  type: Type,
  options: LoadOptions,
  load: (options: LoadOptions) => T,
): T {
  // Good input is never scanned.
  let locate: ((issue: Issue) => Issue) | undefined;
  const located = (issue: Issue): Issue => (locate ??= locatorFor(textOf(json, new Call())))(issue);
  const onIssue = listenerOf(options);
  try {
    return load({ ...options, onIssue: onIssue && ((issue) => onIssue(located(issue))) });
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    const issues = error.issues.map(located);
    const lines = issues.map((issue) =>
      issue.line && !isAboutText(issue)
        ? { ...issue, message: `${issue.message} (line ${issue.line}, column ${issue.column})` }
        : issue,
    );
    throw Object.assign(new ValidationError(lines, nameOf(type)), { issues });
  }
}

/** Whether the text has no value at all, and so cannot be scanned. */
function isAboutText({ code, path }: Issue): boolean {
  return !path.length && (code === 'invalidJson' || code === 'invalidEncoding');
}

function endsEarly(text: string): boolean {
  try {
    JSON.parse(text);
    return false;
  } catch (error) {
    return /end of/i.test((error as Error).message);
  }
}

function locatorFor(text: string): (issue: Issue) => Issue {
  const lineStarts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  const positionAt = (offset: number): Pick<Issue, 'line' | 'column'> => {
    let [line, next] = [0, lineStarts.length];
    while (next - line > 1) {
      const middle = (line + next) >> 1;
      if (lineStarts[middle]! <= offset) line = middle;
      else next = middle;
    }
    return { line: line + 1, column: offset - lineStarts[line]! + 1 };
  };
  let root: Place | undefined;
  return (issue) => {
    const { code, wirePath, params } = issue;
    if (isAboutText(issue)) {
      const { line, column = 1 } = params as Pick<Issue, 'line' | 'column'>;
      return {
        ...issue,
        ...(line ? { line, column } : code === 'invalidJson' && endsEarly(text) && positionAt(text.length)),
      };
    }
    root ??= placesIn(text);
    return {
      ...issue,
      ...positionAt(offsetOf(root, wirePath, code === 'unknownKey' || code === 'invalidKey')),
    };
  };
}

/** What the text lacks is at the nearest value that would hold it. */
function offsetOf(root: Place, path: readonly Key[], isAboutKey: boolean): number {
  let place = root;
  for (const key of path) {
    const inner = place.inner?.get(String(key));
    if (!inner) return place.start;
    place = inner;
  }
  return (isAboutKey ? place.keyStart : undefined) ?? place.start;
}

/** Scans valid JSON with a stack of its own, because it can be deeper than the engine's. Of two equal keys, the last counts. */
function placesIn(text: string): Place {
  const top = new Map<string, Place>();
  const open = [{ places: top, isList: true }];
  const tokens = /[^\s,:[\]{}"]+|[[\]{}"]/g;
  let key: { name: string; start: number } | undefined;
  for (let match; (match = tokens.exec(text));) {
    const { 0: token, index: start } = match;
    const { places, isList } = open.at(-1)!;
    if (token === '"') tokens.lastIndex = endOfString(text, start);
    if (token === ']' || token === '}') open.pop();
    else if (!isList && !key)
      key = { name: JSON.parse(text.slice(start, tokens.lastIndex)) as string, start };
    else {
      const inner = token === '[' || token === '{' ? new Map<string, Place>() : undefined;
      places.set(key?.name ?? String(places.size), { start, keyStart: key?.start, inner });
      if (inner) open.push({ places: inner, isList: token === '[' });
      key = undefined;
    }
  }
  return top.get('0')!;
}

/** A pattern would run out of stack on long text. */
function endOfString(text: string, start: number): number {
  let index = start + 1;
  while (text[index] !== '"') index += text[index] === '\\' ? 2 : 1;
  return index + 1;
}
