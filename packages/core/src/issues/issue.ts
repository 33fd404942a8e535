import { member, put } from '../shared/objects';

export type Key = string | number;
export type Params = Readonly<Record<string, unknown>>;

/** One thing wrong with a value, as plain data. */
export interface Issue {
  /** Stable, for programs: `required`, `isTooShort`, or a rule's own. */
  code: string | number;
  /** Where it is, by property names. */
  path: Key[];
  /** Where it is, by the names that the input uses. */
  wirePath: Key[];
  /** What the message was built from, such as `{ min: 1 }`. */
  params: Params;
  message: string;
  /** The `label` of its field, if that has one. An item of a collection goes by the field that holds it. */
  label?: string;
  /** Only for the messages of a form with a `locale`: how the person there writes numbers. */
  locale?: string;
  /** Only for `onIssue`, if `fallback` or `skipInvalid` let a value go for this issue. */
  letGo?: LetGo;
  /** Only from `parseJson` with `positions`: where it is in the text. Both count from 1. */
  line?: number;
  column?: number;
}

export interface LetGo {
  how: 'replaced' | 'dropped';
  /** Where the whole value is in the input. The issue may lie deeper. */
  wirePath: Key[];
}

/** What people call a field. A function is called each time that an issue is made, so it can translate. */
export type Label = string | (() => string);

/** An issue that does not yet know where it is. `path` leads further into the value. */
export interface Problem {
  readonly code: Issue['code'];
  readonly message: string;
  readonly params?: Params;
  readonly path?: readonly Key[];
  /** Default: the same as `path`. */
  readonly wirePath?: readonly Key[];
  /** Of the field that `path` leads to, or empty if that has none. Default: that of the field which is being checked. */
  readonly label?: Label | undefined;
}

const LONGEST_KEY = 64;
const LONGEST_PATH = 16;

/** A path as code would spell it: `lines[0].quantity`. Odd keys are quoted, so they cannot forge a log line. */
export function formatPath(path: readonly Key[]): string {
  if (path.length > LONGEST_PATH) return `${formatPath(path.slice(0, 8))} … ${formatPath(path.slice(-4))}`;
  let text = '';
  for (const key of path) {
    if (typeof key === 'number') text += `[${key}]`;
    else if (key.length <= LONGEST_KEY && /^[\w$-]+$/.test(key)) text += text ? `.${key}` : key;
    else text += `[${JSON.stringify(key.length > LONGEST_KEY ? `${key.slice(0, LONGEST_KEY)}…` : key)}]`;
  }
  return text;
}

// What the library itself reports. Each type and rule words its own problems. None repeats the rejected value.

export const REQUIRED: Problem = { code: 'required', message: 'is required' };
export const CANT_BE_NULL: Problem = { code: 'cantBeNull', message: 'must not be null' };
export const UNKNOWN_KEY: Problem = { code: 'unknownKey', message: 'is not a known field', label: '' };
export const UNREADABLE: Problem = { code: 'unreadable', message: 'could not be read' };
export const READ_ONLY: Problem = { code: 'readOnly', message: 'cannot be changed' };
export const OUT_OF_STACK: Problem = { code: 'tooDeep', message: 'is nested too deeply for the call stack' };

export function wrongType(expected: string, hint?: string, params?: Params): Problem {
  return {
    code: 'wrongType',
    message: `must be ${expected}${hint ? ` (${hint})` : ''}`,
    params: { expected, ...params },
  };
}

export function misspelt(sent: string): Problem {
  return {
    code: 'required',
    message: `is required (found ${JSON.stringify(sent)} instead)`,
    params: { sent },
  };
}

export function tooDeep(limit: number): Pick<Issue, 'code' | 'message' | 'params'> {
  return {
    code: 'tooDeep',
    message: `is nested more than ${limit} levels deep (limits.depth)`,
    params: { limit },
  };
}

export function tooManyIssues(limit: number): Issue {
  return {
    code: 'tooManyIssues',
    path: [],
    wirePath: [],
    params: { limit },
    message: `stopped after ${limit} issues (limits.issues)`,
  };
}

export function listValues(values: readonly unknown[]): string {
  return values
    .map((value) => (typeof value === 'string' ? JSON.stringify(value) : String(value)))
    .join(', ');
}

/** Text with `{placeholders}` for the issue's params, `{path}` and `{label}`, or a function. Undefined keeps the default. */
type Message = string | ((issue: Issue) => string | undefined);

/** A catalogue of messages by code, or one function for all codes. */
export type Messages = Readonly<Record<Issue['code'], Message>> | ((issue: Issue) => string | undefined);

export function messageFrom(messages: Messages | undefined, issue: Issue): string | undefined {
  const message = typeof messages === 'function' ? messages : member(messages, String(issue.code));
  if (typeof message === 'function') return message(issue) as string | undefined;
  if (typeof message !== 'string') return undefined;
  return message.replace(/\{(\w+)\}/g, (placeholder, name: string) =>
    String(
      name === 'label'
        ? (issue.label ??
            member(issue.params, name) ??
            formatPath(issue.path.filter((key) => typeof key === 'string').slice(-1)))
        : (member(issue.params, name) ?? (name === 'path' ? formatPath(issue.wirePath) : placeholder)),
    ),
  );
}

/** The issues at one place, and the places below it by property name or index. */
export interface IssueTree {
  issues: Issue[];
  children: Record<string, IssueTree>;
}

/** Nests a list of issues by their paths. */
export function issueTree(issues: readonly Issue[]): IssueTree {
  const root: IssueTree = { issues: [], children: {} };
  for (const issue of issues) {
    let tree = root;
    for (const key of issue.path) {
      if (!Object.hasOwn(tree.children, key)) put(tree.children, key, { issues: [], children: {} });
      tree = tree.children[key]!;
    }
    tree.issues.push(issue);
  }
  return root;
}
