import { hide, type Members } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { isInstanceNode } from '../watch/instance-node';
import { holdersOf, type Node } from '../watch/node';

const LENT = /* @__PURE__ */ Symbol('lent');

/** Vue's proxy of a value, given its proxy of anything else: Vue wraps whatever is read through one. */
export function reactiveLike<T extends object>(proxy: Members | undefined, value: T): T {
  if (!proxy) return value;
  hide(toRaw(proxy), LENT, value);
  const wrapped = proxy[LENT] as T | undefined;
  hide(toRaw(proxy), LENT, undefined);
  return wrapped ?? value;
}

/** What to write to, so that Vue sees an edit to a node if it holds the nearest instance or `root`. */
export function writable(node: Node, root: Node): object {
  return reactiveLike(proxyNear(node) ?? proxyNear(root), node.exposed);
}

function proxyNear(node: Node): Members | undefined {
  for (const holder of holdersOf(node)) if (isInstanceNode(holder)) return holder.state.proxy;
  return undefined;
}
