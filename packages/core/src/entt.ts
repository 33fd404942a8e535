import { beginInstance, manage } from './declare/construction';
import type { OptionsFor, SerializeOptions, Written, WrittenWith } from './dump/instance';
import { serialize, stringify } from './dump/serialize';
import { clone, type CloneOptions } from './edit/clone';
import { type StandardProps, standardSchema } from './interop/standard-schema';
import { type EnttValidationError, misuse } from './issues/errors';
import type { JsonInput } from './load/json';
import type { LoadOptions } from './load/options';
import {
  cast,
  type CastOptions,
  type CastResult,
  type CastTarget,
  create,
  type CreateOptions,
  type DraftOptions,
  parse,
  parseAsync,
  type ParseResult,
  parseText,
  safeParse,
} from './load/parse';
import { deserialize, merge, parsePatch, patch, type PatchOptions } from './patch/patch';
import type { Tag } from './schema/options';
import { schemaFor } from './schema/schema';
import { type Class, type Constructor, isObject, type Loose, put } from './shared/objects';
import { access } from './state/storage';
import type { InContext } from './typing/contexts';
import type { NewArguments, Patch, Values } from './typing/values';
import { errorsOf, issuesOf, validate, type ValidateOptions } from './validate/validate';
import { type Path, update, watch, type WatchArguments } from './watch/watch';

/** The class that a static method was called on. */
function called<T>(model: Class<T>): Class<Loose> {
  return typeof model === 'function'
    ? model
    : misuse('A static method lost its class: write (row) => Model.parse(row)');
}

/** The base class of models. Each member calls the exported function of its name, and nothing calls a member. */
export class EnTT {
  /** `values` needs `@Entity()` on the class. Elsewhere, use `create`. */
  constructor(values?: object) {
    // Every model shares this code, so it must not write to the instance: the engine would treat them all alike.
    // It is kept short too, because the engine inlines only so much into the code that loads a model.
    if (values !== undefined || (new.target !== access.plain && new.target !== access.building))
      beginInstance(this, new.target, values);
  }

  /** Turns wire data into a checked instance, or throws a `ValidationError` that lists every issue. */
  static parse<T, const Given = unknown>(
    this: Class<T>,
    input: unknown,
    options?: InContext<LoadOptions, T, Given>,
  ): T;
  static parse<T>(this: Class<T>, input: unknown, options?: LoadOptions): T {
    return parse(called(this), input, options);
  }

  /** `parse`, with the issues as a result in place of an exception. */
  static safeParse<T, const Given = unknown>(
    this: Class<T>,
    input: unknown,
    options?: InContext<LoadOptions, T, Given>,
  ): ParseResult<T>;
  static safeParse<T>(this: Class<T>, input: unknown, options?: LoadOptions): ParseResult<T> {
    return safeParse(called(this), input, options);
  }

  /** `parse`, with async rules. */
  static parseAsync<T, const Given = unknown>(
    this: Class<T>,
    input: unknown,
    options?: InContext<LoadOptions, T, Given>,
  ): Promise<T>;
  static parseAsync<T>(this: Class<T>, input: unknown, options?: LoadOptions): Promise<T> {
    return parseAsync(called(this), input, options);
  }

  /** `parse`, from JSON text or its bytes. */
  static parseJson<T, const Given = unknown>(
    this: Class<T>,
    json: JsonInput,
    options?: InContext<LoadOptions, T, Given>,
  ): T;
  static parseJson<T>(this: Class<T>, json: JsonInput, options?: LoadOptions): T {
    return parseText(called(this), json, options);
  }

  /** Checks and converts a deep-partial input: only the keys that were sent, and no defaults. */
  static parsePatch<T extends object, const Given = unknown>(
    this: Class<T>,
    input: unknown,
    options?: InContext<PatchOptions, T, Given>,
  ): Patch<T>;
  static parsePatch<T extends object>(this: Class<T>, input: unknown, options?: PatchOptions): Patch<T> {
    return parsePatch<T>(called(this), input, options);
  }

  /** Turns wire data into an instance of this class, or into `into`, and keeps bad values for `errors` to report. */
  static cast<T, Input, const Into extends CastTarget = Constructor<T>>(
    this: Class<T>,
    input: Input,
    options?: CastOptions & { into?: Into },
  ): CastResult<Into, Input> {
    if (!isObject(options)) return cast(called(this) as Into, input, options);
    const { into, ...rest } = options as CastOptions & { into?: Into };
    return cast((into ?? called(this)) as Into, input, rest);
  }

  /** Builds a checked instance from property names and runtime values. */
  static create<T, Private = unknown>(
    this: Class<T>,
    values: NoInfer<Values<T> & Private> | undefined,
    options: DraftOptions,
  ): T;
  static create<T, Private = unknown>(this: Class<T>, ...args: NewArguments<T, CreateOptions, Private>): T;
  static create<T>(this: Class<T>, values?: unknown, options?: CreateOptions): T {
    return create(called(this), values, options);
  }

  /** A deep copy, hidden fields included. */
  static clone<T, Target extends object = never>(
    instance: T,
    options?: CloneOptions<Target>,
  ): [Target] extends [never] ? T : NoInfer<Target> {
    return clone(instance, options);
  }

  /** The names of the fields that have a tag, in declaration order. */
  static findTaggedProperties(this: Class, tag: Tag, options?: { from?: Class }): string[] {
    const { fields } = schemaFor(options?.from ?? called(this));
    return fields.filter(({ tags }) => tags.includes(tag)).map(({ name }) => name);
  }

  /** The class as a Standard Schema. A static member cannot know its subclass's type: `standardSchema(Model)` does. */
  static get '~standard'(): StandardProps<Loose> {
    return standardSchema(this)['~standard'];
  }

  /** Whether the instance has no issue right now. */
  get valid(): boolean {
    return issuesOf(this).length === 0;
  }

  /** Makes way for a data field of this name. */
  set valid(value: never) {
    put(this, 'valid', value);
  }

  /** What is wrong with the instance right now, by dotted property path. */
  get errors(): Record<string, EnttValidationError[]> {
    return errorsOf(this);
  }

  /** Makes way for a data field of this name. */
  set errors(value: never) {
    put(this, 'errors', value);
  }

  /** Call it at the end of a constructor to manage every initialised field, decorated or not. */
  entt(): void {
    manage(this);
  }

  /** Gives the instance back, or throws a `ValidationError`. */
  validate<T, const Given = unknown>(this: T, options?: InContext<ValidateOptions, T, Given>): this;
  validate(options?: ValidateOptions): this {
    return validate(this, options);
  }

  /** The instance as wire data, or as JSON text. */
  serialize<T>(this: T): Written<T>;
  serialize<T, Name extends string = string, const Given = unknown>(
    this: T,
    format: 'json',
    options?: OptionsFor<T, Name, Given>,
  ): string;
  serialize<T, Name extends string = string, const Given = unknown>(
    this: T,
    format?: 'object' | 'json' | OptionsFor<T, Name, Given>,
    options?: OptionsFor<T, Name, Given>,
  ): WrittenWith<T, Given>;
  serialize(format?: 'object' | 'json' | SerializeOptions, options?: SerializeOptions): unknown {
    if (format === 'json') return stringify(this, options);
    return serialize(this, format === 'object' ? options : (format ?? options));
  }

  toJSON(): Loose {
    return serialize(this);
  }

  /** Loads the keys that wire data has, and keeps bad values for `errors` to report. */
  deserialize(input: unknown, format?: 'object' | 'json' | CastOptions, options?: CastOptions): this {
    return deserialize(
      this,
      input,
      typeof format === 'string' ? { ...options, type: format } : (format ?? options),
    );
  }

  /** Loads runtime values by property name, and keeps bad values for `errors` to report. */
  merge<T extends object>(this: T, values: NoInfer<Values<T>>, options?: CreateOptions): T {
    return merge(this, values, options);
  }

  /** Applies wire data, or what `parsePatch` gave: all of it, or none of it and a `ValidationError`. */
  patch(input: unknown, options?: PatchOptions): this {
    return patch(this, input, options);
  }

  /** Calls a function after each change, or each change at one path. Gives a function that cancels. */
  watch<T extends object, const P extends Path = Path>(this: T, ...args: WatchArguments<T, P>): () => void {
    return watch<T, P>(this, ...args);
  }

  /** Makes one event of all that a function changes. Without one, announces a change that watchers could not see. */
  update<T extends object>(this: T, edit?: (instance: T) => void): void {
    update(this, edit);
  }
}
