import { NO_OPTIONS, ValidationError } from '../issues/errors';
import { type Issue, messageFrom, type Messages } from '../issues/issue';
import { Report } from '../issues/report';
import type { Scope } from '../rules/rule';
import { schemaFor } from '../schema/schema';
import { assertContextKnown, type ContextCheck, type View } from '../schema/view';
import { caches, config, type Limits, limitsWith } from '../settings';
import { toRaw } from '../shared/objects';
import { isOutOfStack } from '../shared/runtime';
import { access } from '../state/storage';
import { isModelType } from '../types/model';
import type { Read, ReadCall, Type } from '../types/type';

export interface CheckOptions {
  /** A context that the model, or one that it holds, declares. */
  context?: string | undefined;
  /** Handed to rules, for this call only. */
  services?: unknown;
  /** Replaces built-in messages, for this call only. */
  messages?: Messages | undefined;
  limits?: Limits | undefined;
  /** Leave async rules out. Without this, meeting one in a synchronous call is a `DefinitionError`. */
  skipAsync?: boolean | undefined;
}

/** One load or check in progress: its issues, and what else changes as it goes. Its mode has the rest. */
export class Call extends Report implements ReadCall, ContextCheck {
  declare options: CheckOptions;
  /** What the function that was called does about an async rule, unless its options say to skip it. */
  declare asyncRules: Scope['onAsync'];
  declare readonly digitLimit: number;
  viewWithoutContext: View | null | undefined = undefined;
  choices: ReadCall['choices'] = undefined;
  /** The keys of each input that lacks a field, by how they look without case and separators. */
  spellings: Map<unknown, Map<string, string[]>> | undefined = undefined;
  /** The objects being checked now, outermost first. */
  private readonly ancestors: object[] = [];
  /** How often a cycle has led back to an object, and the objects on such cycles, which are checked once. */
  private cycles = 0;
  private cyclic: Set<object> | undefined = undefined;

  constructor(options: CheckOptions = NO_OPTIONS, onAsync: Scope['onAsync'] = 'refuse') {
    const { depth, issues, digits } = limitsWith(options.limits);
    super(depth, issues);
    this.digitLimit = digits;
    this.options = options;
    this.asyncRules = onAsync;
  }

  get onAsync(): Scope['onAsync'] {
    return this.options.skipAsync ? 'skip' : this.asyncRules;
  }

  /** Walks a value from its root. Running out of stack is an issue. */
  walk(read: Read, value: unknown): unknown {
    try {
      return read(value, this, 0);
    } catch (error) {
      // Generated code has no `try` around a constructor, as that would slow it by a third.
      access.plain = undefined;
      if (!isOutOfStack(error, this.deepest)) throw error;
      return this.abandon();
    }
  }

  open(value: object): number {
    const raw = toRaw(value);
    if (this.ancestors.includes(raw) || this.cyclic?.has(raw)) {
      this.cycles++;
      return -1;
    }
    this.ancestors.push(raw);
    return this.cycles;
  }

  close(token: number): void {
    const raw = this.ancestors.pop()!;
    if (this.cycles !== token) (this.cyclic ??= new Set()).add(raw);
  }

  /** Whether the finished walk has nothing to report. If so, the next call may use this object. */
  release(): boolean {
    if (this.count !== 0 || this.viewWithoutContext) return false;
    if (this.choices !== undefined || this.spellings !== undefined || this.cycles !== 0) return true;
    if (this.options !== NO_OPTIONS) {
      if (this.options.limits !== undefined) return true;
      this.options = NO_OPTIONS;
    }
    this.viewWithoutContext = undefined;
    caches.idleCall = this;
    return true;
  }

  /** The issues of the finished walk, in their final words. */
  override issues(): Issue[] {
    assertContextKnown(this);
    const issues = super.issues();
    const { messages } = this.options;
    if (messages ?? config.messages) for (const issue of issues) issue.message = wordIssue(messages, issue);
    if (this.lenient || !this.failures) for (const entry of this.entries) entry.conclude?.();
    return issues;
  }

  /** Throws the issues of the finished walk, if it has any. */
  assert(type: Type): void {
    if (this.count === 0 && !this.viewWithoutContext) return;
    const issues = this.issues();
    if (issues.length) throw new ValidationError(issues, nameOf(type));
  }
}

/** An issue's message by a call's own catalogue, or else by the configured one. */
export function wordIssue(messages: Messages | undefined, issue: Issue): string {
  return messageFrom(messages, issue) ?? messageFrom(config.messages, issue) ?? issue.message;
}

/** A call that is not lenient. Allocating one would double the time of a small parse, so a released one is reused. */
export function beginCall(options: CheckOptions, onAsync: Scope['onAsync'] = 'refuse'): Call {
  const call = caches.idleCall as Call | undefined;
  if (call === undefined || (options !== NO_OPTIONS && options.limits !== undefined))
    return new Call(options, onAsync);
  caches.idleCall = undefined;
  if (call.asyncRules !== onAsync) call.asyncRules = onAsync;
  if (options !== NO_OPTIONS) call.options = options;
  return call;
}

export function nameOf(type: Type): string {
  if (isModelType(type)) return schemaFor(type.model).name;
  const item = type['~kind'] === 'list' && type.parts![0]!;
  return item && isModelType(item) ? `${nameOf(item)}[]` : 'value';
}
