import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Machine, listen, part, parts } from './support';

function watchedNotes<T>(value: T) {
  const machine = Machine.create();
  machine.notes = value;
  const { events, take } = listen(machine);
  const told = () => events.map(({ kind, path, oldValue, newValue }) => [kind, path[1], oldValue, newValue]);
  return { notes: machine.notes as T, told, take };
}

describe('a list', () => {
  test.each<[string, (list: any[]) => unknown, unknown[]]>([
    ['push', (list) => list.push(4, 5), ['splice', 3, [], [4, 5]]],
    ['pop', (list) => list.pop(), ['splice', 2, [2], []]],
    ['shift', (list) => list.shift(), ['splice', 0, [3], []]],
    ['unshift', (list) => list.unshift(4, 5), ['splice', 0, [], [4, 5]]],
    ['splice', (list) => list.splice(1, 1, 4, 5), ['splice', 1, [1], [4, 5]]],
    ['splice from the end', (list) => list.splice(-2), ['splice', 1, [1, 2], []]],
    ['sort', (list) => list.sort(), ['splice', 0, [3, 1, 2], [1, 2, 3]]],
    ['reverse', (list) => list.reverse(), ['splice', 0, [3, 1, 2], [2, 1, 3]]],
    ['fill', (list) => list.fill(0, 1), ['splice', 0, [3, 1, 2], [3, 0, 0]]],
    ['copyWithin', (list) => list.copyWithin(0, 2), ['splice', 0, [3, 1, 2], [2, 1, 2]]],
    ['assignment', (list) => (list[1] = 4), ['set', 1, 1, 4]],
    ['assignment at the end', (list) => (list[3] = 4), ['splice', 3, [], [4]]],
    ['assignment past the end', (list) => (list[10] = 4), ['splice', 3, [], [...Array(7), 4]]],
    ['delete', (list) => delete list[1], ['set', 1, 1, undefined]],
    ['a shorter length', (list) => (list.length = 1), ['splice', 1, [1, 2], []]],
    ['a longer length', (list) => (list.length = 4), ['splice', 3, [], [undefined]]],
    ['a borrowed push', (list) => Array.prototype.push.call(list, 4), ['splice', 3, [], [4]]],
  ])('%s is one event, and does what it does to any list', (_, edit, event) => {
    const { notes, told } = watchedNotes([3, 1, 2]);
    const plain = [3, 1, 2];
    expect(edit(notes)).toEqual(edit(plain));
    expect([notes, told()]).toEqual([plain, [event]]);
  });

  test('splice reports the right stretch for any arguments', () => {
    const odd = fc.constantFrom(undefined, null, NaN, Infinity, -Infinity, 1.5, -1.5, '1');
    const args = fc.array(fc.oneof(fc.integer({ min: -6, max: 6 }), odd), { maxLength: 4 });
    const property = fc.property(args, (args) => {
      const { notes, told } = watchedNotes<any>(['a', 'b', 'c', 'd']);
      const removed = notes.splice(...args);
      const replayed = ['a', 'b', 'c', 'd'];
      for (const [, start, old, now] of told() as any[]) {
        expect(old).toEqual(removed);
        replayed.splice(start, old.length, ...now);
      }
      expect(replayed).toEqual(notes);
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  test('an edit that changes nothing is no event', () => {
    const { notes, told } = watchedNotes<any>([1, 2]);
    notes.sort().splice(0, 1, 1);
    notes.push();
    Object.assign(notes, { 0: 1, length: 2, label: 'x', a1: 'x', '1a': 'x', [Symbol.for('x')]: 1 });
    delete notes[5];
    expect(() => (notes.length = 'x')).toThrow(RangeError);
    expect(() => notes.sort(() => JSON.parse(''))).toThrow(SyntaxError);
    const empty = watchedNotes<number[]>([]);
    expect([empty.notes.pop(), empty.notes.shift()]).toEqual([undefined, undefined]);
    expect([notes.label, told(), empty.told()]).toEqual(['x', [], []]);
  });

  test('gives itself back from a method, so that a chain of edits is seen', () => {
    const { notes, take } = watchedNotes([1, 2]);
    expect(notes.reverse()).toBe(notes);
    expect([Array.isArray(notes), notes.map(String), take()]).toEqual([true, ['2', '1'], ['splice notes.0']]);
  });

  test('has methods that work on another list', () => {
    const { notes, take } = watchedNotes([1]);
    const other = [5];
    notes.push.call(other, 6);
    expect([notes, other, take()]).toEqual([[1], [5, 6], []]);
  });

  test('finds a plain object by the reference that was put in', () => {
    const record = { a: 1 };
    const { notes } = watchedNotes<object[]>([{}, record, record]);
    expect([notes.includes(record), notes.indexOf(record), notes.lastIndexOf(record)]).toEqual([true, 1, 2]);
    expect([notes.indexOf(notes[1]!, 2), notes.indexOf({ a: 1 })]).toEqual([2, -1]);
    expect(watchedNotes(Object.freeze([record])).notes.indexOf(record)).toBe(0);
  });

  test.each<[string, (list: any[]) => unknown]>([
    ['sort', (list) => list.sort((a, b) => b.name.localeCompare(a.name))],
    ['shift', (list) => list.shift()],
    ['unshift', (list) => list.unshift(part(), part())],
    ['a removal in the middle', (list) => list.splice(1, 2)],
    ['an insertion in the middle', (list) => list.splice(1, 0, part())],
    ['a swap', (list) => ([list[0], list[3]] = [list[3], list[0]])],
    ['shift, then push', (list) => list.push(list.shift())],
    ['a shorter length', (list) => (list.length = 1)],
  ])('has the right paths after %s', (_, edit) => {
    const all = parts('a', 'b', 'c', 'd');
    const machine = Machine.create({ parts: all });
    const { take } = listen(machine);
    edit(machine.parts);
    take();
    for (const each of new Set([...machine.parts, ...all])) each.size++;
    expect(take()).toEqual(machine.parts.map((_, index) => `set parts.${index}.size`));
  });

  test('is watched inside another, from when it is put there until it is taken out', () => {
    const machine = Machine.create({ grid: [[1], [2]] });
    const { take } = listen(machine);
    const first = machine.grid.shift()!;
    machine.grid.push([3]);
    machine.grid[1]![0] = 4;
    first.push(5);
    expect(take()).toEqual(['splice grid.0', 'splice grid.1', 'set grid.1.0']);
    expect(machine.grid).toEqual([[2], [4]]);
  });
});

describe('a Map', () => {
  test('gives one event for each edit, and the usual results', () => {
    const { notes, told } = watchedNotes(new Map<string, unknown>([['a', 1]]));
    expect(notes.set('a', 2).set('a', 2).set('b', undefined)).toBe(notes);
    expect([notes.delete('a'), notes.delete('a')]).toEqual([true, false]);
    notes.clear();
    notes.clear();
    expect(notes.size).toBe(0);
    expect(told()).toEqual([
      ['set', 'a', 1, 2],
      ['set', 'b', undefined, undefined],
      ['delete', 'a', 2, undefined],
      ['clear', undefined, new Map([['b', undefined]]), undefined],
    ]);
  });

  test('watches the values that it holds, and no others', () => {
    const [a, b, c] = parts('a', 'b', 'c');
    const { notes, take } = watchedNotes(new Map<string, any>(Object.entries({ a, b })));
    notes.set('a', c).set('list', []).delete('b');
    take();
    for (const each of [a, b, c]) each!.size++;
    notes.get('list').push(1);
    notes.clear();
    c!.size++;
    expect(take()).toEqual(['set notes.a.size', 'splice notes.list.0', 'clear notes']);
  });
});

describe('a Set', () => {
  test('gives one event for each edit, and the usual results', () => {
    const { notes, told } = watchedNotes(new Set([1]));
    expect(notes.add(2).add(2)).toBe(notes);
    expect([notes.delete(1), notes.delete(1)]).toEqual([true, false]);
    notes.clear();
    expect(told()).toEqual([
      ['add', undefined, undefined, 2],
      ['remove', undefined, 1, undefined],
      ['clear', undefined, new Set([2]), undefined],
    ]);
  });

  test('names a member by its position', () => {
    const [a, b, c] = parts('a', 'b', 'c');
    const { notes, take } = watchedNotes(new Set([a, b]));
    notes.add(c);
    c!.size++;
    notes.delete(a);
    for (const each of [a, b, c]) each!.size++;
    expect(take().filter((event) => event.startsWith('set'))).toEqual(
      [2, 0, 1].map((at) => `set notes.${at}.size`),
    );
  });

  test('still has a plain object that was put in', () => {
    const record = {};
    expect(watchedNotes(new Set([record])).notes.has(record)).toBe(true);
  });
});

describe('a record', () => {
  test('gives one event for each edit', () => {
    const { notes, told } = watchedNotes<any>({ a: 1 });
    Object.assign(notes, { a: 2, b: undefined, [Symbol.for('x')]: 1 });
    notes.a = 2;
    delete notes.a;
    delete notes.a;
    delete notes.toString;
    expect(notes[Symbol.for('x')]).toBe(1);
    expect(told()).toEqual([
      ['set', 'a', 1, 2],
      ['set', 'b', undefined, undefined],
      ['delete', 'a', 2, undefined],
    ]);
  });

  test('is watched at any depth', () => {
    const { notes, take } = watchedNotes<any>({ a: { b: [{ c: 1 }] } });
    const { a } = notes;
    a.b[0].c = 2;
    notes.a = { d: {} };
    notes.a.d.e = 1;
    a.b = 1;
    expect(take()).toEqual(['set notes.a.b.0.c', 'set notes.a', 'set notes.a.d.e']);
  });

  test('takes __proto__ as a key like any other', () => {
    const { notes, told } = watchedNotes<any>({});
    notes['__proto__'] = { isAdmin: true };
    expect([notes.isAdmin, Object.keys(notes)]).toEqual([undefined, ['__proto__']]);
    expect(told()).toEqual([['set', '__proto__', undefined, { isAdmin: true }]]);
  });

  test('keeps a setter of its own', () => {
    let stored = 0;
    const { notes, told } = watchedNotes({
      get level() {
        return stored;
      },
      set level(value) {
        stored = Math.min(value, 5);
      },
    });
    notes.level = 9;
    expect([stored, told()]).toEqual([5, [['set', 'level', 0, 5]]]);
  });
});

test('a property of a list that only looks like an index is no item', () => {
  const { notes, take } = watchedNotes<any>([1]);
  notes['0th'] = notes.row0 = 2;
  expect([take(), notes['0th'], notes.row0]).toEqual([[], 2, 2]);
});

test('a Set lets go of the member that was deleted, and of no other', () => {
  const [first, second] = parts('a', 'b');
  const { notes, take } = watchedNotes(new Set([first, second]));
  notes.delete(first);
  take();
  first.size = second.size = 1;
  expect(take()).toEqual(['set notes.0.size']);
});
