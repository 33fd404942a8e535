import type { Members } from '../shared/objects';
import { isInstanceNode } from '../watch/instance-node';
import { holdersOf, type Node } from '../watch/node';
import { reactiveLike } from '../watch/vue';

/** What to write to, so that Vue sees an edit to a node if it holds the nearest instance or `root`. */
export function writable(node: Node, root: Node): object {
  return reactiveLike(proxyNear(node) ?? proxyNear(root), node.exposed);
}

function proxyNear(node: Node): Members | undefined {
  for (const holder of holdersOf(node)) if (isInstanceNode(holder)) return holder.state.proxy;
  return undefined;
}
