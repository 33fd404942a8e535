import { wrongType } from '../issues/issue';
import type { Entry, Report } from '../issues/report';
import { isPlain, keyText, type Members, put } from '../shared/objects';
import { isBlank, mismatch, type Read, type ReadCall, type ReadMode, type Type, type Writer } from './type';

// The two shapes of container that every spelling of a type may need, and the loops that others share.

/** The items of a list, or undefined. Text sources lift one value into a list and order `a[0]=…&a[1]=…`. */
export function itemsOf(value: unknown, mode: ReadMode): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value;
  if (!mode.isText || value == null) return undefined;
  if (!isPlain(value)) return isBlank(value) ? [] : [value];
  // `a[][b]=…` does not say where one item ends and the next begins.
  if ('' in value) return undefined;
  return Object.keys(value).every((key) => /^(0|[1-9]\d{0,8})$/.test(key)) ? Object.values(value) : [value];
}

/** Reports a value that has no items, and gives it back. */
export function notAList(type: Type, value: unknown, mode: ReadMode, call: Report): unknown {
  return mismatch(type, value, mode, call, mode.isText ? 'number its items, as in a[0][b]' : undefined);
}

/** Reads items of one type, or of a type for each place. Only a place can be missing: a list skips blank inputs. */
export function readItems(
  reads: Read | readonly Read[],
  items: readonly unknown[],
  { hasBlanks }: ReadMode,
  call: ReadCall,
  depth: number,
): readonly unknown[] {
  if (!call.enter(depth)) return items;
  const isTuple = typeof reads !== 'function';
  const result = new Array<unknown>(items.length);
  let length = 0;
  for (let index = 0; index < items.length; index++) {
    const mark = call.count;
    const item = items[index];
    const read = isTuple ? reads[index]! : reads;
    const isLeftEmpty = hasBlanks && isEmptyFor(read, item, call);
    if (isLeftEmpty && !isTuple) continue;
    result[length++] = read(isLeftEmpty ? undefined : item, call, depth + 1);
    if (call.count === mark) continue;
    if (hasBlanks && typeof item === 'string' && item.includes(',')) suggestDelimited(call.entries[mark]);
    call.locate(mark, index);
    if (call.halted) break;
  }
  if (length < result.length) result.length = length;
  return result;
}

/** A router gives null for a key with no value. That is a blank, unless the type has a use for it. */
function isEmptyFor(read: Read, item: unknown, call: ReadCall): boolean {
  return item === null ? call.attempt(() => read(item, call, 1), false).failures > 0 : isBlank(item);
}

function suggestDelimited(entry: Entry | undefined): void {
  const { code, params } = entry?.problem ?? {};
  if (code === 'wrongType' && !entry!.path.length)
    Object.assign(entry!, {
      problem: wrongType(params!.expected as string, 'for a,b declare delimited()', params),
    });
}

export function readEntries(
  read: Read,
  holder: Members | Map<unknown, unknown>,
  { hasBlanks }: ReadMode,
  call: ReadCall,
  depth: number,
  keep: (key: string, value: unknown) => void,
): void {
  if (!call.enter(depth)) return;
  for (const [key, value] of isPlain(holder) ? Object.entries(holder) : holder) {
    if (value === undefined || (hasBlanks && isEmptyFor(read, value, call))) continue;
    const mark = call.count;
    keep(keyText(key), read(value, call, depth + 1));
    if (call.count === mark) continue;
    call.locate(mark, keyText(key));
    if (call.halted) break;
  }
}

export function readRecord(
  read: Read,
  record: Members,
  mode: ReadMode,
  call: ReadCall,
  depth: number,
): Members {
  const result: Members = {};
  readEntries(read, record, mode, call, depth, (key, value) => put(result, key, value));
  return result;
}

export function writeItems(type: Type, items: Iterable<unknown>, writer: Writer, depth: number): unknown[] {
  const result: unknown[] = [];
  for (const item of items) result.push(writer.part(type, item, result.length, depth));
  return result;
}

export function recordType<T>(item: Type<T>): Type<Record<string, T>> {
  const parts: [Type] = [item];
  const type: Type<Record<string, T>> = {
    '~kind': 'record',
    expected: 'an object',
    params: { kind: 'object' },
    parts,
    is: isPlain,
    reader(mode) {
      const read = mode.readerOf(parts[0]);
      return (value, call, depth) =>
        isPlain(value) ? readRecord(read, value, mode, call, depth) : mismatch(type, value, mode, call);
    },
    write: (record: Members, writer, depth) => writer.entries(parts[0], Object.entries(record), depth),
    describe: (describer) => ({ type: 'object', additionalProperties: describer.type(parts[0]) }),
  };
  return type;
}

export function listType(item: Type): Type {
  const parts: [Type] = [item];
  const type: Type = {
    '~kind': 'list',
    expected: 'a list',
    params: { kind: 'list' },
    parts,
    is: Array.isArray,
    reader(mode) {
      const read = mode.readerOf(parts[0]);
      return (value, call, depth) => {
        const items = itemsOf(value, mode);
        return items ? readItems(read, items, mode, call, depth) : notAList(type, value, mode, call);
      };
    },
    write: (items: unknown[], writer, depth) => writeItems(parts[0], items, writer, depth),
    describe: (describer) => ({ type: 'array', items: describer.type(parts[0]) }),
  };
  return type;
}
