import { deleteKey, pairsOf, setKey, storedField } from '../compare/contents';
import { misuse } from '../issues/errors';
import type { Key } from '../issues/issue';
import type { ChangeKind } from '../schema/change';
import { extraOf, keepExtra } from '../state/state';
import { isInstanceNode } from '../watch/instance-node';
import { type ListNode, replaceItems } from '../watch/list-node';
import type { Node } from '../watch/node';
import { noteDeparted, restore } from './departed';
import { finderOf } from './holders';
import { insertKey } from './keyed';
import { writable } from './reactive';

/** An edit to one node, as an event would tell it. */
export interface Recorded {
  readonly node: Node;
  readonly kind: ChangeKind;
  readonly key: Key | undefined;
  readonly oldValue: unknown;
  readonly newValue: unknown;
  /** The Map or record had the key before. */
  readonly wasPresent: boolean;
  /** Where a key that was deleted stood. */
  readonly position: number;
}

/** Takes one edit back. It is right only once every later edit has been taken back. */
export interface Reversal {
  /** The edit put one value in the place of another. */
  readonly isAssignment: boolean;
  /** The node that it will edit. */
  find(): Node;
  run(): void;
}

/** Edits a node, given what to write to. */
type Reverse = (node: Node, target: object) => void;

export function reversalOf(edit: Recorded, root: Node): Reversal {
  const find = finderOf(edit.node);
  const write = writeFor(edit);
  const departed = noteDeparted(removedBy(edit), root);
  return {
    isAssignment: edit.kind === 'set',
    find,
    run() {
      for (const putBack of departed) putBack();
      write(find(), writable(find(), root));
    },
  };
}

/** The reversal of what is about to happen to an unknown key. */
export function reversalOfKeeping(node: Node, key: string, root: Node): Reversal {
  const old = extraOf(node.exposed, key);
  return { isAssignment: true, find: () => node, run: () => keepExtra(writable(node, root), key, old) };
}

function removedBy({ kind, oldValue }: Recorded): readonly unknown[] {
  if (kind === 'clear') return [...(oldValue as Set<unknown>).values()];
  return kind === 'splice' ? (oldValue as unknown[]) : [oldValue];
}

function writeFor(edit: Recorded): Reverse {
  const { node, kind, key, oldValue, newValue, wasPresent, position } = edit;
  if (isInstanceNode(node)) {
    const field = storedField(node.exposed, key as string);
    return (_, target) => restore([{ target, place: field, value: oldValue, stage: 'held' }], target);
  }
  if (Array.isArray(node.exposed)) return listWriteFor(edit);
  if (kind === 'clear') {
    const pairs = pairsOf(oldValue as object);
    return (_, target) => restore([{ target, place: 'entries', value: pairs, stage: 'held' }], target);
  }
  if (kind === 'delete' || kind === 'remove')
    return (each, target) =>
      insertKey(each, target, [kind === 'remove' ? oldValue : key, oldValue], position);
  if (kind === 'add') return (_, target) => deleteKey(target, newValue);
  return (_, target) => (wasPresent ? setKey(target, key, oldValue) : deleteKey(target, key));
}

function listWriteFor(edit: Recorded): Reverse {
  const start = edit.key as number;
  const count = edit.kind === 'splice' ? (edit.newValue as unknown[]).length : 1;
  // Watchers are handed the event's own list.
  const removed = [...removedBy(edit)];
  const { length } = (edit.node as ListNode).items;
  return (node, target) => {
    if ((node as ListNode).items.length !== length)
      misuse(
        'A list was changed where watchers could not see it, so the history no longer fits: call clear()',
      );
    replaceItems(target as unknown[], start, count, removed);
  };
}
