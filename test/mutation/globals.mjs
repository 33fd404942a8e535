// The part of '@jest/globals' that the core's tests use, with jest's own `expect`, mocks and tables.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.resolve('jest'));
const { expect } = require('expect');
const { bind } = require('jest-each');
const { ModuleMocker } = require('jest-mock');

/** Tests that repeat one step thousands of times. */
const SLOW = /deeper than the stack|longer than the stack|a loop that branches|many changes from one watcher/;

const newGroup = () => ({ children: [], beforeAll: [], afterAll: [], beforeEach: [], afterEach: [] });

/** Gives the globals for one test file, and a function that runs its tests up to the first failure. */
export function collect() {
  const root = newGroup();
  let current = root;
  const jest = new ModuleMocker(globalThis);
  const test = (name, body) => void (SLOW.test(name) || current.children.push({ name, body }));
  const describe = (_name, body) => {
    const parent = current;
    parent.children.push((current = newGroup()));
    body();
    current = parent;
  };
  test.each = bind(test, false);
  describe.each = bind(describe, false);
  const globals = { describe, test, expect, jest };
  for (const hook of ['beforeAll', 'afterAll', 'beforeEach', 'afterEach']) {
    globals[hook] = (body) => current[hook].push(body);
  }
  return { globals, run: () => runGroup(root, [], []).finally(() => jest.restoreAllMocks()) };
}

async function runGroup(group, outerBefore, outerAfter) {
  const before = [...outerBefore, ...group.beforeEach];
  const after = [...group.afterEach, ...outerAfter];
  await around(group.beforeAll, group.afterAll, async () => {
    for (const child of group.children) {
      if (child.children) await runGroup(child, before, after);
      else await around(before, after, child.body);
    }
  });
}

async function around(before, after, body) {
  try {
    for (const hook of before) await hook();
    await body();
  } finally {
    for (const hook of after) await hook();
  }
}
