// Jest's Node environment, without two costs that grow with the number of tests. Each file still has a realm of its own.
import asyncHooks from 'node:async_hooks';
import vm from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

/** Jest makes a storage for each test file and leaves it enabled, so every later promise would visit them all. */
const storages = [];

asyncHooks.AsyncLocalStorage = class extends asyncHooks.AsyncLocalStorage {
  constructor(...args) {
    super(...args);
    storages.push(this);
  }
};

export default class extends TestEnvironment {
  constructor(...args) {
    // Jest's global object is a proxy behind interceptors, which each read of `Object` or `Array` must go through.
    const { createContext } = vm;
    vm.createContext = () => createContext(vm.constants.DONT_CONTEXTIFY);
    try {
      super(...args);
    } finally {
      vm.createContext = createContext;
    }
  }

  async teardown() {
    await super.teardown();
    for (const storage of storages.splice(0)) storage.disable();
  }
}
