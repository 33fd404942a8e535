import { entriesOf, isBlankText, isObject } from '../shared/objects';
import { isStackOverflow } from '../shared/runtime';
import { DefinitionError, EnttValidationError } from './errors';
import {
  type Issue,
  type Key,
  type Label,
  OUT_OF_STACK,
  type Params,
  type Problem,
  tooDeep,
  tooManyIssues,
  UNREADABLE,
} from './issue';

export type Location = Pick<Issue, 'path' | 'wirePath'>;

/** A problem on its way up to the root, the promise of some from an async rule, or just a place. */
export interface Entry extends Location {
  readonly problem: Problem | undefined;
  readonly later: Promise<readonly Problem[]> | undefined;
  /** A rule found it, so the value does have the right type. */
  readonly byRule: boolean;
  /** Of the innermost field that it has come up through. */
  label?: Label | undefined;
  /** For a place that has something to say once the walk has given a value. */
  conclude?: (() => void) | undefined;
}

/** What a report needs to know of a field. */
interface ReportedField {
  readonly name: string;
  readonly from: readonly (readonly string[])[];
  readonly label: Label;
}

/** What a trial found, kept apart until it is adopted. */
export interface Attempt {
  readonly value: unknown;
  readonly entries: Entry[];
  readonly failures: number;
  readonly overflowed: boolean;
  readonly cannotKeep: boolean;
}

export function isTypeFailure(entry: Entry): boolean {
  return !entry.byRule;
}

const NO_PARAMS: Params = /* @__PURE__ */ Object.freeze({});

/**
 * Collects the issues of one call. Nothing tracks the current path: a container notes `count`, visits a
 * child, and calls `locate` if the count moved. Valid data therefore builds no paths at all.
 */
export class Report {
  /** Entries offered so far. Only the last ones are ever dropped, so a past count is an index into `entries`. */
  count = 0;
  /** Like `count`, without async rules that are still running. */
  failures = 0;
  entries: Entry[] = [];
  /** Nesting went past the limit. */
  overflowed = false;
  /** A bad value could not be kept where `errors` would find it, so even a lenient load has failed. */
  cannotKeep = false;
  /** No container is entered at this depth. Zero once the walk has halted. */
  declare maxDepth: number;
  deepest = 0;
  declare readonly depthLimit: number;
  declare readonly issueLimit: number;
  /** Walk on past the issue limit, because the caller wants the value whatever is wrong with it. */
  lenient = false;

  constructor(depthLimit: number, issueLimit: number) {
    this.maxDepth = this.depthLimit = depthLimit;
    this.issueLimit = issueLimit;
  }

  get halted(): boolean {
    return this.maxDepth === 0;
  }

  add(problem: Problem, byRule = false): void {
    const { path = [], wirePath = path } = problem;
    this.offer({ problem, later: undefined, byRule, path: [...path], wirePath: [...wirePath] });
  }

  /** Reports a bad value that a lenient load cannot keep. */
  refuse(problem: Problem): void {
    this.cannotKeep = true;
    this.add(problem);
  }

  /** Whether something reported since `mark` says that a value has the wrong type. */
  hasTypeFailure(mark: number): boolean {
    return this.count !== mark && this.entries.slice(mark).some(isTypeFailure);
  }

  addLater(later: Promise<readonly Problem[]>): void {
    // A trial may be discarded with its promises, and then nobody awaits them.
    later.catch(() => {});
    this.offer({ problem: undefined, later, byRule: true, path: [], wirePath: [] });
  }

  /** Notes the place that the walk is at. It has its paths once the walk has come back up. */
  pin(): Entry {
    const entry = { problem: undefined, later: undefined, byRule: true, path: [], wirePath: [] };
    this.offer(entry);
    return entry;
  }

  private offer(entry: Entry): void {
    this.count++;
    if (this.halted) return;
    if (entry.problem) this.failures++;
    if (this.failures <= this.issueLimit) this.entries.push(entry);
    else if (!this.lenient) this.maxDepth = 0;
  }

  /** Whether a container at this depth may be entered. Going too deep halts the walk. */
  enter(depth: number): boolean {
    if (depth > this.deepest) this.deepest = depth;
    if (depth < this.maxDepth) return true;
    this.overflowed ||= !this.halted;
    this.add(tooDeep(this.depthLimit));
    this.maxDepth = 0;
    return false;
  }

  /** Ends a walk that ran out of stack. What it had found is lost with the frames that knew the paths. */
  abandon(): void {
    Object.assign(this, { count: 0, failures: 0, entries: [], maxDepth: 1 });
    this.add(OUT_OF_STACK);
    this.overflowed = true;
    this.maxDepth = 0;
  }

  /** Places everything reported since `mark` under a key, or under a field, which the input has at `wire`. */
  locate(mark: number, at: Key | ReportedField, wire?: readonly Key[]): void {
    for (let index = mark; index < this.entries.length; index++) {
      const entry = this.entries[index]!;
      if (typeof at === 'object') {
        entry.path.unshift(at.name);
        entry.wirePath.unshift(...(wire ?? at.from[0]!));
        entry.label ??= at.label;
      } else {
        entry.path.unshift(at);
        entry.wirePath.unshift(at);
      }
    }
  }

  /** Runs a read into an empty report, so that its issues may be thrown away. */
  attempt(read: () => unknown, isLenient: boolean): Attempt {
    const { count, failures, entries, overflowed, cannotKeep, maxDepth, lenient } = this;
    Object.assign(this, { count: 0, failures: 0, entries: [], cannotKeep: false, lenient: isLenient });
    const attempt = {
      value: read(),
      entries: this.entries,
      failures: this.failures,
      overflowed: this.overflowed,
      cannotKeep: this.cannotKeep,
    };
    Object.assign(this, { count, failures, entries, overflowed, cannotKeep, maxDepth, lenient });
    return attempt;
  }

  adopt(attempt: Attempt): unknown {
    for (const entry of attempt.entries) this.offer(entry);
    if (attempt.failures > this.issueLimit) this.add(tooManyIssues(this.issueLimit));
    this.cannotKeep ||= attempt.cannotKeep;
    if (attempt.overflowed) {
      this.overflowed = true;
      this.maxDepth = 0;
    }
    return attempt.value;
  }

  issues(): Issue[] {
    const issues: Issue[] = [];
    for (const { problem, path, wirePath, label: outer } of this.entries) {
      if (problem && issues.length < this.issueLimit) {
        const { code, params = NO_PARAMS, message, label: given = outer } = problem;
        const label = typeof given === 'function' ? given() : given;
        issues.push({ code, path, wirePath, params, message, ...(label && { label }) });
      }
    }
    if (this.failures > this.issueLimit) issues.push(tooManyIssues(this.issueLimit));
    return issues;
  }
}

/** Whether some async rule has yet to answer. */
export function isPending({ entries }: Report): boolean {
  return entries.some(({ later }) => later);
}

/** Waits for the async rules, and puts their answers in their places. */
export async function settle(report: Report): Promise<void> {
  const { entries } = report;
  const answers = await Promise.all(entries.map((entry) => entry.later));
  report.entries = entries.flatMap((entry, index) => {
    const found = answers[index];
    if (!found) return entry;
    report.failures += found.length;
    return found.map((problem) => {
      const { path = [], wirePath = path } = problem;
      return {
        ...entry,
        problem,
        path: [...entry.path, ...path],
        wirePath: [...entry.wirePath, ...wirePath],
      };
    });
  });
}

/** The engine's own errors describe code, or quote the text that they could not read. */
const ENGINE_ERROR = /^(Type|Reference|Syntax)Error$/;

/**
 * The problem with a value that made a setter, a `set` function or a constructor throw. The error's message is
 * passed on unless it repeats the value.
 */
export function refusalFor(error: unknown, value: unknown): Problem {
  if (error instanceof DefinitionError || isStackOverflow(error)) throw error;
  if (error instanceof EnttValidationError)
    return { code: error.type, message: error.message || UNREADABLE.message, params: error.context };
  const { name, message } = Object(error) as Partial<Error>;
  const isRepeated = (part: unknown): boolean =>
    entriesOf(part)?.some(([, item]) => isRepeated(item)) ??
    (!isObject(part) &&
      !isBlankText(part) &&
      mentions(message!.toLowerCase(), String(part).trim().toLowerCase()));
  return message && !ENGINE_ERROR.test(name!) && !isRepeated(value) ? { ...UNREADABLE, message } : UNREADABLE;
}

/** A short value counts only as a word of its own, because most messages have an "e" in them. */
function mentions(message: string, value: string): boolean {
  const spaced = (text: string): string => ` ${text} `.replace(/[^\p{L}\p{N}]+/gu, ' ');
  return message.includes(value) && (value.length > 3 || spaced(message).includes(spaced(value)));
}
