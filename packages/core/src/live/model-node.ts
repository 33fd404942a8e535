import type { Key } from '../issues/issue';
import type { Change } from '../schema/change';
import { hearsChanges } from '../schema/field';
import type { Extension } from '../schema/options';
import type { Schema } from '../schema/schema';
import type { State } from '../schema/state';
import { Node, type Entry, type Observe } from './node';

export interface Watcher {
  /** Undefined once cancelled, so that an event already queued does not reach it. */
  hear: ((change: Change) => void) | undefined;
}

/** Watches an instance. Its accessors do the seeing. */
export class ModelNode extends Node {
  readonly face: object;
  readonly state: State;
  /** The extensions that hear changes. */
  readonly extensions: readonly Extension[];
  /** Replaced, never edited, so that a queued event keeps the list from when the change was made. */
  watchers: readonly Watcher[] = [];
  /** Collects events during `update`. */
  batch: Change[] | undefined = undefined;

  constructor(state: State, schema: Schema, observe: Observe) {
    super(observe);
    this.face = state.owner;
    this.state = state;
    this.extensions = schema.extensions.filter(hearsChanges);
  }

  override get isPinned(): boolean {
    return this.watchers.length > 0 || this.extensions.length > 0;
  }

  entries(): Iterable<Entry> {
    return Object.entries(this.state.values);
  }

  replace(name: Key, face: object): void {
    this.state.values[name] = face;
  }
}

/** By shape, because the node may come from another copy of the library. */
export function isModelNode(node: Node): node is ModelNode {
  return (node as ModelNode).watchers !== undefined;
}
