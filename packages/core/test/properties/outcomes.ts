import { configure, isModel, schemaOf, ValidationError } from 'entt-models';

/**
 * Text that differs whenever two values do: in a value, a class, a missing key or the order of keys.
 * Jest's own equality ignores the last.
 */
export function portrait(value: any, holders: unknown[] = []): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null)
    return `${typeof value} ${Object.is(value, -0) ? '-0' : String(value)}`;
  if (holders.includes(value)) return `cycle ${holders.indexOf(value)}`;
  const inner = (item: unknown) => portrait(item, [...holders, value]);
  if (value instanceof Date) return `Date ${value.getTime()}`;
  if (value instanceof Map || value instanceof Set) return `${value.constructor.name} ${inner([...value])}`;
  const kind = isModel(value) ? schemaOf(value).name : Object.getPrototypeOf(value)?.constructor?.name;
  const members = Object.getOwnPropertyNames(value).map(
    (key) => `${JSON.stringify(key)}: ${inner(value[key])}`,
  );
  return `${kind} { ${members.join(', ')} }`;
}

/** The value of a call, or its issues. Any other exception is let through. */
export function outcomeOf<T>(call: () => T) {
  try {
    return { value: call() };
  } catch (error) {
    if (error instanceof ValidationError) return { issues: error.issues };
    throw error;
  }
}

/** The results of a call with generated code, and then without. */
export function underBothEngines<T>(call: () => T): T[] {
  return [true, false].map((codegen) => {
    configure({ codegen });
    return call();
  });
}
