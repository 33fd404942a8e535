import { installAccessors } from '../instance/install';
import type { Key } from '../issues/issue';
import { hearsChanges } from '../schema/field';
import type { Extension } from '../schema/options';
import { type Schema, schemaOfInstance } from '../schema/schema';
import { isMap, isObject, isPlain, isSet, toRaw } from '../shared/objects';
import type { Observer, State } from '../state/state';
import { isSame, watched } from '../state/storage';
import { isModelInstance } from '../types/model';
import { delivery, emit, flush, type InstanceNode, type Watcher } from './events';
import { MapNode, RecordNode, SetNode } from './keyed-nodes';
import { ListNode } from './list-node';
import { activate, type Entry, Node, nodeOf, type Observe } from './node';
import { editable, retrack } from './vue';

/** Most nodes have no watcher of their own, and share this. */
const NOBODY = /* @__PURE__ */ new Set<Watcher>();

/** Watches an instance. Its accessors do the seeing. */
class ModelNode extends Node implements InstanceNode, Observer {
  readonly exposed: object;
  readonly state: State;
  readonly extensions: readonly Extension[];
  watchers: Set<Watcher> = NOBODY;
  batch: InstanceNode['batch'] = undefined;

  constructor(state: State, schema: Schema, observe: Observe) {
    super(observe);
    this.exposed = state.owner;
    this.state = state;
    this.extensions = schema.extensions.filter(hearsChanges);
  }

  override get isPinned(): boolean {
    return this.watchers.size > 0 || this.extensions.length > 0;
  }

  get isDelivering(): boolean {
    return delivery.round !== 0;
  }

  assigned(name: string, old: unknown, emits: boolean): void {
    const { values } = this.state;
    if (isObject(old) || isObject(values[name])) this.exchange([[name, old]], [[name, values[name]]]);
    // Read after the exchange, which puts a proxy in the place of a list.
    const value = values[name];
    if (emits && !isSame(old, value)) emit(this, 'set', name, old, value);
  }

  addWatcher(watcher: Watcher): void {
    if (!this.watchers.size) this.watchers = new Set();
    this.watchers.add(watcher);
  }

  converting(name: string, assign: () => void): void {
    delivery.setters.push([this, name]);
    try {
      assign();
    } finally {
      delivery.setters.pop();
      flush();
    }
  }

  keeping(key: string): void {
    delivery.recorder?.keeping(this, key);
  }

  editable(name: string): unknown {
    return editable(this.state.proxy![name]);
  }

  retrack(): void {
    retrack(this.state);
  }

  entries(): Iterable<Entry> {
    return Object.entries(this.state.values);
  }

  replace(name: Key, exposed: object): void {
    this.state.values[name] = exposed;
  }
}

/** Finds or makes the node of a value. Undefined for one that cannot change or cannot be seen to. */
function observe(value: unknown): Node | undefined {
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
