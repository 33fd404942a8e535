import { areEqual } from '../compare/equal';
import { wrongType, type Problem } from '../issues/issue';
import type { Report } from '../issues/report';
import { isObject, isRecordLike, member, put, type Members } from '../shared/objects';
import { keyOfStep } from '../shared/pointers';
import { Stretch, type LongLists } from './wire';

/** The keys of a JSON Pointer (RFC 6901). */
type Pointer = readonly string[];

function parsePointer(text: unknown): Pointer | undefined {
  if (typeof text !== 'string' || /^[^/]|~(?![01])/.test(text)) return undefined;
  const keys = text.split('/').slice(1);
  return text.includes('~') ? keys.map(keyOfStep) : keys;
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
      // The key is the holder's own, so even `__proto__` is safe to assign.
      holder = holder[key] = this.editable(child);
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
  for (const each of found)
    for (const part of Object.values(each))
      if (isObject(part) && !(part instanceof Stretch)) found.push(part);
  return found;
}

const OPS = ['add', 'remove', 'replace', 'move', 'copy', 'test'];

/** Each `copy` can double a document, so all of them together may copy its size and this many characters more. */
const MOST_COPIED = 1_000_000;

function invalid(key: string, message: string): Problem {
  return { code: 'invalidOperation', message, path: [key] };
}

/** A hidden field is not in the document, so it gets the same answer as a key that never was. */
function missing(key: string): Problem {
  return { code: 'unknownPath', message: 'does not lead to a value', path: [key] };
}

/** Runs a JSON Patch (RFC 6902) on a document, up to the first operation that fails, which it reports. */
export function runOperations(document: Document, operations: unknown, report: Report): void {
  if (!Array.isArray(operations)) return report.add(wrongType('a list of operations'));
  const original = document.root;
  let copied = 0;
  let whole: number | undefined;
  const mayCopy = (size: number): boolean =>
    (copied += size) <= MOST_COPIED ||
    copied <= MOST_COPIED + (whole ??= (document.get([]), JSON.stringify(original).length));
  for (const [index, operation] of operations.entries()) {
    const problem = run(document, operation, mayCopy);
    if (problem) return report.add({ ...problem, path: [index, ...(problem.path ?? [])] });
  }
}

function run(
  document: Document,
  operation: unknown,
  mayCopy: (size: number) => boolean,
): Problem | undefined {
  if (!isRecordLike(operation)) return wrongType('an object');
  const op = member(operation, 'op') as string;
  if (!OPS.includes(op)) return invalid('op', `must be one of ${OPS.join(', ')}`);
  const path = parsePointer(member(operation, 'path'));
  if (!path) return invalid('path', 'must be a JSON Pointer, such as /lines/0');
  if (op !== 'add' && op !== 'move' && op !== 'copy' && document.get(path) === undefined)
    return missing('path');
  if (op === 'remove')
    return path.length ? void document.remove(path) : invalid('path', 'must not be the whole document');

  let value: unknown;
  if (op === 'move' || op === 'copy') {
    const from = parsePointer(member(operation, 'from'));
    if (!from) return invalid('from', 'must be a JSON Pointer, such as /lines/0');
    value = document.get(from);
    if (value === undefined) return missing('from');
    if (op === 'copy') {
      const text = textOf(value);
      if (!text || !mayCopy(text.length)) return invalid('from', 'makes the patch copy too much');
      value = JSON.parse(text);
    } else if (startsWith(path, from)) {
      return path.length > from.length
        ? invalid('path', 'must not be inside the value that moves')
        : undefined;
    } else {
      document.remove(from);
    }
  } else {
    // Through text, so that the caller's objects are never kept, and an instance cannot bring its closed fields.
    const text = textOf(member(operation, 'value'));
    if (!text) return invalid('value', 'must be a JSON value');
    value = JSON.parse(text);
  }
  if (op !== 'test') return document.set(path, value, op === 'replace') ? undefined : missing('path');
  if (areEqual(document.get(path), value)) return undefined;
  return { code: 'testFailed', message: 'is not the value at the path', path: ['value'] };
}

function startsWith(path: Pointer, start: Pointer): boolean {
  return start.every((key, index) => key === path[index]);
}

function textOf(value: unknown): string | undefined {
  try {
    return JSON.stringify(value);
  } catch {
    // It has a cycle or a BigInt, or is deeper than the stack.
    return undefined;
  }
}
