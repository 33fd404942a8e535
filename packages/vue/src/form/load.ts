import { forForms, ValidationError, type LoadOptions, type ParseResult, type Type } from 'entt-models';
import { UNWORDED } from './issues';

/** For a load of what a person gave, who is told what is wrong even where a tolerant type would let it go. */
export const AS_GIVEN = {
  messages: UNWORDED,
  onIssue({ letGo, ...issue }) {
    throw new ValidationError([issue]);
  },
} satisfies LoadOptions;

/** Loads one value as a field's. At the root of a call, a text would be taken for a whole query. */
export function loadValue(
  type: Type,
  input: unknown,
  load: (type: Type<Record<string, unknown>>, input: Record<string, unknown>) => Record<string, unknown>,
): ParseResult<unknown> {
  try {
    return { ok: true, value: load(forForms.recordType(type), { input }).input };
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    return { ok: false, issues: error.issues.map((issue) => ({ ...issue, path: issue.path.slice(1) })) };
  }
}
