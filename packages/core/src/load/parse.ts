import { NO_OPTIONS } from '../issues/call-options';
import type { Issue } from '../issues/issue';
import { beginCall } from '../plan/call';
import { rootReader } from '../plan/root';
import { type Infer, resolveType, type TypeSpec } from '../types/spec';
import { withExactNumbers } from './exact-numbers';
import { type JsonInput, readJson } from './json';
import { loadMode, type LoadOptions } from './options';
import { prepare } from './text';

export type ParseResult<T> = { ok: true; value: T } | { ok: false; issues: Issue[] };

/** Turns wire data into checked instances, or throws a `ValidationError` that lists every issue. */
export function parse<const S extends TypeSpec>(
  spec: S,
  input: unknown,
  options: LoadOptions = NO_OPTIONS,
): Infer<S> {
  const mode = loadMode(options);
  const call = beginCall(options);
  const value = call.walk(rootReader(spec, mode), prepare(input, mode, call));
  if (!call.release()) call.assert(resolveType(spec));
  return value as Infer<S>;
}

/** `parse`, with the issues as a result in place of an exception. */
export function safeParse<const S extends TypeSpec>(
  spec: S,
  input: unknown,
  options: LoadOptions = NO_OPTIONS,
): ParseResult<Infer<S>> {
  const mode = loadMode(options);
  const call = beginCall(options);
  const value = call.walk(rootReader(spec, mode), prepare(input, mode, call)) as Infer<S>;
  const issues = !call.release() && call.issues();
  return issues && issues.length ? { ok: false, issues } : { ok: true, value };
}

/** `parse`, with async rules. */
export async function parseAsync<const S extends TypeSpec>(
  spec: S,
  input: unknown,
  options: LoadOptions = NO_OPTIONS,
): Promise<Infer<S>> {
  const mode = loadMode(options);
  const call = beginCall(options, 'await');
  const value = call.walk(rootReader(spec, mode), prepare(input, mode, call));
  if (!call.release()) {
    await call.settle();
    call.assert(resolveType(spec));
  }
  return value as Infer<S>;
}

/** `parse`, from JSON text, or from its bytes in UTF-8 or UTF-16. A `BigInt` gets every digit of a number. */
export function parseJson<const S extends TypeSpec>(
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
