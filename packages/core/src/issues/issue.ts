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
}

/** An issue that does not yet know where it is. `path` leads further into the value. */
export interface Problem {
  readonly code: Issue['code'];
  readonly message: string;
  readonly params?: Params;
  readonly path?: readonly Key[];
  /** Default: the same as `path`. */
  readonly wirePath?: readonly Key[];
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
