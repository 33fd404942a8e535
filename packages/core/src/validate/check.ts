import { assertOptions } from '../issues/call-options';
import { ValidationError } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { messageFrom, type Messages } from '../issues/messages';
import { Report, type Attempt } from '../issues/report';
import { config, limitsWith, type Limits } from '../schema/config';
import { schemaFor } from '../schema/schema';
import type { Form } from '../schema/slot';
import type { View } from '../schema/view';
import { assertContextKnown, viewFor, type Viewer } from '../schema/viewer';
import { classOf, type Class } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { isOutOfStack } from '../shared/stack';
import { isModelType, modelType } from '../types/model';
import { mismatch, type Reader, type Source, type Type, type Union } from '../types/type';
import { checkInstance } from './instance';
import { readUnion, type Choices } from './union';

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

export interface ValidateOptions extends CheckOptions {
  /** Check only the id fields, or all but them. */
  ids?: 'only' | 'except' | undefined;
  /** The same for nested models. */
  nestedIds?: 'only' | 'except' | undefined;
}

/** One set for all calls that check, because they hand their options on to each other. */
const OPTIONS =
  /^(context|services|messages|limits|skipAsync|ids|nestedIds|source|unknownKeys|defaults|io|validate|type|into|hooks)$/;

/** One walk over values that checks them. Loading is the same walk with more to do at each model. */
export class Check<Options extends ValidateOptions = ValidateOptions>
  extends Report
  implements Reader, Viewer
{
  readonly options: Options;
  source: Source = 'stored';
  context: string | undefined;
  /** Whether rules run. Types are always read, because they convert. */
  runsRules = true;
  /** Async rules may be awaited. */
  isAsync = false;
  stranger: Viewer['stranger'] = undefined;
  /** The objects being checked now, and those on a cycle, which are checked once. */
  private open: Set<object> | undefined = undefined;
  private cycles = 0;
  /** How many instances are being checked, one inside the other. */
  nesting = 0;
  choices: Choices | undefined = undefined;

  constructor(options: Options) {
    assertOptions(options, OPTIONS);
    const { depth, issues } = limitsWith(options.limits);
    super(depth, issues);
    this.options = options;
    this.context = options.context;
  }

  get isText(): boolean {
    return this.source === 'query' || this.source === 'form';
  }

  get isWire(): boolean {
    return this.source !== 'stored' && this.source !== 'values';
  }

  /** The form of model that this walk reads. */
  get form(): Form {
    return 'own';
  }

  view(model: Class, form: Form): View {
    return viewFor(this, model, form);
  }

  /** Walks a value from its root. */
  read(type: Type, value: unknown): unknown {
    return this.guarded(() => type.read(value, this, 0));
  }

  guarded<T>(walk: () => T): T | undefined {
    try {
      return walk();
    } catch (error) {
      return this.recover(error);
    }
  }

  /** For the root of a walk to call with what it caught: running out of stack is an issue, and the rest is rethrown. */
  recover(error: unknown): undefined {
    if (!isOutOfStack(error, this.deepest)) throw error;
    this.abandon();
  }

  model(model: Class, value: unknown, depth: number, _exact?: boolean): unknown {
    if (!(value instanceof model)) {
      return mismatch(modelType(model), value, this, `as an instance of ${schemaFor(model).name}`);
    }
    return this.once(value, () => {
      if (!this.enter(depth)) return;
      this.nesting++;
      checkInstance(this.view(classOf(value), 'own'), value, this, depth);
      this.nesting--;
    });
  }

  union(union: Union, value: unknown, depth: number): unknown {
    // Generated code does not keep count of the depth, but it hands every union over.
    if (depth > this.deepest) this.deepest = depth;
    return readUnion(union, value, this, depth);
  }

  once(value: object, visit: () => unknown): unknown {
    if (this.source !== 'stored') return visit();
    const open = (this.open ??= new Set());
    const raw = toRaw(value);
    if (open.has(raw)) {
      this.cycles++;
      return value;
    }
    const { cycles } = this;
    open.add(raw);
    visit();
    if (this.cycles === cycles) open.delete(raw);
    return value;
  }

  /** An attempt that runs every check, or one that keeps bad values and runs no rule, whatever the walk does. */
  trial(isLenient: boolean, read: () => unknown): Attempt {
    const { lenient, runsRules } = this;
    this.lenient = isLenient;
    this.runsRules = !isLenient;
    const attempt = this.attempt(read);
    this.lenient = lenient;
    this.runsRules = runsRules;
    return attempt;
  }

  /** Checks a runtime value where it stands, in the middle of any kind of walk. */
  inspect(type: Type, value: unknown, depth: number): void {
    const { source } = this;
    this.source = 'stored';
    type.read(value, this, depth);
    this.source = source;
  }

  /** Nothing of the last walk is left in it. */
  get isAsNew(): boolean {
    return this.count === 0 && this.choices === undefined && this.cycles === 0;
  }

  /** The issues of the finished walk, in their final words. */
  override issues(): Issue[] {
    assertContextKnown(this);
    const issues = super.issues();
    const { messages } = this.options;
    if (messages ?? config.messages) {
      for (const issue of issues) {
        issue.message = messageFrom(messages, issue) ?? messageFrom(config.messages, issue) ?? issue.message;
      }
    }
    return issues;
  }

  /** Throws the issues of the finished walk, if it has any. */
  assert(type: Type): void {
    if (this.count === 0 && !this.stranger) return;
    const issues = this.issues();
    if (issues.length) throw new ValidationError(issues, nameOf(type));
  }
}

function nameOf(type: Type): string {
  if (isModelType(type)) return schemaFor(type.model).name;
  const item = type['~kind'] === 'list' && type.parts![0]!;
  return item && isModelType(item) ? `${nameOf(item)}[]` : 'value';
}
