import { describe, expect, test } from '@jest/globals';
import { defineModel } from 'entt-models';

const Shared = defineModel('Shared', {});
const Item = defineModel('Item', { size: { type: Number, default: 0 }, shared: Shared });
const Box = defineModel('Box', { items: [Item] });
type Box = InstanceType<typeof Box>;

/** How often a call uses a Map, a Set or a WeakMap, or takes a step through one of them or through a list. */
function operationsIn(call: () => unknown) {
  const iterators = [[], new Map(), new Set()].map((each) => Object.getPrototypeOf(each.values()));
  const methods = [Map.prototype, Set.prototype, WeakMap.prototype, ...iterators].flatMap((holder) =>
    ['get', 'set', 'has', 'add', 'delete', 'next']
      .filter((name) => name in holder)
      .map((name) => ({ holder, name, original: holder[name] })),
  );
  let count = 0;
  methods.forEach(({ holder, name, original }) => {
    holder[name] = function (this: unknown, key: unknown, value: unknown) {
      count++;
      return original.call(this, key, value);
    };
  });
  try {
    call();
  } finally {
    methods.forEach(({ holder, name, original }) => (holder[name] = original));
  }
  return count;
}

function watchedBox(length: number) {
  const shared = Shared.create();
  const box = Box.create({ items: [] });
  box.items = Array.from({ length }, () => Object.assign(new Item(), { shared }));
  const heard = { count: 0 };
  box.watch(() => heard.count++);
  return { box, heard };
}

describe('the work for a change does not depend on the length of the list', () => {
  test.each<[string, (box: Box) => unknown]>([
    ['an assignment inside an item', ({ items }) => items.at(-1)!.size++],
    ['push, then an assignment', ({ items }) => (items.push(new Item()), items[5]!.size++)],
    ['pop, then an assignment', ({ items }) => (items.pop(), items[5]!.size++)],
    ['shift, then an assignment', ({ items }) => (items.shift(), items[5]!.size++)],
    ['unshift, then an assignment', ({ items }) => (items.unshift(new Item()), items[5]!.size++)],
    ['a replacement, then an assignment', ({ items }) => (items.splice(3, 1, new Item()), items[5]!.size++)],
    [
      'a swap, then an assignment',
      ({ items }) => (([items[1], items[5]] = [items[5]!, items[1]!]), items[5]!.size++),
    ],
    ['a removal in the middle', ({ items }) => items.splice(3, 1)],
  ])('%s', (_, edit) => {
    const [short, long] = [10, 1000].map((length) => {
      const { box, heard } = watchedBox(length);
      const count = operationsIn(() => edit(box));
      expect(heard.count).toBeGreaterThan(0);
      return count;
    });
    expect(short).toBeGreaterThan(0);
    expect(long).toBe(short);
  });
});

test('items are counted again once after any number of moves, when a path is needed', () => {
  const { items } = watchedBox(1000).box;
  const usual = operationsIn(() => items[5]!.size++);
  items.splice(3, 1);
  items.splice(3, 1);
  expect(operationsIn(() => items[5]!.size++)).toBeGreaterThan(1000);
  expect(operationsIn(() => items[6]!.size++)).toBe(usual);
});

test('the work for a change grows with depth', () => {
  const Link: any = defineModel('Link', { size: Number, next: { type: () => Link, optional: true } });
  const [a, b, c] = [10, 20, 30].map((depth) => {
    const leaf = new Link();
    let root = leaf;
    while (depth--) root = Object.assign(new Link(), { next: root });
    root.watch(() => {});
    return operationsIn(() => (leaf.size = 1));
  }) as [number, number, number];
  expect(b).toBeGreaterThan(a);
  // Each level has its own copy of the path, so the steps grow too.
  expect(c - b).toBeLessThan(2 * (b - a));
});

test.each<[string, number, (box: Box) => unknown]>([
  ['a length of zero', 100_000, ({ items }) => (items.length = 0)],
  ['a new list', 10_000, (box) => (box.items = [])],
  ['splice', 10_000, ({ items }) => items.splice(0)],
  ['pop', 10_000, ({ items }) => Array.from({ length: items.length }, () => items.pop())],
  [
    'edit and shift',
    10_000,
    ({ items }) => Array.from({ length: items.length }, () => (items[0]!.size++, items.shift())),
  ],
])(
  'emptying a list by %s is linear, up to %d models that share a child',
  (_, most, empty) => {
    const [few, many] = [100, most].map((length) => {
      const { box } = watchedBox(length);
      const count = operationsIn(() => empty(box));
      expect(box.items).toHaveLength(0);
      return count / length;
    });
    expect(many).toBeGreaterThan(1);
    expect(many).toBeLessThan(few! * 1.1);
  },
  60_000,
);
