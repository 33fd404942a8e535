import { describe, expect, test } from '@jest/globals';
import {
  clone,
  commit,
  defineModel,
  isChanged,
  min,
  rollback,
  EnTT,
  Integer,
  Property,
  codec,
  setOf,
} from 'entt-models';
import { Machine, Part, listen, part } from '../live/support';
import { reactive } from 'vue';

const machine = () =>
  Machine.parse({
    builtAt: '2027-01-05T10:00:00Z',
    main: { next: {} },
    parts: [{ name: 'a' }, { name: 'b' }],
    bySlot: { a: {} },
    worn: [{}],
    byName: { a: {} },
    notes: { list: [1] },
  });

const edits: [string, (machine: Machine) => unknown][] = [
  ['a field', (each) => (each.name = 'x')],
  ['an absent field', (each) => (each.spare = part())],
  ['a cleared field', (each) => (each.main = undefined)],
  ['a date, in place', (each) => each.builtAt!.setTime(0)],
  ['a nested field', (each) => each.main!.next!.size++],
  ['a child that is then removed', (each) => (each.parts[1]!.size++, each.parts.pop())],
  ['the order of a list', (each) => each.parts.reverse()],
  ['a Map', (each) => each.bySlot.clear()],
  ['a member of a Set', (each) => [...each.worn][0]!.size++],
  ['a record', (each) => delete each.byName.a],
  ['untyped data', (each) => each.notes.list.push(2)],
];

test.each(edits)('a change to %s is seen and rolled back, again and again', (_, edit) => {
  const instance = commit(machine());
  for (const isWatched of [false, false, true]) {
    if (isWatched) listen(instance);
    expect(isChanged(instance)).toBe(false);
    edit(instance);
    expect(isChanged(instance)).toBe(true);
    expect(rollback(instance)).toEqual(machine());
  }
});

test('a value that is changed back is unchanged', () => {
  const instance = commit(machine());
  instance.name = 'x';
  Object.assign(instance, { name: '', main: clone(instance.main) });
  expect(isChanged(instance)).toBe(false);
});

test('isChanged answers for one field, by its own equals if it has one', () => {
  const equals = (a: string, b: string) => a.toLowerCase() === b.toLowerCase();
  const tag = commit(
    defineModel('Tag', { name: { type: String, equals }, size: Number }).create({ name: 'a', size: 1 }),
  );
  tag.name = 'A';
  expect([isChanged(tag), isChanged(tag, 'name')]).toEqual([false, false]);
  tag.size = 2;
  expect([isChanged(tag, 'name'), isChanged(tag, 'size')]).toEqual([false, true]);
  expect(rollback(tag).name).toBe('a');
  expect(() => isChanged(tag, 'valid')).toThrow('Tag has no stored field "valid"');
});

test('rollback brings the same instances back, in one event, and they are watched', () => {
  const instance = commit(machine());
  const { main, parts } = instance;
  const [a, b] = parts;
  const { events, take } = listen(instance);
  const { readings } = instance;
  rollback(instance);
  expect(take()).toEqual([]);
  const stranger = (instance.main = clone(main)!);
  instance.parts.shift()!.size = 5;
  take();
  rollback(instance);
  expect(events[0]!.changes!.map(({ path }) => path.join('.'))).toEqual(['main', 'parts', 'parts.0.size']);
  [main, a, b, readings].forEach((each, index) =>
    expect([instance.main, ...instance.parts, instance.readings][index]).toBe(each),
  );
  a!.size = stranger.size = 1;
  expect(take()).toEqual(['update', 'set parts.0.size']);
});

test('a commit covers nested instances, which can be rolled back or committed alone', () => {
  const instance = commit(machine());
  const [a, b] = instance.parts as [Part, Part];
  a.size = b.size = 1;
  rollback(a);
  commit(b);
  expect([a.size, b.size, isChanged(a), isChanged(b), isChanged(instance)]).toEqual([
    0,
    1,
    false,
    false,
    true,
  ]);
  expect(rollback(instance).parts[1]!.size).toBe(0);
});

test('a later commit replaces an earlier one', () => {
  const item = commit(part('a'));
  item.name = 'b';
  commit(item).name = 'c';
  expect(rollback(item).name).toBe('b');
});

test('rollback runs no set hook, and forgets a refused assignment', () => {
  const Stock = defineModel('Stock', {
    doubled: { type: Number, set: (value: number) => value * 2 },
    count: { type: Number, reject: true, rules: min(0) },
  });
  const stock = commit(Stock.create({ doubled: 1, count: 1 }));
  Object.assign(stock, { doubled: 5, count: -1 });
  expect([rollback(stock).doubled, stock.valid]).toEqual([2, true]);
});

test('kept unknown keys are tracked too', () => {
  const item: any = commit(Part.parse({ colour: ['red'] }, { unknownKeys: 'keep' }));
  item.colour.push('blue');
  item.patch({ shape: 'round' }, { unknownKeys: 'keep' });
  expect(isChanged(item)).toBe(true);
  expect(rollback(item).serialize()).toEqual({ ...part().serialize(), colour: ['red'] });
  expect(isChanged(item)).toBe(false);
});

test('a frozen instance cannot be committed, but may be inside one that is', () => {
  const frozen = Object.freeze(part());
  expect(() => commit(frozen)).toThrow('A frozen or sealed Part cannot be committed');
  const instance = commit(Machine.create({ main: frozen }));
  instance.main = undefined;
  expect(rollback(instance).main).toBe(frozen);
});

describe('before any commit', () => {
  const Row = defineModel('Row', {
    id: { type: Number, readOnly: true, optional: true },
    size: { type: Number, default: 1 },
    main: { type: Part, default: () => part('usual') },
  });

  test('the baseline is the defaults', () => {
    expect([Row.create(), Row.create({ size: 2 })].map((row) => isChanged(row))).toEqual([false, true]);
  });

  test('rollback gives the defaults, and keeps a read-only field', () => {
    const row = rollback(Row.create({ id: 7, size: 2, main: { name: 'other' } }));
    expect(row).toStrictEqual(Row.create({ id: 7 }));
  });
});

test('setters that check each other are restored and copied in an order that suits them', () => {
  class Span extends EnTT {
    #low = 0;
    #high = 5;
    @Property(Integer) get low() {
      return this.#low;
    }
    set low(low: number) {
      if (low > this.#high) throw new RangeError('must not pass the end');
      this.#low = low;
    }
    @Property(Integer) get high() {
      return this.#high;
    }
    set high(high: number) {
      if (high < this.#low) throw new RangeError('must not pass the start');
      this.#high = high;
    }
  }
  const span = commit(Object.assign(new Span(), { high: 20, low: 10 }));
  Object.assign(span, { low: 0, high: 1 });
  expect([rollback(span).serialize(), clone(span).serialize()]).toEqual(Array(2).fill({ low: 10, high: 20 }));
});

class Label {
  constructor(readonly text: string) {}
  toString() {
    return this.text;
  }
}

test.each<[string, (text: string) => any]>([
  ['a class', (text) => new URL(`https://${text}.example`)],
  [
    'a class with only #private state',
    (text) =>
      new (class {
        #text = text;
        toString = () => this.#text;
      })(),
  ],
  ['plain objects', (text) => ({ toString: () => text })],
  ['a class with fields', (text) => new Label(text)],
])('under Vue, a Set of a codec for %s is unchanged after a commit', (_, decode) => {
  const Item = codec({
    name: 'item',
    wire: String,
    is: (value) => typeof value === 'object',
    decode,
    encode: String,
  });
  const shelf = commit(reactive(defineModel('Shelf', { items: setOf(Item) }).parse({ items: ['a', 'b'] })));
  expect(isChanged(shelf)).toBe(false);
  shelf.items.add(decode('c'));
  expect(isChanged(shelf)).toBe(true);
});
