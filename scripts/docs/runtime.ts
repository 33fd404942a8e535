// Loaded before each example. It reports a broken claim and goes on, so that an example's own `catch` cannot hide it.
import { expect } from 'expect';

const page = process.env.DOCS_PAGE;
const unreached = new Set<number>(JSON.parse(process.env.DOCS_CLAIMS!));
const missed = Symbol('nothing was thrown');

function report(line: number, reason: string): void {
  console.error(`${page}:${line}: ${reason}`);
  process.exitCode = 1;
}

const claims = {
  /** Compares as jest's `toEqual` does, so a model equals a literal with its fields. */
  equal<T>(line: number, actual: T, expected: unknown): T {
    unreached.delete(line);
    try {
      expect(actual).toEqual(expected);
    } catch (error) {
      report(line, (error as Error).message);
    }
    return actual;
  },

  didNotThrow(): void {
    throw missed;
  },

  threw(line: number, error: unknown, text: string): void {
    unreached.delete(line);
    if (error === missed) report(line, 'nothing was thrown');
    else if (!String(error).includes(text))
      report(line, `expected an error with "${text}", but got ${error}`);
  },
};

declare global {
  var $claims: typeof claims;
}
globalThis.$claims = claims;

process.once('exit', (code) => {
  if (code === 0) for (const line of unreached) report(line, 'this line never ran');
});
