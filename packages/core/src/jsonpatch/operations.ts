import { areEqual } from '../compare/equal';
import type { Problem } from '../issues/issue';
import { wrongType } from '../issues/problems';
import type { Report } from '../issues/report';
import { isRecordLike, member } from '../shared/objects';
import { type Document, parsePointer, type Pointer } from './document';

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
