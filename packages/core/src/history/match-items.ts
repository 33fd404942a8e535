import { remember } from '../shared/objects';

/** What tells an item from every other, if it has id fields. */
export type Identify = (item: unknown) => string | undefined;

/**
 * For each item of `b`, the index of its counterpart in `a`, or -1. Items match by id, or else by content. Those
 * that are left and have no id match in order, so that an edit to one stays an edit.
 */
export function matchItems(a: readonly unknown[], b: readonly unknown[], identify: Identify): number[] {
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
export function inOrder(sources: readonly number[]): Set<number> {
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
export class Tally {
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
