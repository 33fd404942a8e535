import { DefinitionError } from '../issues/errors';
import { formatPath, type Key } from '../issues/issue';
import type { Change, ChangeKind, Extension } from '../schema/options';
import { singleton } from '../shared/runtime';
import type { State } from '../state/state';
import { type Node, someHolder } from './node';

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

/** One edit to one node. Each model that holds the node makes an event of it. */
export interface Edit {
  /** Counts up. It also marks the nodes that it passes, without making them hold on to its values. */
  readonly id: number;
  readonly kind: ChangeKind;
  readonly oldValue: unknown;
  readonly newValue: unknown;
  readonly changes: readonly Change[] | undefined;
  /** It was taken back before anyone had heard of it. */
  isVoid: boolean;
}

/** Objects whose edits may yet be taken back, and the steps that then remove every trace of those edits. */
interface Tentative {
  readonly objects: { has(object: object): boolean };
  readonly retractions: (() => void)[];
}

interface QueuedEvent {
  readonly node: InstanceNode;
  readonly edit: Edit;
  readonly change: Change;
  /** How many watchers, each reacting to the last, led to this change. */
  readonly round: number;
  next: QueuedEvent | undefined;
}

/** Events wait in one queue, so that every watcher hears changes in the order in which they were made. */
export const delivery = /* @__PURE__ */ singleton('delivery', {
  first: undefined as QueuedEvent | undefined,
  last: undefined as QueuedEvent | undefined,
  /** The round of the event being delivered. Zero between deliveries. */
  round: 0,
  /** Open calls of `update`. Nothing is delivered until they end. */
  holds: 0,
  /** The fields whose setters are running, outermost first. */
  setters: [] as [node: Node, name: string][],
  tentative: [] as Tentative[],
  edits: 0,
  /** A turn is an assignment or a batch, with all that setters and watchers do about it. */
  turn: 0,
  recorder: undefined as Recorder | undefined,
  /** What watchers have thrown in this delivery. */
  errors: [] as unknown[],
});

const MOST_ROUNDS = 100;
/** A loop that branches would run out of memory long before it ran out of rounds. */
const MOST_LATE_EVENTS = 100_000;
const LATE_ROUND = 10;

function enqueue(node: InstanceNode, edit: Edit, change: Change): void {
  const { round, last } = delivery;
  const event: QueuedEvent = { node, edit, change, round: round + 1, next: undefined };
  if (last) last.next = event;
  else delivery.first = event;
  delivery.last = event;
}

/** Delivers the queue. A watcher that throws does not stop the others: its error is thrown at the end. */
export function flush(): void {
  if (delivery.round || delivery.holds) return;
  const { errors } = delivery;
  let lateEvents = 0;
  for (let event = delivery.first; event; event = event.next) {
    const { node, edit, change, round } = event;
    if (edit.isVoid) continue;
    if (round > MOST_ROUNDS || (round > LATE_ROUND && ++lateEvents > MOST_LATE_EVENTS)) {
      const subject = formatPath(change.path) || 'an instance';
      errors.push(new DefinitionError(`Watchers keep changing ${subject} in a loop; make one of them stop`));
      break;
    }
    delivery.round = round;
    for (const extension of node.extensions) call(extension.beforeWatchers, change, extension);
    for (const { hear, since } of node.watchers) if (since < edit.id) call(hear, change);
    for (const extension of node.extensions) call(extension.afterWatchers, change, extension);
  }
  delivery.first = delivery.last = undefined;
  delivery.round = 0;
  if (!delivery.setters.length) delivery.turn++;
  if (errors.length) throw combine(errors.splice(0));
}

function call(hear: Watcher['hear'] | undefined, change: Change, self?: object): void {
  try {
    hear?.call(self, change);
  } catch (error) {
    delivery.errors.push(error);
  }
}

/** What to throw for one error or several. */
export function combine(errors: unknown[]): unknown {
  return errors.length > 1 ? new AggregateError(errors, 'A change led to several errors') : errors[0];
}

/** Says how to remove a trace of an edit to a node, should that edit be taken back. */
export function onRetraction(node: Node, retract: () => void): void {
  for (const { objects, retractions } of delivery.tentative)
    if (someHolder(node, ({ exposed }) => objects.has(exposed))) retractions.push(retract);
}

/** Hears each edit once, as it is made. `trackHistory` installs it, so no other program bundles one. */
export interface Recorder {
  /** A node has been edited. Gives false if watchers are not to hear of it. */
  edited(node: Node, kind: ChangeKind, key: Key | undefined, oldValue: unknown, newValue: unknown): boolean;
  /** A key of a Map, a Set or a record is about to be set or deleted. */
  touching(node: Node, key: unknown, isPresent: boolean, deletes?: boolean): void;
  /** An unknown key of an instance is about to take a value. */
  keeping(node: InstanceNode, key: string): void;
}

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
