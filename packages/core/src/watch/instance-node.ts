import type { Change } from '../schema/change';
import type { Extension } from '../schema/options';
import type { State } from '../state/state';
import type { Node } from './node';

export interface Watcher {
  /** Undefined once cancelled, so that an event already queued does not reach it. */
  hear: ((change: Change) => void) | undefined;
}

/** The node of an instance, as events need it. */
export interface InstanceNode extends Node {
  readonly state: State;
  /** The extensions that hear changes. */
  readonly extensions: readonly Extension[];
  /** Replaced, never edited, so that a queued event keeps the list from when the change was made. */
  watchers: readonly Watcher[];
  /** Collects events during `update`. */
  batch: Change[] | undefined;
}

/** By shape, because the node may come from another copy of the library. */
export function isInstanceNode(node: Node): node is InstanceNode {
  return (node as InstanceNode).watchers !== undefined;
}
