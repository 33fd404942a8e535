/** A walk that is this deep when the stack runs out has only itself to blame, not a user's runaway callback. */
const DEEP = 64;

export function isStackOverflow(error: unknown): boolean {
  return /call stack|too much recursion/i.test(String((error as Error | undefined)?.message));
}

/** Some declarations, such as unions within unions, use up the stack before the depth limit is reached. */
export function isOutOfStack(error: unknown, deepest: number): boolean {
  return deepest > DEEP && isStackOverflow(error);
}
