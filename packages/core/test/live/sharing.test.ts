import { describe, expect, test } from '@jest/globals';
import { clone, commit, equals, isChanged, issuesOf, rollback } from 'entt-models';
import { Machine, Part, listen, part, parts } from './support';

test('a child that is replaced or removed falls silent, and keeps its own watchers', () => {
  const machine = Machine.create({ main: { next: {} }, spare: {} });
  const { main, spare } = machine;
  const [parent, own] = [listen(machine), listen(main!)];
  machine.main = part();
  machine.spare = undefined;
  main!.next!.size = spare!.size = machine.main.size = 1;
  expect(parent.take()).toEqual(['set main', 'set spare', 'set main.size']);
  expect(own.take()).toEqual(['set next.size']);
});

test('a child goes on reporting to its parent after its own watcher is cancelled', () => {
  const machine = Machine.create({ main: { next: {} } });
  const { take } = listen(machine);
  listen(machine.main!).cancel();
  machine.main!.next!.size = 1;
  expect(take()).toEqual(['set main.next.size']);
});

test('both parents of a child hear it, for as long as they hold it', () => {
  const shared = Part.create({ next: {} });
  const [a, b] = [Machine.create({ main: shared }), Machine.create({ parts: [shared] })];
  const heard = [listen(a), listen(b)];
  shared.size = 1;
  a.main = undefined;
  shared.next!.size = 1;
  expect(heard[0]!.take()).toEqual(['set main.size', 'set main']);
  expect(heard[1]!.take()).toEqual(['set parts.0.size', 'set parts.0.next.size']);
});

test('a child held in several places is heard at each', () => {
  const shared = part();
  const machine = Machine.create({ main: shared, spare: shared, parts: [shared, part(), shared] });
  const { take } = listen(machine);
  shared.size = 1;
  expect(take().sort()).toEqual(['main', 'parts.0', 'parts.2', 'spare'].map((at) => `set ${at}.size`));
  machine.main = undefined;
  machine.parts[0] = part();
  take();
  shared.size = 2;
  expect(take().sort()).toEqual(['set parts.2.size', 'set spare.size']);
});

test('a list held by two instances is heard by both', () => {
  const [a, b] = parts('a', 'b') as [Part, Part];
  const heard = [listen(a), listen(b)];
  a.tags = b.tags = ['x'];
  a.tags.push('y');
  for (const { take } of heard) expect(take()).toEqual(['set tags', 'splice tags.1']);
});

describe('a cycle', () => {
  function ring(length: number) {
    const all = Array.from({ length }, (_, index) => part(String(index)));
    all.forEach((each, index) => (each.next = all[(index + 1) % length]));
    return all as [Part, Part, ...Part[]];
  }

  test('is heard once by each model on it', () => {
    const all = ring(3);
    const heard = all.map((each) => listen(each));
    all[0].size = 1;
    all[0].size = 2;
    const paths = ['size', 'next.next.size', 'next.size'];
    expect(heard.map(({ take }) => take())).toEqual(paths.map((path) => [`set ${path}`, `set ${path}`]));
  });

  test('in which every model holds every other is heard once', () => {
    const all = ring(30);
    for (const each of all) each.link = [...all];
    const { take } = listen(all[0]);
    all[1].size = 1;
    expect(take()).toHaveLength(1);
  });

  test('of plain objects is heard once', () => {
    const item = part();
    item.link = { list: [] };
    item.link.list.push(item.link);
    const { take } = listen(item);
    item.link.list[0].a = 1;
    expect(take()).toEqual(['set link.a']);
  });

  test('can be cloned, compared, validated, patched, committed and rolled back', () => {
    const [first, second] = ring(2);
    const copy = clone(first);
    expect(copy.next!.next).toBe(copy);
    expect([equals(first, copy), issuesOf(first)]).toEqual([true, []]);
    commit(first).patch({ next: { size: 2 } });
    expect([second.size, equals(first, copy), isChanged(first)]).toEqual([2, false, true]);
    rollback(first);
    expect([second.size, isChanged(first)]).toEqual([0, false]);
    expect(second.next).toBe(first);
  });

  test('longer than the stack is deep can be watched, cloned and compared', () => {
    const [first, second] = ring(15_000);
    const { take, cancel } = listen(first);
    first.next = undefined;
    first.size = 1;
    expect(take()).toEqual(['set next', 'set size']);
    cancel();
    expect(equals(second, clone(second))).toBe(true);
  });
});
