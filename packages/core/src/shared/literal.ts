/** The only way in which a user's text enters generated code. */
export function literal(value: string | number | boolean): string {
  return JSON.stringify(value);
}
