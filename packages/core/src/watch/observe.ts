import { installAccessors } from '../accessors/install';
import type { Key } from '../issues/issue';
import { schemaOfInstance } from '../schema/schema';
import { isMap, isObject, isPlain, isSet } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { watched } from '../state/storage';
import { isModelInstance } from '../types/model';
import { MapNode, RecordNode, SetNode } from './keyed-nodes';
import { ListNode } from './list-node';
import { ModelNode } from './model-node';
import { activate, type Node, nodeOf } from './node';

/** Finds or makes the node of a value. Undefined for one that cannot change or cannot be seen to. */
export function observe(value: unknown): Node | undefined {
  return isObject(value) ? (nodeOf(value) ?? createNode(toRaw(value))) : undefined;
}

function createNode(value: object): Node | undefined {
  if (isModelInstance(value)) return Object.isExtensible(value) ? modelNode(value) : undefined;
  const node = collectionNode(value);
  if (node) watched.set(value, node).set(node.exposed, node);
  return node;
}

function collectionNode(value: unknown): Node | undefined {
  if (Array.isArray(value)) return new ListNode(value, observe);
  if (isPlain(value)) return new RecordNode(value, observe);
  // An untyped Map may have keys of any kind. They go into paths as they are.
  if (isMap(value)) return new MapNode(value as Map<Key, unknown>, observe);
  return isSet(value) ? new SetNode(value, observe) : undefined;
}

/** The node of an instance. It also gives an accessor to each field that has none, or has lost it to `delete`. */
export function modelNode(instance: object): ModelNode {
  const schema = schemaOfInstance(instance);
  const state = installAccessors(instance, schema, schema.stored);
  if (!state.node) watched.set(state.owner, (state.node = new ModelNode(state, schema, observe)));
  return state.node as ModelNode;
}

/** Watches an instance for as long as it lives, because one of its extensions hears changes. */
export function startWatching(instance: object): void {
  activate(modelNode(instance));
}
