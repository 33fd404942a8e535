import type { Key } from '../issues/issue';
import { hearsChanges } from '../schema/field';
import type { Extension } from '../schema/options';
import type { Schema } from '../schema/resolve';
import { isObject } from '../shared/objects';
import type { Observer, State } from '../state/state';
import { isSame } from '../state/storage';
import { delivery, flush } from './delivery';
import { emit } from './emit';
import type { InstanceNode, Watcher } from './instance-node';
import { type Entry, Node, type Observe } from './node';
import { editable, retrack } from './vue';

/** Most nodes have no watcher of their own, and share this. */
const NOBODY = /* @__PURE__ */ new Set<Watcher>();

/** Watches an instance. Its accessors do the seeing. */
export class ModelNode extends Node implements InstanceNode, Observer {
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
