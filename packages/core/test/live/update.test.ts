import { describe, expect, test } from '@jest/globals';
import { DefinitionError, update } from 'entt-models';
import { Knot } from '../support/graph';
import { Machine, errorOf, listen, part, parts } from './support';

const fail = (message: string) => () => {
  throw new Error(message);
};

describe('update with a function', () => {
  test('emits one event afterwards, which lists the changes', () => {
    const machine = Machine.create({ main: {} });
    const { events } = listen(machine);
    machine.update((same) => {
      same.name = 'a';
      same.main!.size = 1;
      same.readings.push(1);
      expect(events).toEqual([]);
    });
    expect(events).toMatchObject([{ kind: 'update', propertyName: false, path: [] }]);
    expect(events[0]!.changes!.map(({ path }) => path.join('.'))).toEqual([
      'name',
      'main.size',
      'readings.0',
    ]);
  });

  test('emits even if it saw no change', () => {
    const machine = Machine.create();
    const { events } = listen(machine);
    machine.update(() => {});
    expect(events).toMatchObject([{ kind: 'update', changes: [] }]);
  });

  test('takes in an update inside it', () => {
    const machine = Machine.create();
    const { events } = listen(machine);
    machine.update(() => {
      machine.update(() => (machine.name = 'a'));
      machine.name = 'b';
    });
    expect(events).toMatchObject([{ changes: [{ newValue: 'a' }, { newValue: 'b' }] }]);
  });

  test("is one event to ancestors, and holds back a child's watchers until it ends", () => {
    const machine = Machine.create({ main: { next: {} } });
    const { events } = listen(machine);
    const seen: string[] = [];
    machine.main!.next!.watch(() => seen.push(machine.main!.name));
    machine.main!.update((main) => {
      main.next!.size = 1;
      main.name = 'done';
    });
    expect(events).toMatchObject([{ kind: 'update', path: ['main'], changes: undefined }]);
    expect([events[0]!.origin.changes!.length, seen]).toEqual([2, ['done']]);
  });

  test('reaches a watcher with a path only if one of its changes does', () => {
    const machine = Machine.create({ main: {} });
    const { take } = listen(machine, 'main.size');
    machine.update(() => machine.main!.update((main) => (main.name = machine.name = 'a')));
    expect(take()).toEqual([]);
    machine.update(() => machine.main!.update((main) => Object.assign(main, { name: 'b', size: 1 })));
    expect(take()).toEqual(['update']);
  });

  test('that throws still tells what it changed, and watching goes on', () => {
    const machine = Machine.create();
    const { take } = listen(machine);
    expect(() => machine.update(fail('early'))).toThrow('early');
    expect(take()).toEqual([]);
    expect(() => machine.update(() => ((machine.name = 'a'), fail('late')()))).toThrow('late');
    machine.name = 'b';
    expect(take()).toEqual(['update', 'set name']);
  });

  test("does not lose its error to a watcher's", () => {
    const machine = Machine.create();
    machine.watch(fail('watcher'));
    const { errors } = errorOf(() => machine.update(() => ((machine.name = 'a'), fail('edit')())));
    expect(errors).toMatchObject([{ message: 'edit' }, { message: 'watcher' }]);
  });
});

describe('update alone', () => {
  test('announces a change to every watcher, whatever its path', () => {
    const machine = Machine.create({ builtAt: new Date(0) });
    const [all, one] = [listen(machine), listen(machine, 'builtAt')];
    machine.builtAt!.setTime(5);
    machine.update();
    expect(all.events).toMatchObject([{ kind: 'update', propertyName: false, changes: [] }]);
    expect(one.take()).toEqual(['update']);
  });

  test('is passed on by an update around it', () => {
    const machine = Machine.create();
    const { take } = listen(machine, 'builtAt');
    machine.update(() => ((machine.name = 'a'), machine.update()));
    expect(take()).toEqual(['update']);
  });

  test('catches up with edits through a list reference from before the first watch', () => {
    const machine = Machine.create({ parts: parts('a', 'b') });
    const early = machine.parts;
    const { take } = listen(machine);
    const gone = early.shift()!;
    early.push(part('c'));
    expect(take()).toEqual([]);
    machine.update();
    for (const each of [gone, ...early]) each.size++;
    expect(take()).toEqual(['update', 'set parts.0.size', 'set parts.1.size']);
  });

  test('watches a field again that was removed with delete', () => {
    const machine = Machine.create({ main: { next: {} } });
    const main = machine.main!;
    const gone = main.next!;
    const { take } = listen(machine);
    delete main.next;
    machine.update();
    gone.size++;
    expect(main.next).toBeUndefined();
    main.next = part();
    expect(take()).toEqual(['update', 'set main.next']);
  });

  test('leaves a frozen instance inside alone', () => {
    const machine = Machine.create({ main: Object.freeze(part()) });
    const { take } = listen(machine);
    machine.update();
    expect(take()).toEqual(['update']);
  });
});

test('misuse of update is an error', () => {
  expect(() => update({})).toThrow(new DefinitionError('expected an instance of a model'));
  expect(() => update(part(), { name: 'a' } as any)).toThrow('update takes a function, or nothing');
});

test('what a method does to private state is heard in an update, even if the function then throws', () => {
  const knot = Knot.create();
  const { events } = listen(knot);
  const edit = () => {
    knot.mark(1);
    knot.marks.push(2);
    knot.mark(3);
    throw new Error('stopped');
  };
  expect(() => knot.update(edit)).toThrow('stopped');
  expect(events[0]!.changes!.map(({ path, newValue }) => [path.join('.'), newValue])).toEqual([
    ['marks.0', [1]],
    ['marks.1', [2]],
    ['marks.2', [3]],
    ['weight', 2],
  ]);
});
