import type { Key } from '../issues/issue';
import { hide, member, put, type Members } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { emit } from './emit';
import { Node, type Observe } from './node';
import { isSame } from './same';

/** Watches a plain object through a proxy. */
export class RecordNode extends Node {
  readonly face: Members;
  private readonly record: Members;

  constructor(record: Members, observe: Observe) {
    super(observe);
    this.record = record;
    this.face = new Proxy(record, {
      set: (_, key, value) => {
        if (typeof key === 'symbol' || Object.isFrozen(record)) return Reflect.set(record, key, value);
        setEntry(this, key, Object.hasOwn(record, key), member(record, key), value);
        return true;
      },
      deleteProperty: (_, key) => {
        const had = typeof key === 'string' && Object.hasOwn(record, key);
        const old = record[key];
        const isDeleted = Reflect.deleteProperty(record, key);
        if (had && isDeleted) deleteEntry(this, key, old);
        return isDeleted;
      },
    });
  }

  entries(): Iterable<[Key, unknown]> {
    return Object.entries(this.record);
  }

  replace(key: Key, face: unknown): void {
    if (!Object.isFrozen(this.record)) put(this.record, key, face);
  }
}

/** Watches a Map through methods of its own. Unlike a proxy, that leaves it a real Map. */
export class MapNode extends Node {
  readonly face: Map<Key, unknown>;

  constructor(map: Map<Key, unknown>, observe: Observe) {
    super(observe);
    this.face = map;
    hide(map, 'set', (key: Key, value: unknown) => {
      setEntry(this, key, map.has(key), map.get(key), value);
      return map;
    });
    hide(map, 'delete', (key: Key) => {
      const old = map.get(key);
      const had = inherited(map).delete.call(map, key);
      if (had) deleteEntry(this, key, old);
      return had;
    });
    hide(map, 'clear', () => clear(this, map, new Map(map)));
  }

  entries(): Iterable<[Key, unknown]> {
    return this.face;
  }

  replace(key: Key, face: unknown): void {
    inherited(this.face).set.call(this.face, key, face);
  }
}

/** Watches a Set in the same way. A member's key is its position, as in the wire form. */
export class SetNode extends Node {
  readonly face: Set<unknown>;

  constructor(set: Set<unknown>, observe: Observe) {
    super(observe);
    this.face = set;
    hide(set, 'add', (value: unknown) => {
      if (set.has(value)) return set;
      this.attach(set.size, value);
      inherited(set).add.call(set, value);
      emit(this, 'add', undefined, undefined, value);
      return set;
    });
    hide(set, 'delete', (value: unknown) => {
      if (!inherited(set).delete.call(set, value)) return false;
      this.detach(-1, value);
      this.isStale = true;
      emit(this, 'remove', undefined, value);
      return true;
    });
    hide(set, 'clear', () => clear(this, set, new Set(set)));
  }

  entries(): Iterable<[Key, unknown]> {
    return [...this.face].entries();
  }

  /** A member is its own key: with a proxy in its place, `has` would no longer find it. */
  replace(): void {}
}

function inherited<T extends object>(collection: T): T {
  return Object.getPrototypeOf(collection) as T;
}

function setEntry(node: Node, key: Key, had: boolean, old: unknown, value: unknown): void {
  const face = node.attach(key, toRaw(value));
  node.replace(key, face);
  node.detach(key, old);
  if (!had || !isSame(old, face)) emit(node, 'set', key, old, face);
}

function deleteEntry(node: Node, key: Key, old: unknown): void {
  node.detach(key, old);
  emit(node, 'delete', key, old);
}

function clear<T extends Map<Key, unknown> | Set<unknown>>(node: Node, collection: T, old: T): void {
  for (const [key, value] of node.entries()) node.detach(key, value);
  inherited(collection).clear.call(collection);
  if (old.size) emit(node, 'clear', undefined, old);
}
