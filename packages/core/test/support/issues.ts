import { safeParse, ValidationError, type Issue, type LoadOptions, type TypeSpec } from 'entt-models';

/** Issues as `path: code`, which is what most tests care about. */
export function brief(issues: readonly Issue[]) {
  return issues.map(({ path, code }) => `${path.join('.')}: ${code}`);
}

/** The issues of parsing an input. Empty if it is valid. */
export function issuesFrom(type: TypeSpec, input: unknown, options?: LoadOptions) {
  const result = safeParse(type, input, options);
  return result.ok ? [] : result.issues;
}

export function codesFrom(type: TypeSpec, input: unknown, options?: LoadOptions) {
  return brief(issuesFrom(type, input, options));
}

/** The `ValidationError` that a call throws. */
export function refusalOf(call: () => unknown) {
  try {
    call();
  } catch (error) {
    if (error instanceof ValidationError) return error;
    throw error;
  }
  throw new Error('Expected a ValidationError, but nothing was thrown');
}
