import { isObject, member, type Members, put } from '../shared/objects';
import type { LongLists } from './long-lists';

/** The keys of a JSON Pointer (RFC 6901). */
export type Pointer = readonly string[];

export function parsePointer(text: unknown): Pointer | undefined {
  if (typeof text !== 'string' || /^[^/]|~(?![01])/.test(text)) return undefined;
  return text
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

function isIndex(key: string): boolean {
  return /^(0|[1-9]\d*)$/.test(key);
}

/**
 * JSON under edit. An object is copied before its first change, so the original stays whole, and a part that is
 * still the same object is known to be unchanged. JSON has no undefined, so that means that there is nothing.
 */
export class Document {
  root: unknown;
  /** The original of each copy. */
  private readonly sources = new Map<unknown, object>();

  private readonly lists: LongLists;

  constructor(lists: LongLists) {
    this.root = lists.wire;
    this.lists = lists;
  }

  /** The object that a part was before any edit. */
  sourceOf(part: unknown): unknown {
    return this.sources.get(part) ?? part;
  }

  /** The value at a pointer, written out in full. */
  get(pointer: Pointer): unknown {
    const value = pointer.reduce((holder, key) => member(holder, this.keyIn(holder, key)), this.root);
    for (const part of objectsOf(value))
      if (Array.isArray(part)) this.lists.writeOut(part, this.sourceOf(part));
    return value;
  }

  /** Inserts into a list, or with `replaces` overwrites an item. Gives false if there is no such place. */
  set(pointer: Pointer, value: unknown, replaces: boolean): boolean {
    const key = pointer.at(-1);
    if (key === undefined) return (this.get(pointer), (this.root = value), true);
    const holder = this.holderOf(pointer);
    if (!holder) return false;
    // What is replaced may have instances that the new value stands for, so it is written out first.
    if (!Array.isArray(holder)) return (this.get(pointer), put(holder, key, value), true);
    const position = key === '-' ? holder.length : +this.keyIn(holder, key);
    if (!(position <= holder.length)) return false;
    holder.splice(position, +replaces, value);
    return true;
  }

  /** Removes a value that is there, and is not the root. */
  remove(pointer: Pointer): void {
    const [holder, key] = [this.holderOf(pointer)!, pointer.at(-1)!];
    if (Array.isArray(holder)) holder.splice(+this.keyIn(holder, key), 1);
    else Reflect.deleteProperty(holder, key);
  }

  /** The object that the last key belongs to, ready to be changed. */
  private holderOf(pointer: Pointer): Members | undefined {
    if (!isObject(this.root)) return undefined;
    let holder = (this.root = this.editable(this.root));
    for (const step of pointer.slice(0, -1)) {
      const key = this.keyIn(holder, step);
      const child = member(holder, key);
      if (!isObject(child)) return undefined;
      const copy = this.editable(child);
      put(holder, key, copy);
      holder = copy;
    }
    return holder;
  }

  /** The key that a step of a pointer has in an object or a list. */
  private keyIn(holder: unknown, step: string): string {
    if (!Array.isArray(holder)) return step;
    return String(isIndex(step) ? this.lists.positionOf(holder, this.sourceOf(holder), +step) : NaN);
  }

  private editable(part: Members): Members {
    if (this.sources.has(part)) return part;
    const copy = (Array.isArray(part) ? [...part] : { ...part }) as Members;
    this.sources.set(copy, part);
    return copy;
  }
}

export function objectsOf(json: unknown): object[] {
  const found: object[] = isObject(json) ? [json] : [];
  for (const each of found) for (const part of Object.values(each)) if (isObject(part)) found.push(part);
  return found;
}
