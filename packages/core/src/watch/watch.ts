import { noteProxy } from '../accessors/accessors';
import { storedField } from '../compare/contents';
import { assertOptions } from '../issues/call-options';
import { misuse } from '../issues/errors';
import type { Key } from '../issues/issue';
import type { Change } from '../schema/change';
import { schemaOfInstance } from '../schema/schema';
import { splitPath } from '../schema/wire-names';
import type { Members } from '../shared/objects';
import type { PathCheck } from '../typing/paths';
import { delivery } from './delivery';
import type { Watcher } from './instance-node';
import { activate, release } from './node';
import { modelNode } from './observe';
import { retrackAll } from './vue';

export interface WatchOptions {
  /** Cancels the watcher when it aborts. */
  signal?: AbortSignal | undefined;
}

type Listener<T> = (change: Change<T>) => void;

export type Path = string | readonly Key[];

export type WatchArguments<T, P = Path> =
  | [listener: Listener<T>, options?: WatchOptions]
  | [path: P & NoInfer<PathCheck<T, P>>, listener: Listener<T>, options?: WatchOptions];

/** Calls a function after each change to an instance, or to one path in it. Gives a function that cancels. */
export function watch<T extends object, const P extends Path = Path>(
  instance: T,
  ...args: WatchArguments<T, P>
): () => void;
export function watch<T extends object>(instance: T, ...args: WatchArguments<T>): () => void {
  // With the shorter form padded, the arguments have one shape.
  const [where, listener, options = {}] = (typeof args[0] === 'function' ? [[], ...args] : args) as [
    string | readonly Key[],
    Listener<object>,
    WatchOptions?,
  ];
  schemaOfInstance(instance);
  if (typeof listener !== 'function') misuse('watch needs a function');
  assertOptions(options, /^signal$/);
  const { signal } = options;
  if (signal && !signal.addEventListener) misuse('signal must be an AbortSignal, such as controller.signal');
  const path = typeof where === 'string' ? splitPath(where) : where.map(String);
  if (path.length) storedField(instance, path[0]!);
  if (signal?.aborted) return () => {};

  const node = modelNode(instance);
  noteProxy(node.state, instance as Members);
  const watcher: Watcher = {
    hear: path.length ? (change) => concerns(change, path) && listener(change) : listener,
    since: delivery.edits,
  };
  node.addWatcher(watcher);
  if (!node.isActive) {
    activate(node);
    retrackAll(node.state);
  }
  const cancel = (): void => {
    signal?.removeEventListener('abort', cancel);
    node.watchers.delete(watcher);
    release(new Set([node]));
  };
  signal?.addEventListener('abort', cancel);
  return cancel;
}

/** Whether a change is at, inside or above a watched path. `prefix` leads to the source of a batched change. */
function concerns({ kind, path, origin }: Change, watched: readonly string[], prefix: Key[] = []): boolean {
  const full = [...prefix, ...path];
  if (origin.changes?.length) return origin.changes.some((change) => concerns(change, watched, full));
  return full.every((key, index) => {
    if (index >= watched.length || String(key) === watched[index]) return true;
    if (kind !== 'splice' || index < full.length - 1) return false;
    // A splice reaches the items that it replaced. Unless it keeps the length, it also reaches all later ones.
    const [removed, inserted] = [origin.oldValue, origin.newValue] as [unknown[], unknown[]];
    const offset = watched[index] === 'length' ? Infinity : +watched[index]! - +key;
    return offset > 0 && (offset < removed.length || removed.length !== inserted.length);
  });
}
