import type { Key } from '../issues/issue';
import type { ChangeKind } from '../schema/change';
import type { InstanceNode } from './instance-node';
import type { Node } from './node';

/** Hears each edit once, as it is made. `trackHistory` installs it, so no other program bundles one. */
export interface Recorder {
  /** A node has been edited. Gives false if watchers are not to hear of it. */
  edited(node: Node, kind: ChangeKind, key: Key | undefined, oldValue: unknown, newValue: unknown): boolean;
  /** A key of a Map, a Set or a record is about to be set or deleted. */
  touching(node: Node, key: unknown, isPresent: boolean, deletes?: boolean): void;
  /** An unknown key of an instance is about to take a value. */
  keeping(node: InstanceNode, key: string): void;
}
