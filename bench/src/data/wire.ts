export type Wire = Record<string, unknown>;

/** Objects and strings that come from `JSON.parse` are laid out differently from ones built in code. */
export function overTheWire<T>(value: T): T {
  return JSON.parse(JSON.stringify(value));
}

export function isObject(value: unknown): value is Wire {
  return typeof value === 'object' && value !== null;
}
