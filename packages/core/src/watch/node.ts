import type { Key } from '../issues/issue';
import { isObject, toRaw } from '../shared/objects';
import { watched } from '../state/storage';

/** A place in a node, and what it holds. */
export type Entry = readonly [place: Key, value: unknown];

/** Finds or makes the node of a value. Undefined for one that cannot change or cannot be seen to. */
export type Observe = (value: unknown) => Node | undefined;

export function nodeOf(value: unknown): Node | undefined {
  return isObject(value) ? (watched.get(toRaw(value)) as Node | undefined) : undefined;
}

/**
 * A watched model or collection. A node is active while it, or one that holds it, is pinned, and only then do
 * its children link back to it. So a removed subtree is not kept alive by anything that it shares with the rest.
 */
export abstract class Node {
  /** The places at which each parent holds this node. The parent's `children` has the same lists. */
  parents: Map<Node, Key[]> | undefined = undefined;
  children: Map<Node, Key[]> | undefined = undefined;
  isActive = false;
  /** Items have moved, so the places are out of date. They are counted again when a path is next needed. */
  isStale = false;
  /** The last change to pass through on the way up. */
  visitedBy = 0;
  /** What parents hold: the object itself, or a proxy that sees its edits. */
  abstract readonly exposed: object;
  private readonly observe: Observe;

  constructor(observe: Observe) {
    this.observe = observe;
  }

  abstract entries(): Iterable<Entry>;

  /** Puts what a child exposes in its place, without an event. */
  abstract replace(place: Key, exposed: object): void;

  /** How a path names a place. */
  keyOf(place: Key): Key {
    return place;
  }

  /** Whether the node has a reason of its own to be active. */
  get isPinned(): boolean {
    return false;
  }

  /** Follows an edit: lets go of what it took out, and takes on what it put in. */
  exchange(removed: readonly Entry[], added: readonly Entry[]): void {
    if (!this.isActive) return;
    const orphans = new Set<Node>();
    for (const [place, value] of removed) {
      const child = nodeOf(value);
      const places = child && this.children?.get(child);
      if (!places) continue;
      // Where the place is not known, dropping any one keeps the count right.
      places.splice(this.isStale ? -1 : places.lastIndexOf(place), 1);
      if (!places.length) this.unlink(child, orphans);
    }
    this.link(added).forEach(activate);
    release(orphans);
  }

  /** Makes the links agree with the contents, whatever has happened to those. */
  rescan(): void {
    this.isStale = false;
    if (!this.isActive) return;
    const orphans = new Set<Node>();
    for (const places of this.children?.values() ?? []) places.length = 0;
    this.link(this.entries()).forEach(activate);
    for (const [child, places] of this.children ?? []) if (!places.length) this.unlink(child, orphans);
    release(orphans);
  }

  /** Gives the children that have yet to be activated. */
  link(entries: Iterable<Entry>): Node[] {
    const idle: Node[] = [];
    for (const [place, value] of entries) {
      const child = this.observe(value);
      if (!child) continue;
      if (child.exposed !== value) this.replace(place, child.exposed);
      if (!child.isActive) idle.push(child);
      const places = (this.children ??= new Map()).get(child);
      if (places) {
        places.push(place);
      } else {
        const first = [place];
        this.children.set(child, first);
        (child.parents ??= new Map()).set(this, first);
      }
    }
    return idle;
  }

  unlink(child: Node, orphans: Set<Node>): void {
    this.children!.delete(child);
    child.parents!.delete(this);
    orphans.add(child);
  }
}

// These walks use worklists, because a chain of models can be longer than the stack is deep.

export function activate(root: Node): void {
  const pending = [root];
  for (const node of pending) {
    if (node.isActive) continue;
    node.isActive = true;
    for (const child of node.link(node.entries())) pending.push(child);
  }
}

/** Deactivates the nodes, and those below them, that nothing needs any more. */
export function release(orphans: Set<Node>): void {
  for (const orphan of orphans) {
    // Out of the set, it is looked at again if it loses another parent.
    orphans.delete(orphan);
    for (const node of unneeded(orphan)) {
      node.isActive = false;
      for (const child of node.children?.keys() ?? []) node.unlink(child, orphans);
    }
  }
}

/** A node and all that hold it, unless one of them is pinned. Counting parents would keep a cycle for ever. */
function unneeded(start: Node): Node[] {
  const nodes: Node[] = [];
  for (const node of holdersOf(start)) {
    if (node.isPinned) return [];
    nodes.push(node);
  }
  return nodes;
}

/** A node and those that hold it, once each. Depth first, so that a search need not list every parent. */
export function* holdersOf(start: Node): Generator<Node, undefined> {
  const seen = new Set<Node>();
  const trail: Iterator<Node, undefined>[] = [[start].values()];
  while (trail.length) {
    const node = trail.at(-1)!.next().value;
    if (!node) {
      trail.pop();
    } else if (!seen.has(node)) {
      seen.add(node);
      yield node;
      if (node.parents) trail.push(node.parents.keys());
    }
  }
}

export function someHolder(node: Node, test: (holder: Node) => boolean): boolean {
  for (const holder of holdersOf(node)) if (test(holder)) return true;
  return false;
}
