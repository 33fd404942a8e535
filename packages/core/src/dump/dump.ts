import { misuse, ValidationError } from '../issues/errors';
import { formatPath, type Key, type Problem } from '../issues/issue';
import { tooDeep, wrongType } from '../issues/problems';
import { config, limitsWith, type Limits } from '../schema/config';
import { schemaFor } from '../schema/schema';
import type { Io } from '../schema/slot';
import type { View } from '../schema/view';
import { assertContextKnown, viewFor, type Viewer } from '../schema/viewer';
import {
  classOf,
  isMap,
  isObject,
  isPlain,
  isRecordLike,
  isSet,
  put,
  type Class,
  type Members,
} from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { writeItems } from '../types/containers';
import { isModelInstance, isModelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import type { TypeSpec } from '../types/spec';
import type { Type, Writer } from '../types/type';
import { Unknown } from '../types/unknown';
import { generatedWriter } from './generate';
import { writeInstance } from './instance';
import { isOpaque, isPending, writeMisfit } from './misfit';

export interface SerializeOptions {
  /** A context that a model in the value declares. */
  context?: string | undefined;
  /** Leave out null and `''`, as well as undefined. */
  omitEmpty?: boolean | undefined;
  /** Fields of the outermost models to leave out. */
  exclude?: readonly string[] | undefined;
  /** Write only what this type declares, even for a subclass or a plain object. */
  as?: TypeSpec | undefined;
  /** `input` writes what `parse` reads, such as a request body, in place of the usual output. */
  io?: Io | undefined;
  /** With `io: 'input'`, also write the fields that are never sent out, such as a password. */
  hidden?: boolean | undefined;
  /** Gives what to write for an object that no declared type describes, such as one in an `Unknown` field. */
  replace?: ((value: object) => unknown) | undefined;
  limits?: Limits | undefined;
}

/** Thrown on a write that cannot go on. The caller then writes again with a trail, to find the place. */
export class Stuck extends Error {}

/** One write in progress. */
export class Dump implements Writer, Viewer {
  readonly options: SerializeOptions;
  readonly maxDepth: number;
  readonly omitsEmpty: boolean;
  /** Generated code does not know the options that are seldom used. */
  readonly mayGenerate: boolean;
  context: string | undefined;
  deepest = 0;
  stranger: Viewer['stranger'] = undefined;
  /** How many instances are being written, one inside the other. */
  nesting = 0;
  /** The names in `exclude` that some model had. Undefined until a model is met. */
  excluded: Set<string> | undefined = undefined;
  private readonly trail: { path: Key[]; holders: unknown[] } | undefined;

  constructor(options: SerializeOptions, keepsTrail: boolean) {
    this.options = options;
    this.context = options.context;
    this.maxDepth = limitsWith(options.limits).depth;
    this.omitsEmpty = options.omitEmpty ?? !!config.omitEmpty;
    this.mayGenerate =
      !!config.codegen && !(keepsTrail || this.omitsEmpty || options.exclude || options.io === 'input');
    this.trail = keepsTrail ? { path: [], holders: [] } : undefined;
  }

  value(type: Type, value: unknown, depth: number): unknown {
    if (value == null) return value;
    if (depth > this.deepest) this.deepest = depth;
    if (type.is(value)) return type.write ? type.write(value, this, depth) : value;
    const inner = withoutNull(type);
    if (inner !== type) return this.value(inner, value, depth);
    if (isModelType(type) && isRecordLike(value) && !isPending(value))
      return this.model(type.model, value, depth);
    return this.options.as && isObject(value)
      ? writeMisfit(type, value, this, depth)
      : this.untyped(value, depth);
  }

  part(type: Type, value: unknown, key: Key, depth: number): unknown {
    const { trail } = this;
    if (depth >= this.maxDepth) this.fail(tooDeep(this.maxDepth));
    if (!trail) return this.value(type, value, depth + 1);
    trail.path.push(key);
    const result = isObject(value) ? this.root(type, value, depth + 1) : this.value(type, value, depth + 1);
    trail.path.pop();
    return result;
  }

  /** Writes a value that a cycle might lead back to. */
  root(type: Type, value: unknown, depth: number): unknown {
    const holders = this.trail?.holders;
    if (holders?.includes(toRaw(value)))
      this.fail({ code: 'cyclic', message: 'refers back to an object that holds it' });
    holders?.push(toRaw(value));
    const result = this.value(type, value, depth);
    holders?.pop();
    return result;
  }

  entries(type: Type, entries: Iterable<[unknown, unknown]>, depth: number): Members {
    const result: Members = {};
    for (const [key, item] of entries) {
      if (Object(key) === key) this.fail(wrongType('a Map with text keys'));
      const written = this.part(type, item, String(key), depth);
      if (this.keeps(written)) put(result, String(key), written);
    }
    return result;
  }

  keeps(written: unknown): boolean {
    return written !== undefined && !(this.omitsEmpty && (written === null || written === ''));
  }

  model(declared: Class, value: object, depth: number): unknown {
    if (value.constructor === declared || isPlain(value)) return this.fields(declared, value, depth);
    // An instance is written by its own class, unless `as` asks for the declared one or one of its subtypes.
    if (!this.options.as && isModelInstance(value)) return this.untyped(value, depth);
    const subtypes = schemaFor(declared).subtypes?.parts.filter(isModelType) ?? [];
    const fitting = subtypes.filter((subtype) => subtype.is(value)).map(({ model }) => model);
    const nearest = fitting.find((model) => !fitting.some((other) => other.prototype instanceof model));
    return this.fields(nearest ?? declared, value, depth);
  }

  private fields(model: Class, value: object, depth: number): unknown {
    const view = this.view(model);
    const write = this.mayGenerate && generatedWriter(view);
    return write ? write(value as Members, this, depth) : writeInstance(view, value, this, depth);
  }

  view(model: Class): View {
    return viewFor(this, model, this.options.io ?? 'output');
  }

  untyped(given: unknown, depth: number): unknown {
    const { replace } = this.options;
    const value = replace && isObject(given) ? replace(given) : given;
    if (!isObject(value))
      return typeof value === 'bigint' ? String(value) : typeof value === 'function' ? undefined : value;
    if (isModelInstance(value)) return this.fields(classOf(value), value, depth);
    if (isPending(value)) this.refusePromise(value);
    if (isOpaque(value)) return value;
    if (Array.isArray(value) || isSet(value)) return writeItems(Unknown, value, this, depth);
    return this.entries(Unknown, isMap(value) ? value : Object.entries(value), depth);
  }

  /** Reports the options that nothing in the value answered to. */
  finish(): void {
    assertContextKnown(this);
    const { excluded } = this;
    const stray = excluded && this.options.exclude?.find((name) => !excluded.has(name));
    if (stray) misuse(`exclude names "${stray}", which is not a field`);
  }

  private refusePromise(value: object): never {
    // Nobody else may hold it, and its rejection would end the process. Any other `then` might start a query.
    if (value instanceof Promise) value.catch(() => {});
    if (!this.trail) throw new Stuck();
    const place = formatPath(this.trail.path) || 'the value';
    misuse(`${place} is a promise, or is mapped to one. Writing cannot wait: await it first`);
  }

  fail({ code, message, params = {} }: Problem): never {
    if (!this.trail) throw new Stuck();
    const { path } = this.trail;
    throw new ValidationError([{ code, path, wirePath: [...path], params, message }], 'output');
  }
}
