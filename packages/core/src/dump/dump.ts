import { ValidationError, misuse } from '../issues/errors';
import { formatPath, tooDeep, wrongType, type Key, type Problem } from '../issues/issue';
import { activeGenerator } from '../plan/generator';
import { modelsFrom, modelsIn } from '../schema/related';
import { schemaFor } from '../schema/schema';
import { noteView, viewOf, type View } from '../schema/view';
import { caches, config, limitsWith } from '../settings';
import {
  builtInTag,
  chainOf,
  classOf,
  isDate,
  isMap,
  isObject,
  isPlain,
  isPromise,
  isRecordLike,
  isSet,
  put,
  toRaw,
  type Class,
  type Members,
} from '../shared/objects';
import { writeItems } from '../types/containers';
import { isModelInstance, isModelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import { isScalar } from '../types/scalar';
import { partsOf } from '../types/spec';
import type { Type } from '../types/type';
import { Unknown } from '../types/unknown';
import { isSent, writeInstance, type Progress, type WalkOptions, type Writing } from './instance';

/** Thrown on a write that cannot go on. The caller then writes again with a trail, to find the place. */
export class Stuck extends Error {}

/** A write that keeps track of where it is, so that it can name the place of a fault. */
export function tracedDump(options: WalkOptions): Dump {
  return new Dump(options, { deepest: 0, trail: { path: [], holders: [] } });
}

/** One write in progress, with options that never change. */
export class Dump implements Writing {
  declare readonly options: WalkOptions;
  declare readonly progress: Progress;
  declare readonly maxDepth: number;
  declare readonly isExact: boolean;
  declare readonly writeIso: Writing['writeIso'];
  declare private readonly omitsEmpty: boolean;
  /** Generated code does not know the options that are seldom used. */
  declare readonly mayGenerate: boolean;

  constructor(options: WalkOptions, progress: Progress = { deepest: 0 }) {
    this.options = options;
    this.progress = progress;
    this.maxDepth = limitsWith(options.limits).depth;
    this.isExact = options.io === 'stored';
    this.writeIso = config.codegen ? activeGenerator?.writeIso : undefined;
    this.omitsEmpty = options.omitEmpty ?? (!!config.omitEmpty && !this.isExact);
    this.mayGenerate =
      !!config.codegen &&
      caches.contexts.has(options.context) &&
      !(progress.trail || this.omitsEmpty || options.exclude || (options.io ?? 'output') !== 'output');
  }

  with(options: WalkOptions): Dump {
    return new Dump({ ...this.options, ...options }, this.progress);
  }

  value(type: Type, value: unknown, depth: number): unknown {
    if (value == null) return value;
    if (depth > this.progress.deepest) this.progress.deepest = depth;
    if (type.is(value)) return type.write ? type.write(value, this, depth) : value;
    const inner = withoutNull(type);
    if (inner !== type) return this.value(inner, value, depth);
    if (isModelType(type) && isRecordLike(value) && !isPending(value))
      return this.model(type.model, value, depth);
    if (!isObject(value)) return this.untyped(value, depth);
    return this.options.as ? writeMisfit(type, value, this, depth) : hiding(type, this).untyped(value, depth);
  }

  part(type: Type, value: unknown, key: Key, depth: number): unknown {
    const { trail } = this.progress;
    if (depth >= this.maxDepth) this.fail(tooDeep(this.maxDepth));
    if (!trail) return this.value(type, value, depth + 1);
    trail.path.push(key);
    const result = isObject(value) ? this.root(type, value, depth + 1) : this.value(type, value, depth + 1);
    trail.path.pop();
    return result;
  }

  /** Writes a value that a cycle might lead back to. */
  root(type: Type, value: unknown, depth: number): unknown {
    const holders = this.progress.trail?.holders;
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
    const { subtypes } = schemaFor(declared);
    const model =
      chainOf(value)
        .map(classOf)
        .find((each) => subtypes?.parts.some(({ model }) => model === each)) ?? declared;
    if (!(value instanceof model) || classOf(value) === model) return this.fields(model, value, depth);
    // What a subclass hides stays hidden.
    const [view, own] = [this.view(model), this.view(classOf(value))];
    const slots = view.slots.flatMap((slot) => {
      const shown = own.slots.find(({ field }) => field.name === slot.field.name);
      return shown && isSent(own, shown, this) ? { ...slot, nested: shown.nested || slot.nested } : [];
    });
    return writeInstance({ ...view, slots }, value, this, depth);
  }

  private fields(model: Class, value: object, depth: number): unknown {
    const view = this.view(model);
    return this.mayGenerate && activeGenerator
      ? activeGenerator.writer(view)(value as Members, this, depth)
      : writeInstance(view, value, this, depth);
  }

  view(model: Class): View {
    const view = viewOf(model, this.options.io ?? 'output', this.options.context);
    noteView(this.progress, view);
    return view;
  }

  untyped(given: unknown, depth: number): unknown {
    const { replace } = this.options;
    const value = replace && isObject(given) ? replace(given) : given;
    if (!isObject(value))
      return typeof value === 'bigint' ? String(value) : typeof value === 'function' ? undefined : value;
    if (isModelInstance(value)) return this.fields(classOf(value), value, depth);
    if (isPending(value)) refusePromise(value, this.progress);
    if (isOpaque(value)) return value;
    if (Array.isArray(value) || isSet(value)) return writeItems(Unknown, value, this, depth);
    return this.entries(Unknown, isMap(value) ? value : Object.entries(value), depth);
  }

  fail({ code, message, params = {} }: Problem): never {
    const path = pathOf(this.progress);
    throw new ValidationError([{ code, path, wirePath: [...path], params, message }], 'output');
  }
}

/** The write of a bad value that was meant for a type. It leaves out the keys that any model in that type hides. */
function hiding(type: Type, dump: Dump): Dump {
  const { context, replace, hidden } = dump.options;
  const keys = [...modelsFrom(hidden || dump.isExact ? [] : modelsIn(type))].flatMap(({ model, stored }) =>
    stored
      .filter((field) => !viewOf(model, 'output', context).slots.some((slot) => slot.field === field))
      .flatMap((field) => [field.name, ...field.from.map((path) => path.at(-1))]),
  );
  const strip = (value: unknown): unknown =>
    isPlain(value) ? Object.fromEntries(Object.entries(value).filter(([key]) => !keys.includes(key))) : value;
  return keys.length ? dump.with({ replace: (value) => strip(replace ? replace(value) : value) }) : dump;
}

function pathOf({ trail }: Progress): Key[] {
  if (!trail) throw new Stuck();
  return trail.path;
}

function refusePromise(value: object, progress: Progress): never {
  // Nobody else may hold it, and its rejection would end the process. Any other `then` might start a query.
  if (value instanceof Promise) value.catch(() => {});
  const place = formatPath(pathOf(progress)) || 'the value';
  misuse(`${place} is a promise, or is mapped to one. Writing cannot wait: await it first`);
}

/**
 * Writes an object that is not of its declared type, when only what is declared may go out. Nothing would filter
 * it, so it is refused, unless it stands for a value that the type allows, as an ObjectId does for text.
 */
function writeMisfit(type: Type, value: Members, dump: Dump, depth: number): unknown {
  // A database driver gives a calendar day as local midnight.
  const wallClock = isDate(value) && new Date(value.getTime() - value.getTimezoneOffset() * 60_000);
  if (wallClock && type.is(wallClock)) return dump.value(type, wallClock, depth);

  const parts = partsOf(type);
  // A model's fields go by property names, which `toJSON` need not use.
  const mayStandIn = !parts.some(isModelType) && !isModelInstance(value) && !isPending(value);
  if (mayStandIn && typeof value.toJSON === 'function') {
    const json: unknown = value.toJSON();
    if (isObject(json) ? type.is(json) : isReadable(parts, json))
      return isObject(json) ? dump.value(type, json, depth) : dump.untyped(json, depth);
  }
  // An adapter leaves advice in the place of a value that it cannot send.
  const advice = isPending(value) ? 'await the promise first' : (value['~advice'] as string | undefined);
  return dump.fail(wrongType(type.held ?? type.expected, advice));
}

/** Writing does not validate, but a type with a wire format of its own, such as a day, keeps to that format. */
function isReadable(parts: Type[], json: unknown): boolean {
  const scalars = parts.filter(isScalar);
  if (json == null || !scalars.some(({ fromJson }) => fromJson)) return true;
  return scalars.some(({ fromJson, is }) => is(json) || fromJson?.(json) !== undefined);
}

/** A promise, or a query that runs when it is awaited. Plain data may have a key named `then` beside others. */
function isPending(value: Members): boolean {
  return (
    isPromise(value) && (!isPlain(value) || Object.values(value).every((item) => typeof item === 'function'))
  );
}

/** Binary data, or an object such as a Date or a Decimal that knows its own JSON form. */
function isOpaque(value: Members): boolean {
  return (
    typeof value.toJSON === 'function' ||
    ArrayBuffer.isView(value) ||
    /^(ArrayBuffer|Blob|File)$/.test(builtInTag(value))
  );
}
