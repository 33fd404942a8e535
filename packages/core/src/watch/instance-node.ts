import type { Change } from '../schema/change';
import type { Extension } from '../schema/options';
import type { State } from '../state/state';
import type { Edit } from './delivery';
import type { Node } from './node';

export interface Watcher {
  readonly hear: (change: Change) => void;
  /** The last edit before it began, which it does not hear of even if the event is still queued. */
  readonly since: number;
}

/** The node of an instance, as events need it. */
export interface InstanceNode extends Node {
  readonly state: State;
  /** The extensions that hear changes. */
  readonly extensions: readonly Extension[];
  readonly watchers: ReadonlySet<Watcher>;
  /** Collects events during `update`. */
  batch: [Edit, Change][] | undefined;
}

/** By shape, because the node may come from another copy of the library. */
export function isInstanceNode(node: Node): node is InstanceNode {
  return (node as InstanceNode).watchers !== undefined;
}
