import type { Key } from '../issues/issue';
import { hide, type Members, put } from '../shared/objects';
import { isSame } from '../state/storage';
import { delivery, emit } from './events';
import { type Entry, Node, type Observe } from './node';

/** Watches a plain object through a proxy. */
export class RecordNode extends Node {
  readonly exposed: Members;
  readonly record: Members;

  constructor(record: Members, observe: Observe) {
    super(observe);
    this.record = record;
    const read = (key: Key): Entry[] => (Object.hasOwn(record, key) ? [[key, record[key]]] : []);
    const edit = (key: string | symbol, apply: () => boolean, deletes?: boolean): boolean =>
      typeof key === 'symbol' ? apply() : editEntry(this, key, read, apply, deletes);
    this.exposed = new Proxy(record, {
      set: (_, key, value) =>
        edit(key, () => {
          if (Object.hasOwn(record, key)) return Reflect.set(record, key, value);
          put(record, key, value);
          return true;
        }),
      deleteProperty: (_, key) => edit(key, () => Reflect.deleteProperty(record, key), true),
    });
  }

  entries(): Iterable<Entry> {
    return Object.entries(this.record);
  }

  replace(key: Key, exposed: object): void {
    Reflect.set(this.record, key, exposed);
  }
}

/** Watches a Map through methods of its own. Unlike a proxy, that leaves it a real Map. */
export class MapNode extends Node {
  readonly exposed: Map<Key, unknown>;

  constructor(map: Map<Key, unknown>, observe: Observe) {
    super(observe);
    this.exposed = map;
    const read = (key: Key): Entry[] => (map.has(key) ? [[key, map.get(key)]] : []);
    hide(map, 'set', (key: Key, value: unknown) =>
      editEntry(this, key, read, () => inherited(map).set.call(map, key, value)),
    );
    hide(map, 'delete', (key: Key) =>
      editEntry(this, key, read, () => inherited(map).delete.call(map, key), true),
    );
    hide(map, 'clear', () => clear(this, new Map(map)));
  }

  entries(): Iterable<Entry> {
    return this.exposed;
  }

  replace(key: Key, exposed: object): void {
    inherited(this.exposed).set.call(this.exposed, key, exposed);
  }
}

/** Watches a Set in the same way. A member's place is its position, as in the wire form. */
export class SetNode extends Node {
  readonly exposed: Set<unknown>;

  constructor(set: Set<unknown>, observe: Observe) {
    super(observe);
    this.exposed = set;
    hide(set, 'add', (value: unknown) => {
      if (set.has(value)) return set;
      inherited(set).add.call(set, value);
      this.exchange([], [[set.size - 1, value]]);
      emit(this, 'add', undefined, undefined, value);
      return set;
    });
    hide(set, 'delete', (value: unknown) => {
      if (!set.has(value)) return false;
      delivery.recorder?.touching(this, value, true, true);
      inherited(set).delete.call(set, value);
      this.isStale = true;
      this.exchange([[0, value]], []);
      emit(this, 'remove', undefined, value);
      return true;
    });
    hide(set, 'clear', () => clear(this, new Set(set)));
  }

  entries(): Iterable<Entry> {
    return [...this.exposed].entries();
  }

  /** A member is its own key: with a proxy in its place, `has` would no longer find it. */
  replace(): void {}
}

function inherited<T extends object>(collection: T): T {
  return Object.getPrototypeOf(collection) as T;
}

/** Runs an edit to one entry, and reports what it did. `read` gives the entry, if there is one. */
function editEntry<T>(
  node: Node,
  key: Key,
  read: (key: Key) => Entry[],
  apply: () => T,
  deletes?: boolean,
): T {
  const before = read(key);
  delivery.recorder?.touching(node, key, before.length > 0, deletes);
  const result = apply();
  node.exchange(before, read(key));
  const [[old], [now]] = [before, read(key)];
  if (old && now ? !isSame(old[1], now[1]) : old !== now)
    emit(node, now ? 'set' : 'delete', key, old?.[1], now?.[1]);
  return result;
}

function clear(node: MapNode | SetNode, old: { size: number }): void {
  inherited(node.exposed).clear.call(node.exposed);
  node.rescan();
  if (old.size) emit(node, 'clear', undefined, old);
}
