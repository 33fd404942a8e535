import { areEqual } from '../compare/equal';
import type { SerializeOptions } from '../dump/writing';
import { assertOptions, NO_OPTIONS } from '../issues/call-options';
import { isPlain, type Members, remember } from '../shared/objects';
import { type Identify, inOrder, matchItems, Tally } from './match-items';
import { idIn, jsonOf, wirePairs } from './wire-pairs';

/** A step of a JSON Patch (RFC 6902), as `diff` gives it without `moves`. */
export type DiffOperation =
  { op: 'add' | 'replace'; path: string; value: unknown } | { op: 'remove'; path: string };

/** Any step of a JSON Patch. */
export type JsonPatchOperation =
  | DiffOperation
  | { op: 'move' | 'copy'; from: string; path: string }
  | { op: 'test'; path: string; value: unknown };

export interface DiffOptions extends SerializeOptions {
  /** Matches the items of a list by their id fields, or else by their content, and gives `move` for a new order. */
  moves?: boolean | undefined;
}

/** One comparison in progress. */
interface Comparison {
  readonly operations: JsonPatchOperation[];
  /** Present with `moves`. */
  readonly identify: Identify | undefined;
}

/** The JSON Patch that turns the wire form of one value into that of another. */
export function diff(
  from: unknown,
  to: unknown,
  options: DiffOptions & { moves: boolean },
): JsonPatchOperation[];
export function diff(from: unknown, to: unknown, options?: SerializeOptions): DiffOperation[];
export function diff(from: unknown, to: unknown, options: DiffOptions = NO_OPTIONS): JsonPatchOperation[] {
  assertOptions(options);
  // `applyDiff` works on the wire form with its empty values, whatever is configured.
  const { moves, omitEmpty = false, ...rest } = options;
  const writing = { ...rest, omitEmpty };
  const [a, b] = [jsonOf(from, writing), jsonOf(to, writing)];
  const identify = moves ? identifier([from, to], [a, b], writing) : undefined;
  const operations: JsonPatchOperation[] = [];
  diffValues(a, b, '', { operations, identify });
  return operations;
}

function identifier(values: unknown[], wires: unknown[], options: SerializeOptions): Identify {
  const ids = new Map<unknown, string>();
  // Instances of two classes may have the same id.
  const classes = new Map<object, number>();
  for (const { wire, view } of wirePairs(values, wires, options)) {
    const id = idIn(view, wire);
    if (id) ids.set(wire, `#${remember(classes, view.schema, () => classes.size)}${id}`);
  }
  return (item) => ids.get(item);
}

function diffValues(a: unknown, b: unknown, path: string, comparison: Comparison): void {
  const { operations, identify } = comparison;
  if (Array.isArray(a) && Array.isArray(b)) {
    if (identify) diffMoves(a, b, matchItems(a, b, identify), path, comparison);
    else diffLists(a, b, path, comparison);
  } else if (isPlain(a) && isPlain(b) && (!path || identify?.(a) === identify?.(b))) {
    diffObjects(a, b, path, comparison);
  } else if (a !== b) {
    operations.push({ op: 'replace', path, value: b });
  }
}

function diffObjects(a: Members, b: Members, parent: string, comparison: Comparison): void {
  const { operations } = comparison;
  for (const key of Object.keys({ ...a, ...b })) {
    const path = `${parent}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`;
    if (!Object.hasOwn(b, key)) operations.push({ op: 'remove', path });
    else if (!Object.hasOwn(a, key)) operations.push({ op: 'add', path, value: b[key] });
    else diffValues(a[key], b[key], path, comparison);
  }
}

/** Setting the common end aside makes one insertion or removal one step, wherever it is. */
function diffLists(a: unknown[], b: unknown[], path: string, comparison: Comparison): void {
  const { operations } = comparison;
  let [endA, endB] = [a.length, b.length];
  while (endA !== endB && endA > 0 && endB > 0 && areEqual(a[endA - 1], b[endB - 1]))
    [endA, endB] = [endA - 1, endB - 1];
  const shared = Math.min(endA, endB);
  for (let index = 0; index < shared; index++) diffValues(a[index], b[index], `${path}/${index}`, comparison);
  for (let index = endA - 1; index >= shared; index--)
    operations.push({ op: 'remove', path: `${path}/${index}` });
  for (let index = shared; index < endB; index++)
    operations.push({ op: 'add', path: `${path}/${index}`, value: b[index] });
}

/** Removes, then puts each new or misplaced item behind the one that it is to follow, then edits. */
function diffMoves(
  a: unknown[],
  b: unknown[],
  sources: number[],
  path: string,
  comparison: Comparison,
): void {
  const { operations } = comparison;
  const kept = new Set(sources);
  for (let index = a.length; index--;)
    if (!kept.has(index)) operations.push({ op: 'remove', path: `${path}/${index}` });

  // The list as the operations so far leave it. Slot n + 1 counts item n of `a`, and the items put behind it.
  const slots = new Tally(a.length + 1);
  for (const source of sources) if (source >= 0) slots.add(source + 1, 1);
  const staying = inOrder(sources);
  let last = 0;
  for (const [index, source] of sources.entries()) {
    if (staying.has(source)) {
      last = source + 1;
      continue;
    }
    const from = `${path}/${slots.upTo(source)}`;
    if (source >= 0) slots.add(source + 1, -1);
    const to = `${path}/${slots.upTo(last)}`;
    slots.add(last, 1);
    operations.push(source < 0 ? { op: 'add', path: to, value: b[index] } : { op: 'move', from, path: to });
  }
  for (const [index, source] of sources.entries())
    if (source >= 0) diffValues(a[source], b[index], `${path}/${index}`, comparison);
}
