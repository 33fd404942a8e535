import type { Key } from '../issues/issue';
import { schemaOfInstance } from '../schema/schema';
import { isInstanceNode } from '../watch/instance-node';
import { type Node, nodeOf, someHolder } from '../watch/node';

export function isHeldBy(root: Node, node: Node): boolean {
  if (!node.isActive) return false;
  return !!node.parents?.has(root) || someHolder(node, (holder) => holder === root);
}

/** How to find a collection again. A setter may store a copy of one that comes back, so there it goes by its field. */
export function finderOf(node: Node): () => Node {
  for (const [parent, [name]] of isInstanceNode(node) ? [] : (node.parents ?? [])) {
    if (
      isInstanceNode(parent) &&
      schemaOfInstance(parent.exposed).byName.get(name as string)?.hasOwnAccessors
    )
      return () => nodeOf(parent.state.values[name!]) ?? node;
  }
  return () => node;
}

/** Each path from `root` to a node that passes no node twice, followed by `rest`. */
export function pathsTo(node: Node, root: Node, rest: Key[], passed: readonly Node[] = []): Key[][] {
  if (node === root) return [rest];
  return [...(node.parents ?? [])].flatMap(([parent, places]) => {
    if (passed.includes(parent)) return [];
    if (parent.isStale) parent.rescan();
    return places.flatMap((place) =>
      pathsTo(parent, root, [parent.keyOf(place), ...rest], [...passed, node]),
    );
  });
}
