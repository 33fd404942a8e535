import { recordOf, ValidationError, type ParseResult, type Type } from 'entt-models';
import { valueAt, type Path } from './paths';

/** Runs a load on a value as if it lay at a path. Its issues then have that path, which a custom message may depend on. */
export function loadAt(
  path: Path,
  type: Type,
  input: unknown,
  load: (type: Type, input: Record<string, unknown>) => unknown,
): ParseResult<unknown> {
  const outerType = path.reduce<Type>((inner) => recordOf(inner), type);
  // Only an object is loaded at an empty path.
  const outer = path.reduceRight<unknown>((inner, key) => ({ [key]: inner }), input) as Record<
    string,
    unknown
  >;
  try {
    return { ok: true, value: valueAt(load(outerType, outer), path) };
  } catch (error) {
    if (error instanceof ValidationError) return { ok: false, issues: error.issues };
    throw error;
  }
}
