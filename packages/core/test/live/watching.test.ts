import { getEventListeners } from 'node:events';
import { describe, expect, jest, test } from '@jest/globals';
import { DefinitionError, EnTT, Property, watch } from 'entt-models';
import { Order, orderJson } from '../support/order';
import { Machine, listen, part, parts } from './support';

describe('an event', () => {
  test('tells what was assigned, after it is stored', () => {
    const machine = Machine.create({ name: 'a' });
    const { events } = listen(machine);
    const seen: string[] = [];
    machine.watch(({ source }) => seen.push(source.name));
    machine.name = 'b';
    expect(events).toEqual([
      {
        kind: 'set',
        source: machine,
        propertyName: 'name',
        path: ['name'],
        oldValue: 'a',
        newValue: 'b',
        origin: events[0],
      },
    ]);
    expect(seen).toEqual(['b']);
  });

  test('reaches each ancestor with a longer path, and the event that it came through', () => {
    const machine = Machine.create({ parts: [{}, { next: { size: 1 } }] });
    const middle = machine.parts[1]!;
    const heard = [machine, middle, middle.next!].map((each) => listen(each).events);
    middle.next!.size = 2;
    const [top, mid, leaf] = heard.flat();
    expect(top).toMatchObject({ propertyName: 'parts', oldValue: null, newValue: null });
    expect(leaf).toMatchObject({ oldValue: 1, newValue: 2, innerEvent: undefined });
    expect(heard.flat().map(({ path }) => path)).toEqual([
      ['parts', 1, 'next', 'size'],
      ['next', 'size'],
      ['size'],
    ]);
    expect(top!.source).toBe(machine);
    expect(top!.innerEvent).toBe(mid);
    expect(mid!.innerEvent).toBe(leaf);
    expect(top!.origin).toBe(leaf);
  });

  test('is not emitted for the same value', () => {
    const machine = Machine.create({ name: 'a', builtAt: new Date(5), main: {} });
    machine.notes = NaN;
    const { main, parts: list, byName } = machine;
    const { take } = listen(machine);
    Object.assign(machine, { name: 'a', builtAt: new Date(5), notes: NaN, spare: undefined });
    Object.assign(machine, { main, parts: list, byName });
    expect(take()).toEqual([]);
    main!.size = 1;
    expect(take()).toEqual(['set main.size']);
  });

  test.each([
    [0, -0, 0],
    [new Date(NaN), new Date(NaN), 0],
    [null, null, 0],
    [new Date(1), new Date(2), 1],
    [new Date(1), 1, 1],
    [1, '1', 1],
    [null, undefined, 1],
    [[], [], 1],
    [new URL('https://example.com/a'), new URL('https://example.com/b'), 1],
  ])('%p then %p gives %d', (before, after, count) => {
    const machine = Machine.create();
    machine.notes = before;
    const { take } = listen(machine);
    machine.notes = after;
    expect(take()).toHaveLength(count);
  });

  test('comes from a class that does not extend EnTT', () => {
    class Point {
      @Property(Number) x = 0;
    }
    const point = new Point();
    const { take } = listen(point);
    point.x = 1;
    expect(take()).toEqual(['set x']);
  });

  test('comes from the fields of a subclass, if its constructor watches too', () => {
    const heard: unknown[] = [];
    class Base extends EnTT {
      @Property(Number) a = 0;
      constructor() {
        super();
        this.watch(({ path }) => heard.push(path.join('.')));
      }
    }
    class Child extends Base {
      @Property([Number]) b: number[] = [];
      constructor() {
        super();
        this.watch(() => {});
      }
    }
    const child = new Child();
    heard.length = 0;
    child.a = 1;
    child.b.push(1);
    expect(heard).toEqual(['a', 'b.0']);
  });
});

describe('a watcher with a path', () => {
  test('hears changes at it, inside it and above it, and no others', () => {
    const machine = Machine.create({ main: { next: {} }, spare: {} });
    const { take } = listen(machine, 'main.next');
    machine.name = machine.main!.name = machine.spare!.name = 'x';
    machine.spare!.next = part();
    expect(take()).toEqual([]);
    machine.main!.next!.size = 1;
    machine.main!.next = part();
    machine.main = part();
    expect(take()).toEqual(['set main.next.size', 'set main.next', 'set main']);
  });

  test('takes a list of keys, in which a key may hold a dot', () => {
    const machine = Machine.create();
    const { take } = listen(machine, ['byName', 'a.b']);
    machine.byName.a = machine.byName['a.b'] = part();
    expect(take()).toEqual(['set byName.a.b']);
  });

  test.each<[string, (list: number[]) => unknown, boolean]>([
    ['a push', (list) => list.push(9), false],
    ['a shift', (list) => list.shift(), true],
    ['an insertion before it', (list) => list.splice(1, 0, 9), true],
    ['an insertion after it', (list) => list.splice(3, 0, 9), false],
    ['a replacement just before it', (list) => list.splice(0, 2, 8, 9), false],
    ['a replacement that starts at it', (list) => list.splice(2, 1, 9), true],
    ['a replacement that ends at it', (list) => list.splice(1, 2, 8, 9), true],
    ['an assignment to another index', (list) => (list[1] = 9), false],
  ])('on an index: %s', (_, edit, isHeard) => {
    const machine = Machine.create({ readings: [0, 1, 2, 3] });
    const { take } = listen(machine, ['readings', 2]);
    edit(machine.readings);
    expect(take()).toHaveLength(+isHeard);
  });

  test('on an index does not hear a splice inside another item', () => {
    const machine = Machine.create({ grid: [[1], [2]] });
    const { take } = listen(machine, 'grid.1');
    machine.grid[0]!.push(3);
    expect(take()).toEqual([]);
  });

  test('on an index does not take an earlier item of another length for a splice', () => {
    const machine = Machine.create({ grid: [[1], [2]] });
    const { take } = listen(machine, 'grid.1');
    machine.grid[0] = [];
    expect(take()).toEqual([]);
  });

  test('on a length hears only what changes it', () => {
    const machine = Machine.create({ parts: parts('a', 'b') });
    const { take } = listen(machine, 'parts.length');
    machine.parts.reverse()[0]!.size = 1;
    machine.parts.pop();
    expect(take()).toEqual(['splice parts.1']);
  });
});

describe('cancelling', () => {
  test('stops one watcher, even if the same function watches twice, and may be repeated', () => {
    const machine = Machine.create({ main: {} });
    const listener = jest.fn();
    const cancel = machine.watch(listener);
    machine.watch(listener);
    cancel();
    cancel();
    machine.main!.size = 1;
    expect(listener).toHaveBeenCalledTimes(1);
  });

  test('works through an AbortSignal, with or without a path', () => {
    const machine = Machine.create();
    const controller = new AbortController();
    const { signal } = controller;
    const listener = jest.fn();
    machine.watch(listener, { signal });
    machine.watch('name', listener, { signal });
    machine.name = 'a';
    controller.abort();
    machine.watch(listener, { signal })();
    machine.watch(listener, { signal });
    machine.name = 'b';
    expect(listener).toHaveBeenCalledTimes(2);
  });

  test('takes its listener off the signal', () => {
    const { signal } = new AbortController();
    Machine.create().watch(() => {}, { signal })();
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  test('leaves the instance ready for another watcher, whatever happened in between', () => {
    const machine = Machine.create({ parts: parts('a', 'b') });
    listen(machine).cancel();
    const gone = machine.parts.shift()!;
    machine.parts.push(part('c'));
    machine.main = part();
    const { take } = listen(machine);
    for (const each of [gone, ...machine.parts, machine.main]) each.size = 1;
    expect(take()).toEqual(['set parts.0.size', 'set parts.1.size', 'set main.size']);
  });
});

test.each<[string, (order: any) => unknown]>([
  ['expected an instance of a model', () => watch({}, () => {})],
  ['watch needs a function', (order) => order.watch('id')],
  ['watch needs a function', (order) => order.watch()],
  ['Order has no stored field "nope"', (order) => order.watch('nope.x', () => {})],
  ['Order has no stored field "total"', (order) => order.watch('total', () => {})],
])('misuse of watch is an error: %s', (message, call) => {
  expect(() => call(Order.parse(orderJson()))).toThrow(new DefinitionError(message));
});

test('a watcher that begins while an event waits does not hear it', () => {
  const machine = Machine.create({ main: {} });
  const heard: string[] = [];
  machine.main!.watch(() => heard.push('early'));
  machine.update(() => {
    machine.main!.name = 'a';
    machine.main!.watch(() => heard.push('late'));
  });
  expect(heard).toEqual(['early']);
});
