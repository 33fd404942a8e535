import { storedField } from '../compare/contents';
import { misuse } from '../issues/errors';
import type { Key } from '../issues/issue';
import type { ChangeKind } from '../schema/change';
import { extrasOf, keepExtra } from '../state/extras';
import { isInstanceNode } from '../watch/instance-node';
import type { ListNode } from '../watch/list-node';
import type { Node } from '../watch/node';
import { noteDeparted } from './departed';
import { finderOf } from './holders';
import { deleteKey, insertKey, pairsOf, setKey } from './keyed';
import { writable } from './reactive';
import { restoreField, restoreItems, restorePairs } from './restore';

/** An edit to one node, as an event would tell it. */
export interface Edit {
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
  /** The node that it will edit. */
  find(): Node;
  run(): void;
}

/** Edits a node, given what to write to. */
type Write = (node: Node, target: object) => void;

export function reversalOf(edit: Edit, root: Node): Reversal {
  const find = finderOf(edit.node);
  const write = writeFor(edit);
  const departed = noteDeparted(removedBy(edit), root);
  return {
    find,
    run() {
      for (const restore of departed) restore();
      write(find(), writable(find(), root));
    },
  };
}

/** The reversal of what is about to happen to an unknown key. */
export function reversalOfKeeping(node: Node, key: string, root: Node): Reversal {
  const old = new Map(extrasOf(node.exposed)).get(key);
  return { find: () => node, run: () => keepExtra(writable(node, root), key, old) };
}

function removedBy({ kind, oldValue }: Edit): readonly unknown[] {
  if (kind === 'clear') return [...(oldValue as Set<unknown>).values()];
  return kind === 'splice' ? (oldValue as unknown[]) : [oldValue];
}

function writeFor(edit: Edit): Write {
  const { node, kind, key, oldValue, newValue, wasPresent, position } = edit;
  if (isInstanceNode(node)) {
    const field = storedField(node.exposed, key as string);
    return (_, target) => restoreField(target, field, oldValue);
  }
  if (Array.isArray(node.exposed)) return listWriteFor(edit);
  if (kind === 'clear') {
    const pairs = pairsOf(oldValue as object);
    return ({ exposed }, target) => restorePairs(exposed, target, pairs);
  }
  if (kind === 'delete' || kind === 'remove')
    return (each, target) =>
      insertKey(each, target, [kind === 'remove' ? oldValue : key, oldValue], position);
  if (kind === 'add') return (_, target) => deleteKey(target, newValue);
  return (_, target) => (wasPresent ? setKey(target, key, oldValue) : deleteKey(target, key));
}

function listWriteFor(edit: Edit): Write {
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
    restoreItems(node as ListNode, target as unknown[], start, count, removed);
  };
}
