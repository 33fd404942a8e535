import { DefinitionError } from '../issues/errors';
import { formatPath, type Key } from '../issues/issue';
import type { Change } from '../schema/change';
import { singleton } from '../shared/singleton';
import type { ModelNode } from './model-node';
import type { Watcher } from './node';

interface Parcel {
  readonly node: ModelNode;
  readonly watchers: readonly Watcher[];
  readonly change: Change;
  next: Parcel | undefined;
  /** How many watchers, each reacting to the last, led to this change. */
  readonly round: number;
}

/** Events wait in one queue, so that every watcher hears changes in the order in which they were made. */
export const delivery = /* @__PURE__ */ singleton('delivery', {
  first: undefined as Parcel | undefined,
  last: undefined as Parcel | undefined,
  /** The round of the event being delivered. Zero between deliveries. */
  round: 0,
  /** Open calls of `update`. Nothing is delivered until they end. */
  holds: 0,
  edits: 0,
});

const MOST_ROUNDS = 100;
/** A loop that branches would run out of memory long before it ran out of rounds. */
const MOST_LATE_EVENTS = 100_000;
const LATE_ROUND = 10;

export function enqueue(node: ModelNode, change: Change): void {
  const parcel: Parcel = {
    node,
    watchers: node.watchers,
    change,
    next: undefined,
    round: delivery.round + 1,
  };
  if (delivery.last) delivery.last.next = parcel;
  else delivery.first = parcel;
  delivery.last = parcel;
}

/** Delivers the queue. A watcher that throws does not stop the others: its error is thrown at the end. */
export function flush(): void {
  if (delivery.round || delivery.holds) return;
  let errors: unknown[] | undefined;
  let lateEvents = 0;
  for (let parcel = delivery.first; parcel; parcel = parcel.next) {
    const { node, watchers, change, round } = parcel;
    if (round > MOST_ROUNDS || (round > LATE_ROUND && ++lateEvents > MOST_LATE_EVENTS)) {
      const message = `Watchers keep changing "${formatPath(change.path)}" in a loop; make one of them stop assigning`;
      (errors ??= []).push(new DefinitionError(message));
      break;
    }
    delivery.round = round;
    for (const extension of node.extensions)
      errors = call(extension.beforeWatchers, extension, change, errors);
    for (const { hear, path } of watchers) {
      if (!path || concerns(change, path)) errors = call(hear, undefined, change, errors);
    }
    for (const extension of node.extensions)
      errors = call(extension.afterWatchers, extension, change, errors);
  }
  delivery.first = delivery.last = undefined;
  delivery.round = 0;
  if (errors) throw errors.length > 1 ? new AggregateError(errors, 'Several watchers failed') : errors[0];
}

function call(
  hear: ((change: Change) => void) | undefined,
  self: unknown,
  change: Change,
  errors: unknown[] | undefined,
): unknown[] | undefined {
  try {
    hear?.call(self, change);
  } catch (error) {
    (errors ??= []).push(error);
  }
  return errors;
}

/** Whether a change is at, inside or above a watched path. `prefix` leads to the source of a batched change. */
function concerns(
  { kind, path, origin }: Change,
  watched: readonly string[],
  prefix: readonly Key[] = [],
): boolean {
  const full = [...prefix, ...path];
  if (origin.changes?.length) return origin.changes.some((change) => concerns(change, watched, full));
  return full.every((key, index) => {
    if (index >= watched.length || String(key) === watched[index]) return true;
    if (kind !== 'splice' || index < full.length - 1) return false;
    // A splice reaches the items that it replaced, and moves all later ones unless it keeps the length.
    const { length } = origin.oldValue as unknown[];
    const offset = +watched[index]! - +key;
    return offset > 0 && (offset < length || length !== (origin.newValue as unknown[]).length);
  });
}
