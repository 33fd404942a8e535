import { NO_OPTIONS } from '../issues/call-options';
import { misuse } from '../issues/errors';
import { type Class, isPromise } from '../shared/objects';
import { type Infer, resolveType, type TypeSpec } from '../types/spec';
import type { Type } from '../types/type';
import { readJson } from './json';
import { lenientCall, readLeniently } from './lenient-call';
import { lenientMode, type LenientOptions, loadOptions } from './options';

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
