import { changesOf, clone, commit, DefinitionError, forForms, serialize } from 'entt-models';

/** A valid draft, in the forms that a request may want. */
export interface Submission<T> {
  /** A copy of the draft, which later edits do not reach. */
  readonly value: T;
  /** All of it as wire data, for a POST or a PUT. */
  readonly body: Record<string, unknown>;
  /** What differs from the initial values, or from the last ones that were accepted, for a PATCH. */
  readonly changes: Record<string, unknown>;
  /** The body for a multipart request, which can carry files. */
  readonly formData: FormData;
}

export function submissionOf<T extends object>(value: T, baseline: T, context?: string): Submission<T> {
  // What the user typed is for the server, even a password that is never written out.
  const options = { context, hidden: true };
  const body = serialize(value, { ...options, io: 'input' });
  // Another class of a union has no values to be compared with.
  const changes =
    value.constructor === baseline.constructor
      ? changesOf(clone(value, { target: commit<object>(clone(baseline)) }), options)
      : clone(body);
  const submission = { value: clone(value), body: guardFiles(body), changes: guardFiles(changes) };
  // Made on demand and kept out of a spread, because not every body can be FormData.
  let formData: FormData | undefined;
  return Object.defineProperty(submission, 'formData', {
    get: () => (formData ??= forForms.toFormData(body, value, context)),
  }) as Submission<T>;
}

/** JSON would write a file as `{}`, so a body that holds one refuses to become JSON. */
function guardFiles<Body extends object>(body: Body): Body {
  if (!forForms.fileIn(body)) return body;
  return Object.defineProperty(body, 'toJSON', {
    value(): Body {
      const path = forForms.fileIn(body);
      if (!path) return body;
      throw new DefinitionError(`"${path.join('.')}" is a file, which JSON cannot hold: send formData`);
    },
  });
}
