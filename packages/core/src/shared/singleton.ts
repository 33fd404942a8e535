import type { Members } from './objects';

/**
 * State that every copy of the library in one realm shares, so that the ESM and CJS builds agree.
 * The number in the key changes when the shape of any shared state does.
 */
export function singleton<T>(name: string, initial: T): T {
  return ((globalThis as Members)[sharedSymbol(name)] ??= initial) as T;
}

export function sharedSymbol(name: string): symbol {
  return Symbol.for(`entt-models.3.${name}`);
}
