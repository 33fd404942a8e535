import type { Key } from '../issues/issue';
import { emit } from './emit';
import { Node, type Observe } from './node';
import { isSame } from './same';

type Method = (this: unknown[], ...args: unknown[]) => unknown;

/** The start and the length of the stretch that a call may replace. */
type Reach = (length: number, args: unknown[]) => [number, number];

const everything: Reach = (length) => [0, length];

const REACH: Record<string, Reach> = {
  push: (length) => [length, 0],
  pop: (length) => (length ? [length - 1, 1] : [0, 0]),
  shift: (length) => [0, length ? 1 : 0],
  unshift: () => [0, 0],
  splice(length, args) {
    const [from, count] = args.slice(0, 2).map((arg) => Math.trunc(arg as number) || 0);
    const start = from! < 0 ? Math.max(length + from!, 0) : Math.min(from ?? 0, length);
    return [start, Math.min(Math.max(count ?? (args.length ? length : 0), 0), length - start)];
  },
  sort: everything,
  reverse: everything,
  fill: everything,
  copyWithin: everything,
};

/** Watches a list through a proxy. Each call of a method is one event, however many items it moves. */
export class ListNode extends Node {
  readonly face: unknown[];
  private readonly items: unknown[];
  /** A method is running: its single writes are not events of their own. */
  private isBusy = false;

  constructor(items: unknown[], observe: Observe) {
    super(observe);
    this.items = items;
    this.face = new Proxy(items, {
      get: (_, key) =>
        typeof key === 'string' && Object.hasOwn(REACH, key) ? this.method(key) : items[key as never],
      set: (_, key, value) => this.write(key, value, () => Reflect.set(items, key, value)),
      deleteProperty: (_, key) => this.write(key, undefined, () => Reflect.deleteProperty(items, key)),
    });
  }

  entries(): Iterable<[Key, unknown]> {
    return this.items.entries();
  }

  replace(index: Key, face: unknown): void {
    Reflect.set(this.items, index, face);
  }

  private method(name: string): Method {
    const native = Array.prototype[name as never] as Method;
    const call = (self: unknown[], args: unknown[]): unknown => {
      // Called on Vue's proxy, the method has to run through that proxy for Vue to see it.
      const target = self === this.face ? this.items : self;
      const result = this.edit(...REACH[name]!(this.items.length, args), () => native.apply(target, args));
      return result === this.items ? self : result;
    };
    return function (...args) {
      return call(this, args);
    };
  }

  private write(key: string | symbol, value: unknown, apply: () => boolean): boolean {
    const { items } = this;
    const { length } = items;
    const index = typeof key === 'string' && /^\d+$/.test(key) ? +key : undefined;
    if (this.isBusy || !this.isActive || (index === undefined && key !== 'length')) return apply();
    if (index === undefined || index >= length) {
      const start = index === undefined ? Math.min(length, Number(value)) : length;
      return this.edit(start, length - start, apply);
    }
    const old = items[index];
    if (!apply()) return false;
    this.swap(index, [old], 1);
    if (!isSame(old, items[index])) emit(this, 'set', index, old, items[index]);
    return true;
  }

  /** Runs an edit that replaces at most `count` items from `start`, and reports it as one splice. */
  private edit<T>(start: number, count: number, apply: () => T): T {
    if (!this.isActive) return apply();
    const { items } = this;
    const { length } = items;
    const removed = items.slice(start, start + count);
    this.isBusy = true;
    try {
      return apply();
    } finally {
      this.isBusy = false;
      const inserted = this.swap(start, removed, count + items.length - length);
      if (items.length !== length && start + count < length) this.isStale = true;
      if (inserted.length !== count || inserted.some((item, index) => !isSame(item, removed[index]))) {
        emit(this, 'splice', start, removed, inserted);
      }
    }
  }

  /** Takes on the `count` items from `start` and lets go of those that they replaced. */
  private swap(start: number, removed: unknown[], count: number): unknown[] {
    const { items } = this;
    // New first: an item that only moved never loses its last link.
    for (let index = start; index < start + count; index++) {
      const face = this.attach(index, items[index]);
      if (!Object.is(face, items[index])) items[index] = face;
    }
    removed.forEach((item, index) => this.detach(start + index, item));
    return items.slice(start, start + count);
  }
}
