import { areEqual } from '../compare/equal';
import type { SerializeOptions } from '../dump/instance';
import { assertOptions, NO_OPTIONS } from '../issues/errors';
import { isPlain, type Members, remember, toList } from '../shared/objects';
import { stepOf } from '../shared/pointers';
import { idIn, jsonOf, wirePairs } from './wire';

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
  const [first, ...others] = toList(options.context);
  const pairs = [first, ...others].flatMap((context) => wirePairs(values, wires, { ...options, context }));
  for (const { wire, view } of pairs) {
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
    const path = `${parent}/${stepOf(key)}`;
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

/** What tells an item from every other, if it has id fields. */
type Identify = (item: unknown) => string | undefined;

/**
 * For each item of `b`, the index of its counterpart in `a`, or -1. Items match by id, or else by content. Those
 * that are left and have no id match in order, so that an edit to one stays an edit.
 */
function matchItems(a: readonly unknown[], b: readonly unknown[], identify: Identify): number[] {
  const keyOf = (item: unknown): string => identify(item) ?? JSON.stringify(item);
  const places = new Map<string, number[]>();
  for (let index = a.length; index--;) remember(places, keyOf(a[index]), () => []).push(index);
  const sources = b.map((item) => places.get(keyOf(item))?.pop() ?? -1);
  const spare = [...places.values()].flat().filter((index) => identify(a[index]) === undefined);
  spare.sort((x, y) => y - x);
  return sources.map((source, index) =>
    source < 0 && identify(b[index]) === undefined ? (spare.pop() ?? -1) : source,
  );
}

/** The most sources that are in order already: a longest increasing subsequence. Only the others have to move. */
function inOrder(sources: readonly number[]): Set<number> {
  // `ends[n]` is the lowest source that ends a run of n + 1.
  const ends: number[] = [];
  const previous = new Map<number, number | undefined>();
  for (const source of sources) {
    if (source < 0) continue;
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle]! < source) low = middle + 1;
      else high = middle;
    }
    ends[low] = source;
    previous.set(source, ends[low - 1]);
  }
  const run = new Set<number>();
  for (let source = ends.at(-1); source !== undefined; source = previous.get(source)) run.add(source);
  return run;
}

/** A row of counts in which both a change and a running total take logarithmic time: a Fenwick tree. */
class Tally {
  private readonly sums: Int32Array;

  constructor(length: number) {
    this.sums = new Int32Array(length);
  }

  add(slot: number, amount: number): void {
    for (let index = slot; index < this.sums.length; index |= index + 1) this.sums[index]! += amount;
  }

  /** The total of this slot and those before it. */
  upTo(slot: number): number {
    return slot < 0 ? 0 : this.sums[slot]! + this.upTo((slot & (slot + 1)) - 1);
  }
}
