import type { Key } from '../issues/issue';
import type { Change } from '../schema/change';

export interface Watcher {
  /** Undefined once cancelled, so that an event already queued does not reach it. */
  hear: ((change: Change) => void) | undefined;
  readonly path: readonly string[] | undefined;
}

/** Finds or makes the node of a value. Undefined for one that cannot change or cannot be seen to. */
export type Observe = (value: unknown) => Node | undefined;

/**
 * A watched model or collection. A node is active while it has a watcher or a parent, and exactly then its
 * children link back to it. So a removed subtree is not kept alive by anything that it shares with the rest.
 */
export abstract class Node {
  /** The keys under which each parent holds this node. */
  parents: Map<Node, Key[]> | undefined = undefined;
  isActive = false;
  /** Items have moved, so the indexes that the children remember are out of date. */
  isStale = false;
  /** The last change to pass through on the way up. */
  visitedBy = 0;
  /** What parents hold: the object itself, or a proxy that sees its edits. */
  abstract readonly face: object;
  readonly observe: Observe;

  constructor(observe: Observe) {
    this.observe = observe;
  }

  abstract entries(): Iterable<[Key, unknown]>;

  /** Puts a child's face in its place, without an event. */
  abstract replace(key: Key, face: unknown): void;

  /** Whether the node has a reason of its own to stay active. */
  get isPinned(): boolean {
    return false;
  }

  /** Takes on a child. Gives what to store in its place. */
  attach(key: Key, value: unknown): unknown {
    const child = this.isActive ? this.link(key, value) : undefined;
    child?.activate();
    return child?.face ?? value;
  }

  /** Lets go of a child. */
  detach(key: Key, value: unknown): void {
    if (this.isActive) this.unlink(key, value)?.release();
  }

  activate(): void {
    // A worklist, because a chain of models can be longer than the stack is deep.
    const pending: Node[] = [this];
    for (let node; (node = pending.pop());) {
      if (node.isActive) continue;
      node.isActive = true;
      for (const [key, value] of node.entries()) {
        const child = node.link(key, value);
        if (!child) continue;
        if (child.face !== value) node.replace(key, child.face);
        pending.push(child);
      }
    }
  }

  /** Deactivates this node, and those below it, if nothing needs them any more. */
  release(): void {
    const pending: Node[] = [this];
    for (let node; (node = pending.pop());) {
      if (!node.isActive || node.isPinned || node.parents?.size) continue;
      node.isActive = false;
      for (const [key, value] of node.entries()) {
        const child = node.unlink(key, value);
        if (child) pending.push(child);
      }
    }
  }

  /** Renumbers the children. It runs once after any number of moves, and only if a path is needed. */
  refresh(): void {
    this.isStale = false;
    const seen = new Set<Node>();
    for (const [key, value] of this.entries()) {
      const child = this.observe(value);
      const keys = child?.parents?.get(this);
      if (!keys) continue;
      if (!seen.has(child!)) keys.length = 0;
      seen.add(child!);
      keys.push(key);
    }
  }

  private link(key: Key, value: unknown): Node | undefined {
    const child = this.observe(value);
    if (!child) return undefined;
    const keys = (child.parents ??= new Map()).get(this);
    if (keys) keys.push(key);
    else child.parents.set(this, [key]);
    return child;
  }

  private unlink(key: Key, value: unknown): Node | undefined {
    const child = this.observe(value);
    const keys = child?.parents?.get(this);
    if (!keys) return undefined;
    // A position that is out of date, or costly to find, is dropped blindly and put right by `refresh`.
    if (typeof key === 'string') keys.splice(keys.indexOf(key), 1);
    else if (keys.pop() !== key && keys.length) this.isStale = true;
    if (!keys.length) child!.parents!.delete(this);
    return child;
  }
}
