import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from '@jest/globals';
import { commit } from 'entt-models';
import { Machine, Part, part } from './support';

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');

/** Whether the object that a function gives can be collected once the function has returned. */
async function isCollected(make: () => object) {
  const reference = new WeakRef(make());
  // A WeakRef keeps its target until the current job ends.
  for (let tries = 0; tries < 3; tries++) {
    await setImmediate();
    gc();
    if (!reference.deref()) return true;
  }
  return false;
}

function ignore() {}

function watched() {
  const machine = Machine.create({ main: {} });
  machine.watch(ignore);
  return machine;
}

test('a child that is still held is not collected', async () => {
  const machine = watched();
  expect(await isCollected(() => (machine.spare = part()))).toBe(false);
  expect(machine.spare).toBeInstanceOf(Part);
});

test.each<[string, (machine: Machine, child: Part) => unknown]>([
  ['a field', (machine, child) => ((machine.spare = child), (machine.spare = part()))],
  ['a list', ({ parts }, child) => (parts.push(child, child), parts.splice(0))],
  ['a replaced list', (machine, child) => ((machine.parts = [child]), (machine.parts = []))],
  ['a Map', ({ bySlot }, child) => bySlot.set('a', child).delete('a')],
  ['a cleared Map', ({ bySlot }, child) => bySlot.set('a', child).clear()],
  ['a Set', ({ worn }, child) => worn.add(child).delete(child)],
  ['a record', ({ byName }, child) => ((byName.a = child), delete byName.a)],
  ['an update', (machine, child) => machine.update(({ parts }) => (parts.push(child), parts.pop()))],
])('a child removed from %s is collected, though it points at its parent and a sibling', async (_, pass) => {
  const machine = watched();
  const removed = () => {
    const child = Part.create({ next: machine.main });
    child.link = machine;
    pass(machine, child);
    return child;
  };
  expect(await isCollected(removed)).toBe(true);
  expect(machine.main).toBeInstanceOf(Part);
});

test('a removed cycle is collected, though it shares a child with what stays', async () => {
  const machine = watched();
  const removed = () => {
    const child = Part.create({ next: {} });
    child.next!.next = child;
    child.next!.link = machine.main;
    machine.spare = child;
    machine.spare = undefined;
    return child;
  };
  expect(await isCollected(removed)).toBe(true);
  expect(machine.main).toBeInstanceOf(Part);
});

test('a child keeps a watched parent alive, and lets go when the watcher is cancelled', async () => {
  const shared = part();
  const parent = (cancels: boolean) => () => {
    const machine = Machine.create({ parts: [shared] });
    machine.notes = { machine };
    const cancel = machine.watch(ignore);
    if (cancels) cancel();
    return machine;
  };
  expect([await isCollected(parent(false)), await isCollected(parent(true))]).toEqual([false, true]);
  expect(shared.size).toBe(0);
});

test('a watched instance is collected with its watchers, after its last event', async () => {
  expect(await isCollected(() => Object.assign(watched(), { name: 'a' }))).toBe(true);
});

test('a cancelled watcher is collected', async () => {
  const machine = watched();
  const listener = () => {
    const hear = () => {};
    machine.watch(hear)();
    return hear;
  };
  expect(await isCollected(listener)).toBe(true);
  expect(machine.name).toBe('');
});

test('a commit does not make a child keep its parent', async () => {
  const shared = part();
  expect(await isCollected(() => commit(Machine.create({ main: shared })))).toBe(true);
  expect(shared.size).toBe(0);
});
