import type { Key } from '../issues/issue';
import { schemaOfInstance } from '../schema/schema';
import { stateOf } from '../schema/state';
import { isMap, isObject, isPlain, isSet } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { singleton } from '../shared/singleton';
import { isModelInstance } from '../types/model';
import { installAccessors } from './accessors';
import { MapNode, RecordNode, SetNode } from './keyed-nodes';
import { ListNode } from './list-node';
import { ModelNode } from './model-node';
import type { Node } from './node';

/** By object, and by the proxy that stands for it. */
const nodes = /* @__PURE__ */ singleton('nodes', new WeakMap<object, Node>());

function observe(value: unknown): Node | undefined {
  if (!isObject(value)) return undefined;
  const raw = toRaw(value);
  const known = nodes.get(raw);
  if (known) return known;
  if (isModelInstance(raw)) return Object.isExtensible(raw) ? modelNode(raw) : undefined;
  const node = collectionNode(raw);
  if (node) nodes.set(raw, node).set(node.face, node);
  return node;
}

function collectionNode(value: unknown): Node | undefined {
  if (Array.isArray(value)) return new ListNode(value, observe);
  if (isPlain(value)) return new RecordNode(value, observe);
  if (isMap(value)) return new MapNode(value as Map<Key, unknown>, observe);
  return isSet(value) ? new SetNode(value, observe) : undefined;
}

/** The node of an instance. Making it gives every field an accessor. */
export function modelNode(instance: object): ModelNode {
  const schema = schemaOfInstance(instance);
  const state = stateOf(instance);
  if (!state.node) {
    installAccessors(state, schema, schema.stored);
    nodes.set(state.owner, (state.node = new ModelNode(state, schema, observe)));
  }
  return state.node as ModelNode;
}
