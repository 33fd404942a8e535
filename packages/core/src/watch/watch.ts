import { objectsIn, storedField } from '../compare/contents';
import { areEqual } from '../compare/equal';
import { noteProxy } from '../instance/accessors';
import { assertOptions, misuse } from '../issues/errors';
import type { Key } from '../issues/issue';
import { splitPath } from '../schema/field';
import type { Change } from '../schema/options';
import { schemaOfInstance } from '../schema/schema';
import type { Members } from '../shared/objects';
import { peekState } from '../state/state';
import { peekValue } from '../state/storage';
import { isModelInstance } from '../types/model';
import type { PathCheck } from '../typing/paths';
import { combine, delivery, emit, flush, type InstanceNode, type Watcher } from './events';
import { ListNode } from './list-node';
import { modelNode } from './model-node';
import { activate, nodeOf, release } from './node';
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

/** Makes one event of all that a function changes. Without one, announces a change that watchers could not see. */
export function update<T extends object>(instance: T, edit?: (instance: T) => void): void {
  schemaOfInstance(instance);
  if (edit === undefined) announce(instance);
  else if (typeof edit === 'function')
    batch(instance, () => editPrivately([instance], () => edit(instance)), true);
  else misuse('update takes a function, or nothing');
}

/** Runs an edit, and then reports what it did to the state behind the getters of some instances. */
export function editPrivately(instances: readonly object[], edit: () => void): void {
  const lists = instances.flatMap((instance) =>
    schemaOfInstance(instance).stored.flatMap(({ name, hasOwnAccessors }) => {
      const node = hasOwnAccessors && nodeOf(peekState(instance)?.values[name]);
      // An outer `update` may be looking after the list already.
      return node instanceof ListNode && !node.known ? node : [];
    }),
  );
  for (const list of lists) list.known = [...list.items];
  try {
    edit();
  } finally {
    for (const list of lists) {
      list.catchUp();
      list.known = undefined;
    }
    for (const instance of instances) compareGetters(instance);
  }
}

/** Anything may have changed unseen, so the links are all made again. */
function announce(instance: object): void {
  const node = nodeOf(instance);
  if (!node?.isActive) return;
  for (const each of objectsIn(node.exposed)) {
    if (isModelInstance(each) && nodeOf(each)) compareGetters(modelNode(each).exposed, false);
    nodeOf(each)?.rescan();
  }
  emit(node, 'update', undefined, undefined, undefined, []);
}

/** A method may change what is behind a getter without going through the setter. Only a comparison finds that. */
export function compareGetters(instance: object, emits = true): void {
  const state = peekState(instance);
  if (!state?.node) return;
  for (const field of schemaOfInstance(instance).stored) {
    if (!field.hasOwnAccessors) continue;
    const [old, value] = [state.values[field.name], peekValue(instance, field)];
    if (areEqual(old, value, field, true)) continue;
    state.values[field.name] = value;
    state.node.assigned(field.name, old, emits);
  }
}

/** Runs an edit as one event. No watcher runs until it is over, so none sees it half done. */
export function batch(instance: object, edit: () => void, alwaysEmits = false): void {
  const node = nodeOf(instance) as InstanceNode | undefined;
  // An outer batch on the same instance takes in this one's changes.
  const batched: InstanceNode['batch'] = node && !node.batch ? (node.batch = []) : undefined;
  const errors: unknown[] = [];
  const attempt = (step: () => void): void => {
    try {
      step();
    } catch (error) {
      errors.push(error);
    }
  };
  delivery.holds++;
  attempt(edit);
  if (node && batched) {
    node.batch = undefined;
    const changes = batched.flatMap(([{ isVoid }, change]) => (isVoid ? [] : change));
    if (changes.length || (alwaysEmits && !errors.length)) {
      attempt(() => emit(node, 'update', undefined, undefined, undefined, changes));
    }
  }
  delivery.holds--;
  attempt(flush);
  if (errors.length) throw combine(errors);
}
