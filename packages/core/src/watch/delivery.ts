import { DefinitionError } from '../issues/errors';
import { formatPath } from '../issues/issue';
import type { Change, ChangeKind } from '../schema/change';
import { singleton } from '../shared/singleton';
import type { InstanceNode, Watcher } from './instance-node';
import { type Node, someHolder } from './node';
import type { Recorder } from './recorder';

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
export interface Tentative {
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

export function enqueue(node: InstanceNode, edit: Edit, change: Change): void {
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
