// A Stryker test runner that stays in one process and stops at the first failure. Stryker's jest runner
// reloads every test file for every mutant, and runs on after a failure.
// To Stryker, a "test" is a whole file with a fresh copy of the core: models cache their generated code,
// so a mutant that one test reaches may show only in a later one.
import { createRequire } from 'node:module';
import { collect } from './globals.mjs';
import { compileCore, findSuites } from './suites.mjs';

const require = createRequire(import.meta.url);
const fc = require('fast-check');

/** fast-check with a few cases a property, the same ones each time, and no shrinking. */
const briefCheck = {
  ...fc,
  assert: (property, settings) =>
    fc.assert(property, { seed: 1, ...settings, numRuns: 15, endOnFailure: true }),
};

/** What instrumented code reads and writes. */
const stryker = (globalThis.__stryker__ ??= {});

class CoreRunner {
  core = compileCore();
  suites = findSuites();
  /** When each suite last killed a mutant. Neighbouring mutants tend to fall to the same suite. */
  lastKill = new Map();

  capabilities() {
    return { reloadEnvironment: true };
  }

  async dryRun() {
    const tests = [];
    for (const id of this.suites.keys()) {
      stryker.currentTestId = id;
      const start = performance.now();
      const failureMessage = await this.failureOf(id);
      const timeSpentMs = performance.now() - start;
      tests.push({ id, name: id, status: failureMessage ? 1 : 0, failureMessage, timeSpentMs });
    }
    return { status: 'complete', tests, mutantCoverage: stryker.mutantCoverage };
  }

  async mutantRun({ activeMutant, testFilter = [...this.suites.keys()], hitLimit }) {
    Object.assign(stryker, { activeMutant: activeMutant.id, hitLimit, hitCount: 0 });
    const ids = testFilter.toSorted((a, b) => (this.lastKill.get(b) ?? 0) - (this.lastKill.get(a) ?? 0));
    for (const [index, id] of ids.entries()) {
      const failureMessage = await this.failureOf(id);
      if (stryker.hitCount > hitLimit) return { status: 'timeout', reason: 'Hit limit reached' };
      if (!failureMessage) continue;
      Object.assign(stryker, { activeMutant: undefined, hitLimit: undefined });
      // An earlier mutant may have damaged the process. When this throws, Stryker retries in a new one.
      if (await this.failureOf(id)) throw new Error(`${id} fails without a mutant`);
      this.lastKill.set(id, performance.now());
      return { status: 'killed', killedBy: [id], failureMessage, nrOfTests: index + 1 };
    }
    return { status: 'survived', nrOfTests: ids.length };
  }

  /** Runs one suite. Gives the text of its first failure, if any. */
  async failureOf(id) {
    for (const key of Object.getOwnPropertySymbols(globalThis)) {
      if (key.description?.startsWith('entt-models.')) delete globalThis[key];
    }
    const { globals, run } = collect();
    try {
      const modules = { '@jest/globals': globals, 'entt-models': this.core(), 'fast-check': briefCheck };
      this.suites.get(id)((name) => modules[name] ?? require(name));
      await run();
    } catch (error) {
      return `Failed: ${error?.message}`.slice(0, 1000);
    }
  }
}

export const strykerPlugins = [{ kind: 'TestRunner', name: 'core', injectableClass: CoreRunner }];
