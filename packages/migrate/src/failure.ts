import type { Node } from 'typescript';

/** Something to tell the user about a place in the source. */
export interface Remark {
  readonly node: Node;
  readonly text: string;
}

/** Why a class is left as it is. */
export class Obstacle extends Error implements Remark {
  constructor(
    readonly node: Node,
    readonly text: string,
  ) {
    super(text);
  }
}

export function refuse(node: Node, reason: string): never {
  throw new Obstacle(node, reason);
}

/** Gives the result of some work, or the obstacle that it met. */
export function attempt<T>(work: () => T): T | Obstacle {
  try {
    return work();
  } catch (error) {
    if (error instanceof Obstacle) return error;
    throw error;
  }
}
