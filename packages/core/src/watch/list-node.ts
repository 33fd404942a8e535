import type { Key } from '../issues/issue';
import { toRaw } from '../shared/objects';
import { isSame } from '../state/storage';
import { emit } from './events';
import { type Entry, Node, nodeOf, type Observe } from './node';

type Method = (this: unknown[], ...args: unknown[]) => unknown;

/** The start and the length of the stretch that a call may replace. */
type Reach = (length: number, args: unknown[]) => [start: number, count: number];

const everything: Reach = (length) => [0, length];

const REACH: Record<string, Reach> = {
  push: (length) => [length, 0],
  pop: (length) => (length ? [length - 1, 1] : [0, 0]),
  shift: (length) => [0, length ? 1 : 0],
  unshift: () => [0, 0],
  splice(length, args) {
    const [from = 0, count = args.length ? length : 0] = args
      .slice(0, 2)
      .map((arg) => Math.trunc(Number(arg)) || 0);
    const start = clamp(from < 0 ? length + from : from, length);
    return [start, clamp(count, length - start)];
  },
  sort: everything,
  reverse: everything,
  fill: everything,
  copyWithin: everything,
};

function clamp(value: number, most: number): number {
  return Math.max(0, Math.min(value, most));
}

function native(name: string): Method {
  return Reflect.get(Array.prototype, name) as Method;
}

function editing(name: string): Method {
  return function (...args) {
    const node = nodeOf(this) as ListNode | undefined;
    if (!node) return native(name).apply(this, args);
    // Called on Vue's proxy, the method has to run through that proxy for Vue to see it.
    const target = this === node.exposed ? node.items : this;
    const result = node.edit(...REACH[name]!(node.items.length, args), () =>
      native(name).apply(target, args),
    );
    return result === target ? this : result;
  };
}

/** A list holds a record or a list as its proxy, and the caller may still have the original. */
function searching(name: string): Method {
  return function (item, ...rest) {
    const exposed = nodeOf(item)?.exposed;
    return native(name).call(
      this,
      exposed && native('includes').call(this, exposed) ? exposed : item,
      ...rest,
    );
  };
}

const METHODS = /* @__PURE__ */ (() =>
  new Map<PropertyKey, Method>([
    ...Object.keys(REACH).map((name) => [name, editing(name)] as const),
    ...['includes', 'indexOf', 'lastIndexOf'].map((name) => [name, searching(name)] as const),
  ]))();

/** Watches a list through a proxy. Each call of a method is one event, however many items it moves. */
export class ListNode extends Node {
  readonly exposed: unknown[];
  readonly items: unknown[];
  /** The place of the first item. An edit at the front moves this, and not the places of all the others. */
  private first = 0;
  /** A method is running: its single writes are not events of their own. */
  private isBusy = false;
  /** The items as watchers know them, while a class that holds the list in private may edit it past the proxy. */
  known: unknown[] | undefined = undefined;

  constructor(items: unknown[], observe: Observe) {
    super(observe);
    this.items = items;
    this.exposed = new Proxy(items, {
      get(_, key) {
        const value: unknown = Reflect.get(items, key);
        return typeof value === 'function' ? (METHODS.get(key) ?? value) : value;
      },
      set: (_, key, value) => this.write(key, value, () => Reflect.set(items, key, value)),
      deleteProperty: (_, key) => this.write(key, undefined, () => Reflect.deleteProperty(items, key)),
    });
  }

  entries(): Iterable<Entry> {
    return this.placed(this.items, 0);
  }

  replace(place: Key, exposed: object): void {
    Reflect.set(this.items, this.keyOf(place), exposed);
  }

  override keyOf(place: Key): number {
    return (place as number) - this.first;
  }

  /** Runs an edit that replaces at most `count` items from `start`, and reports what it did as one event. */
  edit<T>(start: number, count: number, apply: () => T, isAssignment = false): T {
    if (this.isBusy || !this.isActive) return apply();
    this.catchUp();
    const { items } = this;
    const { length } = items;
    const removed = [...items.slice(start, start + count)];
    this.isBusy = true;
    try {
      return apply();
    } finally {
      this.isBusy = false;
      const growth = items.length - length;
      const stretch = (): unknown[] => [...items.slice(start, start + count + growth)];
      const gone = this.placed(removed, start);
      if (start === 0) this.first -= growth;
      else if (growth && start + count < length) this.isStale = true;
      this.exchange(gone.reverse(), this.placed(stretch(), start));
      // Read again, now that the items have their proxies.
      const inserted = stretch();
      this.known &&= [...items];
      if (growth || inserted.some((item, index) => !isSame(item, removed[index]))) {
        if (isAssignment) emit(this, 'set', start, removed[0], inserted[0]);
        else emit(this, 'splice', start, removed, inserted);
      }
    }
  }

  /** Reports how the items differ from those that are known. */
  catchUp(): void {
    const { items, known } = this;
    if (!known) return;
    let start = 0;
    while (start < known.length && start < items.length && isSame(items[start], known[start])) start++;
    if (start === known.length && start === items.length) return;
    this.rescan();
    this.known = [...items];
    emit(this, 'splice', start, known.slice(start), items.slice(start));
  }

  private write(key: string | symbol, value: unknown, apply: () => boolean): boolean {
    const { length } = this.items;
    if (key === 'length') {
      const start = clamp(Number(value) || 0, length);
      return this.edit(start, length - start, apply);
    }
    if (typeof key === 'symbol' || !/^\d+$/.test(key)) return apply();
    return +key < length ? this.edit(+key, 1, apply, true) : this.edit(length, 0, apply);
  }

  private placed(items: readonly unknown[], start: number): Entry[] {
    return Array.from(items, (item, index) => [this.first + start + index, item]);
  }
}

/** The items of a list, past the proxies of Vue and of watchers, through which reading is slow. */
export function rawItems(list: readonly unknown[]): readonly unknown[] {
  return (nodeOf(list) as ListNode | undefined)?.items ?? toRaw(list);
}

/** A call takes only so many arguments. */
const MOST_ARGUMENTS = 10_000;

/** Replaces `count` items, as one edit if the list is watched. */
export function replaceItems(list: unknown[], start: number, count: number, items: readonly unknown[]): void {
  const splice = (): void => {
    list.splice(start, count, ...items.slice(0, MOST_ARGUMENTS));
    for (let done = MOST_ARGUMENTS; done < items.length; done += MOST_ARGUMENTS)
      list.splice(start + done, 0, ...items.slice(done, done + MOST_ARGUMENTS));
  };
  const node = nodeOf(list) as ListNode | undefined;
  if (node) node.edit(start, count, splice);
  else splice();
}
