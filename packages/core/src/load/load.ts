import { assertOptions, NO_OPTIONS } from '../issues/call-options';
import { misuse, ValidationError } from '../issues/errors';
import { tooDeep } from '../issues/problems';
import { config } from '../schema/config';
import type { UnknownKeys } from '../schema/options';
import { assertUnknownKeys } from '../schema/schema';
import type { Form, Io } from '../schema/slot';
import type { Shortcuts } from '../schema/shortcuts';
import type { Cast } from '../schema/state';
import type { View } from '../schema/view';
import { classOf, isPlain, isRecordLike, type Class } from '../shared/objects';
import { modelType } from '../types/model';
import { isBlank, mismatch, type Source, type Type } from '../types/type';
import { Unknown } from '../types/unknown';
import { Check, type CheckOptions } from '../validate/check';
import { generatedReader, type Read } from './generate';
import { readInstance } from './instance';
import { isPairs, nestText } from './text';

export interface LoadOptions extends CheckOptions {
  /** `query` and `form` also read numbers and booleans from text. Default `json`. */
  source?: 'json' | 'query' | 'form' | undefined;
  /** Overrides the policy of every model. */
  unknownKeys?: UnknownKeys | undefined;
  /** `false` gives absent fields no default. */
  defaults?: boolean | undefined;
  /** `output` reads what `serialize` wrote, such as a response, in place of the usual input. */
  io?: Io | undefined;
}

/** One load in progress. */
export class Load extends Check<LoadOptions & { hooks?: boolean | undefined }> {
  /** An instance in the input is checked and used, where otherwise it is copied. */
  keepsInstances: boolean;
  /** The caller is promised a new instance, so one at the root is copied even so. */
  copiesRoot = false;
  /** Gives instances their way to convert what is assigned to a `cast` field. */
  readonly cast: Cast = castAssigned;

  constructor(options: LoadOptions, source?: Source) {
    super(options);
    this.source = source ?? options.source ?? 'json';
    this.keepsInstances = source === 'values';
    if (options === NO_OPTIONS) return;
    if (!/^(json|query|form)$/.test(options.source ?? 'json'))
      misuse(`source must be 'json', 'query' or 'form'`);
    if (options.unknownKeys) assertUnknownKeys(options.unknownKeys);
  }

  override get form(): Form {
    return this.isWire ? (this.options.io ?? 'input') : 'own';
  }

  private get mayGenerate(): boolean {
    return this.source === 'json' && !!config.codegen && this.options.defaults !== false;
  }

  policyFor({ schema }: View): UnknownKeys {
    return this.options.unknownKeys ?? schema.unknownKeys;
  }

  /** The input as the types will read it. */
  prepare(input: unknown): unknown {
    return this.isText ? (isBlank(input) ? undefined : nestText(input, this.depthLimit)) : input;
  }

  override read(type: Type, input: unknown): unknown {
    return super.read(type, this.prepare(input));
  }

  override model(
    declared: Class,
    value: unknown,
    depth: number,
    exact?: boolean,
    mayGenerate = this.mayGenerate,
  ): unknown {
    if (this.source === 'stored') return super.model(declared, value, depth);
    if (mayGenerate && this.context === undefined && this.options.io === undefined) {
      const shortcut = (declared as Shortcuts<Read>)['~read'];
      if (shortcut?.model === declared) return shortcut.run(value, this, depth);
    }
    const isInstance = !isPlain(value) && value instanceof declared;
    if (isInstance && this.keepsInstances && !(depth === 0 && this.copiesRoot)) {
      this.inspect(modelType(declared), value, depth);
      return value;
    }
    const view = this.view(isInstance ? classOf(value) : declared, this.form);
    if (!isRecordLike(value))
      return mismatch(modelType(declared), value, this, depth ? undefined : this.hintFor(value));
    const { subtypes } = view.schema;
    if (subtypes && !exact && !isInstance) return this.union(subtypes, value, depth);
    const read = mayGenerate && generatedReader(view);
    return read ? read(value, this, depth) : readInstance(view, value, this, depth);
  }

  /** Reads leniently. A root of the wrong type is refused even so, as there is no instance to keep it in. */
  readLeniently(type: Type, input: unknown): unknown {
    const prepared = this.prepare(input);
    const value = super.read(type, prepared);
    if (!type.is(value) && !this.overflowed) this.assert(type);
    this.forgive(prepared);
    return value;
  }

  /** Ends a lenient load: `onIssue` hears what was let through. Too deep a value is refused even so. */
  forgive(prepared: unknown): void {
    const issues = this.issues();
    // A bad value was kept without a look inside, and whatever walks the instance later relies on the limit.
    const walk = this.failures && !this.overflowed ? measureDepth(prepared, this.options) : this;
    if (walk.overflowed) {
      const found = walk.issues().find(({ code }) => code === 'tooDeep');
      throw new ValidationError([
        found ?? { params: {}, ...tooDeep(this.depthLimit), path: [], wirePath: [] },
      ]);
    }
    if (this.runsRules) for (const issue of issues) config.onIssue?.(issue);
  }

  /** Advice on a root that is no object. */
  private hintFor(input: unknown): string | undefined {
    if (isPairs(input)) return `pass source: 'query' or 'form'`;
    if (typeof input !== 'string' || !this.isWire) return undefined;
    return this.isText
      ? 'pass URLSearchParams'
      : /^\s*\{/.test(input)
        ? 'for JSON text, use parseJson'
        : undefined;
  }
}

function measureDepth(input: unknown, { limits }: LoadOptions): Check {
  const check = new Check({ limits });
  check.lenient = true;
  check.runsRules = false;
  check.read(Unknown, input);
  return check;
}

export interface LenientOptions extends LoadOptions {
  /** `false` skips all checks, so that `onIssue` hears nothing. */
  validate?: boolean | undefined;
}

/** A load that keeps bad values. Nothing but `onIssue` would hear its rules, so without that they do not run. */
export function lenientLoad(options: LenientOptions, source?: Source): Load {
  assertOptions(options);
  const load = new Load({ ...options, skipAsync: true }, source);
  load.lenient = true;
  load.runsRules = options.validate !== false && !!config.onIssue;
  return load;
}

/** Text is converted as a form's would be, and anything else as JSON. */
export function castAssigned(type: Type, value: unknown): unknown {
  const isText = typeof value === 'string' && !type.is(value);
  const load = lenientLoad({ source: isText ? 'form' : 'json', validate: false });
  load.keepsInstances = true;
  const result = load.read(type, value);
  load.forgive(value);
  return result;
}
