import { misuse, NO_OPTIONS } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { settle } from '../issues/report';
import { beginCall, Call } from '../plan/call';
import { type ReaderCell, rootCell } from '../plan/mode';
import { planFor } from '../plan/plan';
import { type Class, isObject, isPromise, isRecordLike, type Members } from '../shared/objects';
import { modelType } from '../types/model';
import { type Infer, resolveType, type TypeSpec } from '../types/spec';
import { mismatch, type Type } from '../types/type';
import type { InContext } from '../typing/contexts';
import type { NewArguments, Values } from '../typing/values';
import { withExactNumbers } from './exact-numbers';
import { fillInstance } from './instance';
import { type JsonInput, readJson } from './json';
import { lenientCall, readLeniently } from './lenient';
import { valuesMode } from './mode';
import { lenientMode, type LenientOptions, loadMode, type LoadOptions, loadOptions } from './options';
import { withPositions } from './positions';
import { prepare } from './text';

export type ParseResult<T> = { ok: true; value: T } | { ok: false; issues: Issue[] };

/** Turns wire data into checked instances, or throws a `ValidationError` that lists every issue. */
export function parse<const S extends TypeSpec, const Given = unknown>(
  spec: S,
  input: unknown,
  options?: InContext<LoadOptions, Infer<S>, Given>,
): Infer<S>;
export function parse<const S extends TypeSpec>(
  spec: S,
  input: unknown,
  options: LoadOptions = NO_OPTIONS,
): Infer<S> {
  const cell = rootCell(spec, loadMode(options));
  return (cell.direct?.(input, options) ?? readOrThrow(cell, input, options)) as Infer<S>;
}

function readOrThrow({ read, mode, type }: ReaderCell, input: unknown, options: LoadOptions): unknown {
  const call = beginCall(options);
  const value = call.walk(read, prepare(input, mode, call));
  if (!call.release()) call.assert(type);
  return value;
}

/** `parse`, with the issues as a result in place of an exception. */
export function safeParse<const S extends TypeSpec, const Given = unknown>(
  spec: S,
  input: unknown,
  options?: InContext<LoadOptions, Infer<S>, Given>,
): ParseResult<Infer<S>>;
export function safeParse<const S extends TypeSpec>(
  spec: S,
  input: unknown,
  options: LoadOptions = NO_OPTIONS,
): ParseResult<Infer<S>> {
  const { read, mode, direct } = rootCell(spec, loadMode(options));
  const loaded = direct?.(input, options) as Infer<S> | undefined;
  if (loaded) return { ok: true, value: loaded };
  const call = beginCall(options);
  const value = call.walk(read, prepare(input, mode, call)) as Infer<S>;
  const issues = !call.release() && call.issues();
  return issues && issues.length ? { ok: false, issues } : { ok: true, value };
}

/** `parse`, with async rules. */
export function parseAsync<const S extends TypeSpec, const Given = unknown>(
  spec: S,
  input: unknown,
  options?: InContext<LoadOptions, Infer<S>, Given>,
): Promise<Infer<S>>;
export async function parseAsync<const S extends TypeSpec>(
  spec: S,
  input: unknown,
  options: LoadOptions = NO_OPTIONS,
): Promise<Infer<S>> {
  const mode = loadMode(options);
  const call = beginCall(options, 'await');
  const value = call.walk(rootCell(spec, mode).read, prepare(input, mode, call));
  if (!call.release()) {
    await settle(call);
    call.assert(resolveType(spec));
  }
  return value as Infer<S>;
}

export interface JsonOptions extends LoadOptions {
  /** Gives each issue the `line` and the `column` of its place in the text. */
  positions?: boolean | undefined;
}

/** `parse`, from JSON text, or from its bytes in UTF-8 or UTF-16. A `BigInt` gets every digit of a number. */
export function parseJson<const S extends TypeSpec, const Given = unknown>(
  spec: S,
  json: JsonInput,
  options?: InContext<JsonOptions, Infer<S>, Given>,
): Infer<S>;
export function parseJson<const S extends TypeSpec>(
  spec: S,
  json: JsonInput,
  options: JsonOptions = NO_OPTIONS,
): Infer<S> {
  if (!isObject(options) || !('positions' in options)) return parseText(spec, json, options);
  const { positions, ...others } = options as JsonOptions;
  const load = (own: LoadOptions): Infer<S> => parseText(spec, json, own);
  return positions ? withPositions(json, resolveType(spec), others, load) : load(others);
}

/** `parseJson` without positions, which would add to every bundle that has `EnTT`. */
export function parseText<S extends TypeSpec>(
  spec: S,
  json: JsonInput,
  options: LoadOptions = NO_OPTIONS,
): Infer<S> {
  const mode = loadMode(options);
  const type = resolveType(spec);
  const [value, text] = readJson(json, type, options);
  return parse(spec, withExactNumbers(value, text, type, mode, options), options);
}

/** Converts one value if that is safe, as `'1'` to a number is. Otherwise gives it back as it was. */
export function tryParse<V, const S extends TypeSpec>(value: V, spec: S): Infer<S> | V {
  const result = safeParse(spec, value, { source: typeof value === 'string' ? 'query' : 'json' });
  return result.ok ? result.value : value;
}

export interface CreateOptions extends Omit<LenientOptions, 'source' | 'io'> {
  /** `false` skips all checks, as for a draft. */
  validate?: boolean | undefined;
  /** `false` stores the values without running `set` functions, as for a row that has been through them. */
  hooks?: boolean | undefined;
}

/** A draft may lack any field. */
export type DraftOptions = CreateOptions & { validate: false };

export const CREATE_OPTIONS = /* @__PURE__ */ loadOptions('|validate|hooks');

/** Builds a checked instance from property names and runtime values. A plain object may stand for a nested model. */
// With the type parameters of `parse`, a variable that holds either function can be called.
// eslint-disable-next-line @typescript-eslint/no-unused-vars
export function create<const S extends TypeSpec, const Given = unknown>(
  spec: S,
  values: NoInfer<Values<Infer<S>>> | undefined,
  options: DraftOptions,
): Infer<S>;
// eslint-disable-next-line @typescript-eslint/no-unused-vars
export function create<const S extends TypeSpec, const Given = unknown>(
  spec: S,
  ...args: NewArguments<Infer<S>, CreateOptions>
): Infer<S>;
export function create<const S extends TypeSpec>(
  spec: S,
  values?: unknown,
  options: CreateOptions = NO_OPTIONS,
): Infer<S> {
  const input = values === undefined ? {} : values;
  const base = options?.hooks === false ? valuesMode().with('hooks', false) : valuesMode();
  if (options?.validate === false) {
    return readLeniently(
      resolveType(spec),
      input,
      lenientMode(options, CREATE_OPTIONS, base),
      lenientCall(options),
    ) as Infer<S>;
  }
  const cell = rootCell(spec, loadMode(options, CREATE_OPTIONS, base));
  return (cell.direct?.(input, options) ?? readOrThrow(cell, input, options)) as Infer<S>;
}

/** The `create` behind `new Model(values)`, where the instance already exists. */
export function initialize(instance: object, model: Class, values: unknown): void {
  const call = new Call();
  const mode = valuesMode();
  if (isRecordLike(values))
    call.walk(() => fillInstance(planFor(mode, model), values, instance as Members, call, 0), values);
  else mismatch(modelType(model), values, mode, call);
  call.assert(modelType(model));
}

export interface CastOptions extends LenientOptions {
  /** `json` if the input is JSON text. */
  type?: 'object' | 'json' | undefined;
}

/** A type, or `{ Model }` for an object of models by key. */
export type CastTarget = TypeSpec | Readonly<Record<string, Class>>;

export type CastResult<S, Input> = 0 extends 1 & Input
  ? Target<S>
  : Input extends PromiseLike<unknown>
    ? Promise<Target<S>>
    : Target<S>;

type Target<S> = S extends TypeSpec ? Infer<S> : Record<string, Infer<S[keyof S]>>;

export const CAST_OPTIONS = /* @__PURE__ */ loadOptions('|validate|type');

/** Turns wire data into instances, and keeps bad values for `errors` to report. A promise in gives a promise out. */
export function cast<const S extends CastTarget, Input>(
  spec: S,
  input: Input,
  options?: CastOptions,
): CastResult<S, Input>;
export function cast(spec: CastTarget, input: unknown, options: CastOptions = NO_OPTIONS): unknown {
  if (isPromise(input)) return input.then((value) => cast(spec, value, options));
  const type = resolveType(spec);
  const mode = lenientMode(options, CAST_OPTIONS);
  return readLeniently(type, unwrap(type, input, options), mode, lenientCall(options));
}

/** The input, parsed first if the options say that it is JSON text. */
export function unwrap(type: Type, input: unknown, options: CastOptions): unknown {
  const { type: format = 'object' } = options;
  if (format === 'object') return input;
  return format === 'json' ? readJson(input, type, options)[0] : misuse(`type must be 'object' or 'json'`);
}
