import { isMap, isPlain, keyText, put, type Members } from '../shared/objects';
import { isBlank, isType, mismatch, type Reader, type Type, type Writer } from './type';

// The two shapes of container that every spelling of a type may need, and the loops that others share.

/** The items of a list, or undefined. Text sources lift one value into a list and order `a[0]=…&a[1]=…`. */
export function itemsOf(value: unknown, reader: Reader): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value;
  if (!reader.isText || value == null) return undefined;
  const isIndexed = isPlain(value) && Object.keys(value).every((key) => /^(0|[1-9]\d{0,8})$/.test(key));
  return isIndexed ? Object.values(value) : [value];
}

/** Reads items of one type, or of a type for each place. Only a place can be missing: a list skips blank inputs. */
export function readItems(
  types: Type | readonly Type[],
  items: readonly unknown[],
  reader: Reader,
  depth: number,
): readonly unknown[] {
  if (!reader.enter(depth)) return items;
  const isTuple = !isType(types);
  const result = new Array<unknown>(items.length);
  let length = 0;
  for (let index = 0; index < items.length; index++) {
    const mark = reader.count;
    const item = items[index];
    const isLeftEmpty = reader.isText && isBlank(item);
    if (isLeftEmpty && !isTuple) continue;
    const type = isTuple ? types[index]! : types;
    result[length++] = type.read(isLeftEmpty ? undefined : item, reader, depth + 1);
    if (reader.count === mark) continue;
    reader.locate(mark, index);
    if (reader.halted) break;
  }
  if (length < result.length) result.length = length;
  return result;
}

export function readEntries(
  type: Type,
  holder: Members | Map<unknown, unknown>,
  reader: Reader,
  depth: number,
  keep: (key: string, value: unknown) => void,
): void {
  if (!reader.enter(depth)) return;
  for (const [key, value] of isMap(holder) ? holder : Object.entries(holder)) {
    if (value === undefined || (reader.isText && isBlank(value))) continue;
    const mark = reader.count;
    keep(keyText(key), type.read(value, reader, depth + 1));
    if (reader.count === mark) continue;
    reader.locate(mark, keyText(key));
    if (reader.halted) break;
  }
}

export function readRecord(type: Type, record: Members, reader: Reader, depth: number): Members {
  const result: Members = {};
  readEntries(type, record, reader, depth, (key, value) => put(result, key, value));
  return result;
}

export function writeItems(type: Type, items: Iterable<unknown>, writer: Writer, depth: number): unknown[] {
  const result: unknown[] = [];
  for (const item of items) result.push(writer.part(type, item, result.length, depth));
  return result;
}

export function listType(item: Type): Type {
  const parts: [Type] = [item];
  const type: Type = {
    '~kind': 'list',
    expected: 'a list',
    parts,
    is: Array.isArray,
    read(value, reader, depth) {
      const items = itemsOf(value, reader);
      return items ? readItems(parts[0], items, reader, depth) : mismatch(type, value, reader);
    },
    write: (items: unknown[], writer, depth) => writeItems(parts[0], items, writer, depth),
    describe: (describer) => ({ type: 'array', items: describer.type(parts[0]) }),
  };
  return type;
}

export function recordType(item: Type): Type {
  const parts: [Type] = [item];
  const type: Type = {
    '~kind': 'record',
    expected: 'an object',
    parts,
    is: isPlain,
    read: (value, reader, depth) =>
      isPlain(value) ? readRecord(parts[0], value, reader, depth) : mismatch(type, value, reader),
    write: (record: Members, writer, depth) => writer.entries(parts[0], Object.entries(record), depth),
    describe: (describer) => ({ type: 'object', additionalProperties: describer.type(parts[0]) }),
  };
  return type;
}
