import { deleteKey, pairsOf, setKey, storedField, type Pair } from '../compare/contents';
import { ENTRIES, asItIs, attempt, fieldOf, isInPlace, runsSetter, type Write } from '../edit/writes';
import { standIn } from '../instance/construct';
import { misuse } from '../issues/errors';
import type { Key } from '../issues/issue';
import type { ChangeKind } from '../schema/options';
import { schemaOfInstance } from '../schema/schema';
import { isMap, isObject, isSet, put, toRaw, type Members } from '../shared/objects';
import { extraOf, keepExtra } from '../state/state';
import { COPY, RESTORE, cannotFill, peekValue, store } from '../state/storage';
import { isModelInstance } from '../types/model';
import { isInstanceNode } from '../watch/events';
import type { RecordNode } from '../watch/keyed-nodes';
import { replaceItems, type ListNode } from '../watch/list-node';
import { holdersOf, nodeOf, someHolder, type Node } from '../watch/node';
import { reactiveLike } from '../watch/vue';

/** An edit to one node, as an event would tell it. */
interface Recorded {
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
    return (_, target) => restore([{ target, place: field, value: oldValue }], target);
  }
  if (Array.isArray(node.exposed)) return listWriteFor(edit);
  if (kind === 'clear') {
    const pairs = pairsOf(oldValue as object);
    return (_, target) => restore([{ target, place: ENTRIES, value: pairs }], target);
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

/**
 * What has left a model is edited unheard, and must come back as it left. So this notes the contents of each object
 * in `values` that `root` no longer holds, and gives the functions that put them back, innermost first.
 */
function noteDeparted(values: readonly unknown[], root: Node): (() => void)[] {
  const departed = new Set<Node>();
  const visit = (value: unknown): void => {
    const node = nodeOf(value);
    if (node && !departed.has(node) && !isHeldBy(root, node)) departed.add(node);
  };
  values.forEach(visit);
  for (const node of departed) for (const [, value] of node.entries()) visit(value);
  return [...departed].reverse().map((node) => {
    const { exposed: target } = node;
    const places = isModelInstance(target) ? schemaOfInstance(target).stored : [ENTRIES];
    const contents = places.map((place) => asItIs({ target, place }));
    return () =>
      restore(
        contents.filter((write) => !isInPlace(write)),
        writable(node, root),
      );
  });
}

/** Writes old values to an object. */
function restore(writes: readonly Write[], target: object): void {
  const aimed = writes.map((write) => ({ ...write, target }));
  for (const write of aimed.filter(runsSetter)) if (wouldConvert(write)) cannotFill(target, fieldOf(write)!);
  // This throws the setter's own reason.
  for (const write of attempt(aimed, true)) store(target, fieldOf(write)!, write.value, RESTORE);
}

/** A draft would cost as much as the instance is large, so a setter is tried on a stand-in with its simple values alone. */
function wouldConvert(write: Write): boolean {
  const { target, value } = write;
  if (isObject(value) || isInPlace(write)) return false;
  const schema = schemaOfInstance(target);
  try {
    const scratch = standIn(schema);
    for (const other of schema.stored) {
      const held = peekValue(target, other);
      if (other !== write.place && held !== undefined && !isObject(held)) store(scratch, other, held, COPY);
    }
    store(scratch, fieldOf(write)!, value, COPY);
    return !isInPlace({ ...write, target: scratch });
  } catch {
    // The stand-in lacks something that the setter needs, so only the instance can tell.
    return false;
  }
}

function isHeldBy(root: Node, node: Node): boolean {
  if (!node.isActive) return false;
  return !!node.parents?.has(root) || someHolder(node, (holder) => holder === root);
}

/** How to find a collection again. A setter may store a copy of one that comes back, so there it goes by its field. */
function finderOf(node: Node): () => Node {
  for (const [parent, [name]] of isInstanceNode(node) ? [] : (node.parents ?? [])) {
    if (
      isInstanceNode(parent) &&
      schemaOfInstance(parent.exposed).byName.get(name as string)?.hasOwnAccessors
    )
      return () => nodeOf(parent.state.values[name!]) ?? node;
  }
  return () => node;
}

/** Each path from `root` to a node that passes no node twice, followed by `rest`. */
export function pathsTo(node: Node, root: Node, rest: Key[], passed: readonly Node[] = []): Key[][] {
  if (node === root) return [rest];
  return [...(node.parents ?? [])].flatMap(([parent, places]) => {
    if (passed.includes(parent)) return [];
    if (parent.isStale) parent.rescan();
    return places.flatMap((place) =>
      pathsTo(parent, root, [parent.keyOf(place), ...rest], [...passed, node]),
    );
  });
}

export function positionOf(collection: object, key: unknown): number {
  const keys = isMap(collection) || isSet(collection) ? [...collection.keys()] : Object.keys(collection);
  return keys.findIndex((each) => each === key || Object.is(each, key));
}

/**
 * Puts an entry back at its position. A collection only appends, so the later entries go out and in again, past
 * the methods that watch it. `target` is the collection or Vue's proxy of it.
 */
function insertKey(node: Node, target: object, [key, value]: Pair, position: number): void {
  const collection = node.exposed;
  const later = pairsOf(collection).slice(position);
  setKey(target, key, value);
  if (!later.length) return;
  const native = Object.getPrototypeOf(collection) as Map<unknown, unknown> & Set<unknown>;
  for (const [each, item] of later) {
    if (isMap(collection) || isSet(collection)) {
      native.delete.call(collection, each);
      (isMap(collection) ? native.set : native.add).call(collection, each, item);
    } else {
      const { record } = node as RecordNode;
      Reflect.deleteProperty(record, each as string);
      put(record, each as string, item);
    }
  }
  node.isStale ||= isSet(collection);
  if (toRaw(target) === target) return;
  // Vue has yet to see the new order.
  const [lastKey, lastValue] = later.at(-1)!;
  deleteKey(target, lastKey);
  setKey(target, lastKey, lastValue);
}

/** What to write to, so that Vue sees an edit to a node if it holds the nearest instance or `root`. */
function writable(node: Node, root: Node): object {
  return reactiveLike(proxyNear(node) ?? proxyNear(root), node.exposed);
}

function proxyNear(node: Node): Members | undefined {
  for (const holder of holdersOf(node)) if (isInstanceNode(holder)) return holder.state.proxy;
  return undefined;
}
