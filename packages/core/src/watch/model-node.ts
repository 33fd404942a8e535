import type { Key } from '../issues/issue';
import type { Change } from '../schema/change';
import { hearsChanges } from '../schema/field';
import type { Extension } from '../schema/options';
import type { Schema } from '../schema/resolve';
import { isObject } from '../shared/objects';
import type { Observer, State } from '../state/state';
import { isSame } from '../state/watched';
import { delivery, flush } from './delivery';
import { emit } from './emit';
import type { InstanceNode, Watcher } from './instance-node';
import { Node, type Entry, type Observe } from './node';
import { editable, retrack } from './vue';

/** Watches an instance. Its accessors do the seeing. */
export class ModelNode extends Node implements InstanceNode, Observer {
  readonly exposed: object;
  readonly state: State;
  readonly extensions: readonly Extension[];
  watchers: readonly Watcher[] = [];
  batch: Change[] | undefined = undefined;

  constructor(state: State, schema: Schema, observe: Observe) {
    super(observe);
    this.exposed = state.owner;
    this.state = state;
    this.extensions = schema.extensions.filter(hearsChanges);
  }

  override get isPinned(): boolean {
    return this.watchers.length > 0 || this.extensions.length > 0;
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

  converting(assign: () => void): void {
    delivery.setters++;
    try {
      assign();
    } finally {
      delivery.setters--;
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
