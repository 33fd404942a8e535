import { schemaOfInstance } from '../schema/schema';
import { peekState, type State } from '../schema/state';
import type { Members } from '../shared/objects';
import { isWritableProxy } from '../shared/proxies';
import { COPY, store } from './assign';
import { objectsIn } from './contents';
import { isModelNode } from './model-node';
import { nodeOf } from './node';

// Vue sees only what goes through its proxies, so an instance remembers the proxy that it is used through.

export function noteProxy(state: State, receiver: Members): void {
  if (receiver === state.proxy || !isWritableProxy(receiver)) return;
  const isFirst = !state.proxy;
  state.proxy = receiver;
  if (isFirst) retrack(state);
}

/** Turns a value read through Vue into one whose edits Vue sees. An instance can stay raw, once it knows its proxy. */
export function editable(value: unknown): unknown {
  const node = nodeOf(value);
  if (!node || !isModelNode(node)) return value;
  noteProxy(node.state, value as Members);
  return node.face;
}

/** Follows the first watch of an instance that Vue is known to hold. */
export function retrackAll({ proxy }: State): void {
  for (const each of proxy ? objectsIn(proxy) : []) {
    const state = peekState(each);
    if (state?.proxy) retrack(state);
    else if (state) noteProxy(state, each);
  }
}

/**
 * To Vue, a list and the proxy that watches it are two objects, and an effect that read the one would never hear
 * of edits to the other. Storing each collection again, as if it were new, makes such effects read it afresh.
 */
function retrack({ owner, proxy, values }: State): void {
  const node = nodeOf(owner);
  if (!proxy || !node?.isActive) return;
  for (const field of schemaOfInstance(owner).stored) {
    const value = values[field.name];
    const child = nodeOf(value);
    if (!child || isModelNode(child)) continue;
    values[field.name] = null;
    store(proxy, field, value, COPY);
  }
  // Each of those stores has added a link.
  node.rescan();
}
