import { DefinitionError, isModel } from 'entt-models';

/** A model's class, abstract or not, whatever its constructor takes. */
export type Class<T extends object = object> = abstract new (...args: never[]) => T;

export function isInstance(value: unknown): value is object {
  return typeof value === 'object' && isModel(value);
}

/** Plain JavaScript may pass anything, and a circular import passes undefined. */
export function assertModelClass(value: unknown, caller: string): asserts value is Class {
  if (typeof value === 'function' && isModel(value)) return;
  const found = typeof value === 'function' ? value.name : isInstance(value) ? 'an instance' : typeof value;
  throw new DefinitionError(`${caller} needs a model class, and got ${found}`);
}
