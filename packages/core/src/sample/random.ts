/** Random choices that depend on a seed alone. */
export class Random {
  private state = 0;

  constructor(seed: string) {
    for (const character of seed) this.state = mix(this.state + character.codePointAt(0)!);
  }

  /** From 0 up to, but without, 1. */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return mix(this.state) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** A whole number, with both ends included. */
  between(low: number, high: number): number {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)]!;
  }

  shuffled<T>(choices: readonly T[]): T[] {
    const result: T[] = [];
    for (const choice of choices) result.splice(this.between(0, result.length), 0, choice);
    return result;
  }

  /** A length within bounds: mostly up to `usual` more than the least, and now and then a bound itself. */
  size([least, most]: Range, usual: number): number {
    if (this.chance(0.2)) return most <= least + 300 && this.chance(0.5) ? Math.max(least, most) : least;
    const low = Math.max(least, Math.min(most, 1));
    return this.between(low, Math.max(low, Math.min(most, least + usual)));
  }
}

export type Range = readonly [least: number, most: number];

/** Lets each bit of a 32-bit number affect all the others. */
function mix(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}
