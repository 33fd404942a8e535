import { recordOf, ValidationError, type ParseResult, type Type } from 'entt-models';

/** Loads one value as a field's. At the root of a call, a text would be taken for a whole query. */
export function loadValue(
  type: Type,
  input: unknown,
  load: (type: Type<Record<string, unknown>>, input: Record<string, unknown>) => Record<string, unknown>,
): ParseResult<unknown> {
  try {
    return { ok: true, value: load(recordOf(type), { input }).input };
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    return { ok: false, issues: error.issues.map((issue) => ({ ...issue, path: issue.path.slice(1) })) };
  }
}
