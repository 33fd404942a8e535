import { areEqual } from '../compare/equal';
import { stringify } from '../dump/serialize';
import type { SerializeOptions } from '../dump/writing';
import { isPlain, type Members } from '../shared/objects';

/** A step of a JSON Patch (RFC 6902). */
export type DiffOperation =
  { op: 'add' | 'replace'; path: string; value: unknown } | { op: 'remove'; path: string };

/** The JSON Patch that turns the wire form of one value into that of another. */
export function diff(from: unknown, to: unknown, options?: SerializeOptions): DiffOperation[] {
  const [a, b] = [from, to].map((value) => JSON.parse(stringify(value, options) ?? 'null') as unknown);
  const operations: DiffOperation[] = [];
  diffValues(a, b, '', operations);
  return operations;
}

function diffValues(a: unknown, b: unknown, path: string, operations: DiffOperation[]): void {
  if (Array.isArray(a) && Array.isArray(b)) diffLists(a, b, path, operations);
  else if (isPlain(a) && isPlain(b)) diffObjects(a, b, path, operations);
  else if (a !== b) operations.push({ op: 'replace', path, value: b });
}

function diffObjects(a: Members, b: Members, parent: string, operations: DiffOperation[]): void {
  for (const key of Object.keys({ ...a, ...b })) {
    const path = `${parent}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`;
    if (!Object.hasOwn(b, key)) operations.push({ op: 'remove', path });
    else if (!Object.hasOwn(a, key)) operations.push({ op: 'add', path, value: b[key] });
    else diffValues(a[key], b[key], path, operations);
  }
}

/** Setting the common end aside makes one insertion or removal one step, wherever it is. */
function diffLists(a: unknown[], b: unknown[], path: string, operations: DiffOperation[]): void {
  let [endA, endB] = [a.length, b.length];
  while (endA !== endB && endA > 0 && endB > 0 && areEqual(a[endA - 1], b[endB - 1]))
    [endA, endB] = [endA - 1, endB - 1];
  const shared = Math.min(endA, endB);
  for (let index = 0; index < shared; index++) diffValues(a[index], b[index], `${path}/${index}`, operations);
  for (let index = endA - 1; index >= shared; index--)
    operations.push({ op: 'remove', path: `${path}/${index}` });
  for (let index = shared; index < endB; index++)
    operations.push({ op: 'add', path: `${path}/${index}`, value: b[index] });
}
