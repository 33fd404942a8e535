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

/** A walk that is this deep when the stack runs out has only itself to blame, not a user's runaway callback. */
const DEEP = 64;

export function isStackOverflow(error: unknown): boolean {
  return /call stack|too much recursion/i.test(String((error as Error | undefined)?.message));
}

/** Some declarations, such as unions within unions, use up the stack before the depth limit is reached. */
export function isOutOfStack(error: unknown, deepest: number): boolean {
  return deepest > DEEP && isStackOverflow(error);
}

/** Functions that are being made now, each for the one before it. */
let nesting = 0;

/** Makes a function that needs others. A chain of models can be longer than the stack, so far down it that waits for a call. */
export function madeInTime<A, B, C>(
  make: () => (a: A, b: B, c: C) => unknown,
): (a: A, b: B, c: C) => unknown {
  if (nesting > 100) return (a, b, c) => make()(a, b, c);
  nesting++;
  try {
    return make();
  } finally {
    nesting--;
  }
}
