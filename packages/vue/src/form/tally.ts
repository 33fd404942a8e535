import { computed, type ComputedRef } from 'vue';

const WIDTH = 32;

/**
 * The flags that any of some items has. Vue asks each dependency of a `computed` whether it has changed, so the items
 * hang in a tree, and a change to one costs the logarithm of their number.
 */
export class Tally<T> {
  private readonly branches: Tally<T>[] = [];
  private readonly total: ComputedRef<number>;

  constructor(
    private readonly items: readonly T[],
    private readonly flagsOf: (item: T) => number,
  ) {
    const size = Math.max(WIDTH, Math.ceil(items.length / WIDTH));
    for (let start = 0; items.length > WIDTH && start < items.length; start += size)
      this.branches.push(new Tally(items.slice(start, start + size), flagsOf));
    this.total = computed(() =>
      this.branches.length
        ? this.branches.reduce((flags, branch) => flags | branch.flags, 0)
        : items.reduce((flags, item) => flags | flagsOf(item), 0),
    );
  }

  get flags(): number {
    return this.total.value;
  }

  /** The items that have one of these flags, in their order. */
  having(flags: number): T[] {
    if (!(this.flags & flags)) return [];
    return this.branches.length
      ? this.branches.flatMap((branch) => branch.having(flags))
      : this.items.filter((item) => this.flagsOf(item) & flags);
  }
}
