import { misuse } from '../issues/errors';
import type { Key } from '../issues/issue';
import type { Change } from '../schema/change';
import { schemaOfInstance } from '../schema/schema';
import { peekState } from '../schema/state';
import { splitPath } from '../schema/wire-names';
import { isWritableProxy } from '../shared/proxies';
import type { Members } from '../shared/objects';
import { delivery, flush } from './delivery';
import { emit } from './emit';
import type { ModelNode } from './model-node';
import type { Watcher } from './node';
import { modelNode } from './observe';

export interface WatchOptions {
  /** Cancels the watcher when it aborts. */
  signal?: AbortSignal | undefined;
}

type Listener<T> = (change: Change<T>) => void;

export type WatchArguments<T> =
  | [listener: Listener<T>, options?: WatchOptions]
  | [path: string | readonly Key[], listener: Listener<T>, options?: WatchOptions];

/** Calls a function after each change to an instance, or to one path in it. Gives a function that cancels. */
export function watch<T extends object>(instance: T, ...args: WatchArguments<T>): () => void {
  const [where, hear, { signal } = {}] = (typeof args[0] === 'function' ? [undefined, ...args] : args) as [
    string | readonly Key[] | undefined,
    Listener<object>,
    WatchOptions?,
  ];
  if (typeof hear !== 'function') misuse('watch needs a function');
  const path = typeof where === 'string' ? splitPath(where) : where?.map(String);
  const schema = schemaOfInstance(instance);
  if (path?.length && !schema.stored.some(({ name }) => name === path[0])) {
    misuse(`${schema.name} has no stored field "${path[0]}" to watch`);
  }
  if (signal?.aborted) return () => {};

  const node = modelNode(instance);
  if (isWritableProxy(instance as Members)) node.state.proxy = instance as Members;
  const watcher: Watcher = { hear, path };
  node.watchers = [...node.watchers, watcher];
  node.activate();
  const cancel = (): void => {
    signal?.removeEventListener('abort', cancel);
    watcher.hear = undefined;
    node.watchers = node.watchers.filter((each) => each !== watcher);
    node.release();
  };
  signal?.addEventListener('abort', cancel);
  return cancel;
}

/** Makes one event of all that a function changes. Without one, announces a change that watchers could not see. */
export function update<T extends object>(instance: T, edit?: (instance: T) => void): void {
  schemaOfInstance(instance);
  batch(instance, () => edit?.(instance), true);
}

/** No watcher runs until the edit is over, so none sees it half done. */
export function batch(instance: object, edit: () => void, announces = false): void {
  const node = peekState(instance)?.node as ModelNode | undefined;
  const opens = node && !node.batch;
  if (opens) node.batch = [];
  delivery.holds++;
  try {
    edit();
  } finally {
    if (opens) {
      const changes = node.batch!;
      node.batch = undefined;
      if (announces || changes.length) emit(node, 'update', undefined, undefined, undefined, changes);
      node.release();
    }
    delivery.holds--;
    flush();
  }
}
