import { objectsIn } from '../compare/contents';
import { noteProxy } from '../instance/accessors';
import { retrackAbsentFields } from '../instance/install';
import { schemaOfInstance } from '../schema/schema';
import { hide, type Members, toRaw } from '../shared/objects';
import { peekState, type State } from '../state/state';
import { COPY, store } from '../state/storage';
import { isInstanceNode } from './events';
import { nodeOf } from './node';

/** Turns a value read through Vue into one whose edits Vue sees. An instance can stay raw, once it knows its proxy. */
export function editable(value: unknown): unknown {
  const node = nodeOf(value);
  if (!node || !isInstanceNode(node)) return value;
  noteProxy(node.state, value as Members);
  return node.exposed;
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
export function retrack({ owner, proxy, values }: State): void {
  const node = nodeOf(owner);
  if (!proxy || !node?.isActive) return;
  for (const field of schemaOfInstance(owner).stored) {
    const value = values[field.name];
    const child = nodeOf(value);
    if (!child || isInstanceNode(child) || field.hasOwnAccessors) continue;
    values[field.name] = null;
    store(proxy, field, value, COPY);
  }
  // Each of those stores has added a link.
  node.rescan();
  retrackAbsentFields(proxy);
}

const LENT = /* @__PURE__ */ Symbol('lent');

/** Vue's proxy of a value, given its proxy of anything else: Vue wraps whatever is read through one. */
export function reactiveLike<T extends object>(proxy: Members | undefined, value: T): T {
  if (!proxy || toRaw(value) !== value) return value;
  hide(toRaw(proxy), LENT, value);
  const wrapped = proxy[LENT] as T | undefined;
  hide(toRaw(proxy), LENT, undefined);
  return wrapped ?? value;
}
