/** Seeded, so that every contender in every process gets the same inputs. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** A whole number from `low` to `high`, both included. */
  integer(low: number, high: number): number {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return low + Math.floor((this.#state / 2 ** 32) * (high - low + 1));
  }

  oneIn(count: number): boolean {
    return this.integer(1, count) === 1;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.integer(0, choices.length - 1)];
  }

  word(): string {
    let word = '';
    for (let left = this.integer(3, 10); left > 0; left--) word += String.fromCharCode(this.integer(97, 122));
    return word;
  }

  amount(): number {
    return this.integer(1, 50_000) / 100;
  }

  /** ISO text in UTC, half the time with milliseconds. */
  time(): string {
    const text = new Date(this.integer(1.4e12, 1.9e12)).toISOString();
    return this.oneIn(2) ? text : `${text.slice(0, 19)}Z`;
  }
}
