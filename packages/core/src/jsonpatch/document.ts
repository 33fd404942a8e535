import { isObject, member, put, type Members } from '../shared/objects';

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

function childOf(holder: unknown, key: string): unknown {
  return Array.isArray(holder) && !isIndex(key) ? undefined : member(holder, key);
}

/**
 * JSON under edit. An object is copied before its first change, so the original stays whole, and a part that is
 * still the same object is known to be unchanged. JSON has no undefined, so that means that there is nothing.
 */
export class Document {
  root: unknown;
  /** The original of each copy. */
  private readonly sources = new Map<unknown, object>();

  constructor(root: unknown) {
    this.root = root;
  }

  /** The object that a part was before any edit. */
  sourceOf(part: unknown): unknown {
    return this.sources.get(part) ?? part;
  }

  get(pointer: Pointer): unknown {
    return pointer.reduce(childOf, this.root);
  }

  /** Inserts into a list, or with `replaces` overwrites an item. Gives false if there is no such place. */
  set(pointer: Pointer, value: unknown, replaces: boolean): boolean {
    const key = pointer.at(-1);
    if (key === undefined) return ((this.root = value), true);
    const holder = this.holderOf(pointer);
    if (!holder) return false;
    if (!Array.isArray(holder)) return (put(holder, key, value), true);
    if (key !== '-' && !(isIndex(key) && +key <= holder.length)) return false;
    holder.splice(key === '-' ? holder.length : +key, +replaces, value);
    return true;
  }

  /** Removes a value that is there, and is not the root. */
  remove(pointer: Pointer): void {
    const [holder, key] = [this.holderOf(pointer)!, pointer.at(-1)!];
    if (Array.isArray(holder)) holder.splice(+key, 1);
    else Reflect.deleteProperty(holder, key);
  }

  /** The object that the last key belongs to, ready to be changed. */
  private holderOf(pointer: Pointer): Members | undefined {
    if (!isObject(this.root)) return undefined;
    let holder = (this.root = this.editable(this.root));
    for (const key of pointer.slice(0, -1)) {
      const child = childOf(holder, key);
      if (!isObject(child)) return undefined;
      const copy = this.editable(child);
      put(holder, key, copy);
      holder = copy;
    }
    return holder;
  }

  private editable(part: Members): Members {
    if (this.sources.has(part)) return part;
    const copy = (Array.isArray(part) ? [...part] : { ...part }) as Members;
    this.sources.set(copy, part);
    return copy;
  }
}
