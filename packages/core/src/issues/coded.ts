/** The message of a `DefinitionError` in the production build, which puts a call of this in place of each sentence. */
export function coded(code: number, ...values: unknown[]): string {
  return `E${code} ${JSON.stringify(values.map(String))} (see docs/error-codes.md in entt-models)`;
}
