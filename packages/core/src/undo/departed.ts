import { areEqual } from '../compare/equal';
import { schemaOfInstance } from '../schema/schema';
import { peekValue } from '../state/access';
import { isSame } from '../state/watched';
import { isInstanceNode } from '../watch/instance-node';
import type { ListNode } from '../watch/list-node';
import { nodeOf, type Node } from '../watch/node';
import { isHeldBy } from './holders';
import { pairsOf } from './keyed';
import { writable } from './reactive';
import { areSame, restoreField, restoreItems, restorePairs } from './restore';

/**
 * What has left a model is edited unheard, and must come back as it left. So this notes the contents of each object
 * in `values` that `root` no longer holds, and gives the functions that put them back, innermost first.
 */
export function noteDeparted(values: readonly unknown[], root: Node): (() => void)[] {
  const departed = new Set<Node>();
  const visit = (value: unknown): void => {
    const node = nodeOf(value);
    if (node && !departed.has(node) && !isHeldBy(root, node)) departed.add(node);
  };
  values.forEach(visit);
  for (const node of departed) for (const [, value] of node.entries()) visit(value);
  return Array.from(departed, (node) => noteContents(node, root)).reverse();
}

function noteContents(node: Node, root: Node): () => void {
  const { exposed } = node;
  if (isInstanceNode(node)) {
    const { stored } = schemaOfInstance(exposed);
    const values = stored.map(({ name }) => node.state.values[name]);
    return () =>
      stored.forEach((field, index) => {
        const [now, was] = [peekValue(exposed, field), values[index]];
        // A getter may give a new copy each time.
        if (field.hasOwnAccessors ? !areEqual(now, was, field, true) : !isSame(now, was))
          restoreField(writable(node, root), field, was);
      });
  }
  if (!Array.isArray(exposed)) {
    const pairs = pairsOf(exposed);
    return () => restorePairs(exposed, writable(node, root), pairs);
  }
  const list = node as ListNode;
  const items = [...list.items];
  return () => {
    if (!areSame(items, list.items))
      restoreItems(list, writable(list, root) as unknown[], 0, list.items.length, items);
  };
}
