import { NO_OPTIONS } from '../issues/call-options';
import type { Issue } from '../issues/issue';
import { config, spares } from '../schema/config';
import type { Shortcuts } from '../schema/shortcuts';
import { resolveType, type Infer, type TypeSpec } from '../types/spec';
import type { Read } from './generate';
import { readJson, type JsonInput } from './json';
import { Load, type LoadOptions } from './load';

export type ParseResult<T> = { ok: true; value: T } | { ok: false; issues: Issue[] };

function take(options: LoadOptions): Load {
  const spare = spares.load as Load | undefined;
  if (options !== NO_OPTIONS || spare === undefined) return new Load(options);
  spares.load = undefined;
  return spare;
}

/** Whether the load could be kept for the next call, which means that it has nothing to report. */
function giveBack(load: Load): boolean {
  if (load.options !== NO_OPTIONS || !load.isAsNew) return false;
  spares.load = load;
  return true;
}

function read(spec: unknown, input: unknown, load: Load): unknown {
  const shortcut = (spec as Shortcuts<Read> | undefined)?.['~read'];
  if (
    shortcut === undefined ||
    shortcut.model !== spec ||
    load.options !== NO_OPTIONS ||
    config.codegen !== true
  ) {
    return load.read(resolveType(spec), input);
  }
  try {
    return shortcut.run(input, load, 0);
  } catch (error) {
    return load.recover(error);
  }
}

/** Turns wire data into checked instances, or throws a `ValidationError` that lists every issue. */
export function parse<const S extends TypeSpec>(
  spec: S,
  input: unknown,
  options: LoadOptions = NO_OPTIONS,
): Infer<S> {
  const load = take(options);
  const value = read(spec, input, load);
  if (!giveBack(load)) load.assert(resolveType(spec));
  return value as Infer<S>;
}

/** `parse`, with the issues as a result in place of an exception. */
export function safeParse<const S extends TypeSpec>(
  spec: S,
  input: unknown,
  options: LoadOptions = NO_OPTIONS,
): ParseResult<Infer<S>> {
  const load = take(options);
  const value = read(spec, input, load) as Infer<S>;
  const issues = !giveBack(load) && load.issues();
  return issues && issues.length ? { ok: false, issues } : { ok: true, value };
}

/** `parse`, with async rules. */
export async function parseAsync<const S extends TypeSpec>(
  spec: S,
  input: unknown,
  options: LoadOptions = NO_OPTIONS,
): Promise<Infer<S>> {
  const type = resolveType(spec);
  const load = new Load(options);
  load.isAsync = true;
  const value = load.read(type, input);
  await load.settle();
  load.assert(type);
  return value as Infer<S>;
}

/** `parse`, from JSON text, or from its bytes in UTF-8 or UTF-16. */
export function parseJson<const S extends TypeSpec>(
  spec: S,
  json: JsonInput,
  options: LoadOptions = NO_OPTIONS,
): Infer<S> {
  const load = new Load(options);
  const input = readJson(json, load);
  load.assert(resolveType(spec));
  return parse(spec, input, options);
}

/** Converts one value if that is safe, as `'1'` to a number is. Otherwise gives it back as it was. */
export function tryParse<V, const S extends TypeSpec>(value: V, spec: S): Infer<S> | V {
  const result = safeParse(spec, value, { source: typeof value === 'string' ? 'query' : 'json' });
  return result.ok ? result.value : value;
}
