import type { Key } from '../issues/issue';
import type { Change, ChangeKind } from '../schema/change';
import { delivery, type Edit, enqueue, flush, onRetraction } from './delivery';
import { isInstanceNode } from './instance-node';
import type { Node } from './node';

/** Tells every model from a node upwards of an edit to the node. `key` is absent if the edit is to all of it. */
export function emit(
  node: Node,
  kind: ChangeKind,
  key: Key | undefined,
  oldValue?: unknown,
  newValue?: unknown,
  changes?: readonly Change[],
): void {
  if (!node.isActive || delivery.recorder?.edited(node, kind, key, oldValue, newValue) === false) return;
  const edit: Edit = { id: ++delivery.edits, kind, oldValue, newValue, changes, isVoid: false };
  if (delivery.tentative.length) onRetraction(node, () => (edit.isVoid = true));
  bubble(node, key === undefined ? [] : [key], edit, undefined);
  flush();
}

/**
 * A model hears once for each path that leads from it to the edit. Paths around a cycle are endless, so a node
 * that leads into one stays marked and hears only once. Returns whether that happened.
 */
function bubble(node: Node, path: Key[], edit: Edit, inner: Change | undefined): boolean {
  if (node.visitedBy === edit.id) return true;
  let change = inner;
  if (isInstanceNode(node)) {
    change = createChange(node.exposed, path, edit, inner);
    if (node.batch) {
      node.batch.push([edit, change]);
      return false;
    }
    if (node.isPinned) enqueue(node, edit, change);
  }
  if (!node.parents) return false;
  node.visitedBy = edit.id;
  let isCyclic = false;
  for (const [parent, places] of node.parents) {
    if (parent.isStale) parent.rescan();
    for (const place of places) {
      if (bubble(parent, [parent.keyOf(place), ...path], edit, change)) isCyclic = true;
    }
  }
  if (!isCyclic) node.visitedBy = 0;
  return isCyclic;
}

function createChange(source: object, path: Key[], edit: Edit, inner: Change | undefined): Change {
  const change = {
    kind: edit.kind,
    source,
    // A path from a model starts with the name of a field.
    propertyName: (path[0] as string | undefined) ?? (false as const),
    path,
    oldValue: inner ? null : edit.oldValue,
    newValue: inner ? null : edit.newValue,
    innerEvent: inner,
    // The innermost event is its own origin, which the next line sees to.
    origin: inner?.origin as Change,
    changes: inner ? undefined : edit.changes,
  };
  change.origin ??= change;
  return change;
}
