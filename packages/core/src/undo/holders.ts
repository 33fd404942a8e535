import { isInstanceNode } from '../watch/instance-node';
import { holdersOf, nodeOf, type Node } from '../watch/node';
import { schemaOfInstance } from '../schema/schema';

export function isHeldBy(root: Node, node: Node): boolean {
  if (!node.isActive) return false;
  if (node.parents?.has(root)) return true;
  for (const holder of holdersOf(node)) if (holder === root) return true;
  return false;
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
