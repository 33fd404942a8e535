import { deleteKey, type Pair, pairsOf, setKey } from '../compare/contents';
import { isMap, isSet, put } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import type { RecordNode } from '../watch/keyed-nodes';
import type { Node } from '../watch/node';

// A Map, a Set and a record, handled alike. A member of a Set is its own key.

export function positionOf(collection: object, key: unknown): number {
  const keys = isMap(collection) || isSet(collection) ? [...collection.keys()] : Object.keys(collection);
  return keys.findIndex((each) => each === key || Object.is(each, key));
}

/**
 * Puts an entry back at its position. A collection only appends, so the later entries go out and in again, past
 * the methods that watch it. `target` is the collection or Vue's proxy of it.
 */
export function insertKey(node: Node, target: object, [key, value]: Pair, position: number): void {
  const collection = node.exposed;
  const later = pairsOf(collection).slice(position);
  setKey(target, key, value);
  if (!later.length) return;
  const native = Object.getPrototypeOf(collection) as Map<unknown, unknown> & Set<unknown>;
  for (const [each, item] of later) {
    if (isMap(collection) || isSet(collection)) {
      native.delete.call(collection, each);
      (isMap(collection) ? native.set : native.add).call(collection, each, item);
    } else {
      const { record } = node as RecordNode;
      Reflect.deleteProperty(record, each as string);
      put(record, each as string, item);
    }
  }
  node.isStale ||= isSet(collection);
  if (toRaw(target) === target) return;
  // Vue has yet to see the new order.
  const [lastKey, lastValue] = later.at(-1)!;
  deleteKey(target, lastKey);
  setKey(target, lastKey, lastValue);
}
