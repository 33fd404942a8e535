import type { Key } from '../issues/issue';
import type { Change } from '../schema/change';
import { hearsChanges } from '../schema/field';
import type { Extension } from '../schema/options';
import type { Schema } from '../schema/schema';
import type { State } from '../schema/state';
import { Node, type Observe, type Watcher } from './node';

export class ModelNode extends Node {
  readonly face: object;
  readonly state: State;
  /** The extensions that hear changes. */
  readonly extensions: readonly Extension[];
  /** Replaced, never edited, so that a delivery in progress keeps the list it started with. */
  watchers: readonly Watcher[] = [];
  /** Collects events during `update`. */
  batch: Change[] | undefined = undefined;

  constructor(state: State, schema: Schema, observe: Observe) {
    super(observe);
    this.face = state.owner;
    this.state = state;
    this.extensions = schema.extensions.filter(hearsChanges);
  }

  get isHeard(): boolean {
    return this.watchers.length > 0 || this.extensions.length > 0;
  }

  override get isPinned(): boolean {
    return this.isHeard || this.batch !== undefined;
  }

  entries(): Iterable<[Key, unknown]> {
    return Object.entries(this.state.values);
  }

  replace(key: Key, face: unknown): void {
    this.state.values[key] = face;
  }
}

/** By shape, because the node may come from another copy of the library. */
export function isModelNode(node: Node): node is ModelNode {
  return (node as ModelNode).watchers !== undefined;
}
