import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { describe, expect, test } from '@jest/globals';
import { EnTT, Property, clone, commit, defineModel, watch } from 'entt-models';
import { Order, orderJson } from '../support/order';
import { Machine, listen, part } from './support';

const machine = () =>
  Machine.parse({ parts: [{ tags: ['a'] }], bySlot: { a: {} }, worn: [{}], byName: { b: {} }, grid: [[1]] });

describe.each([
  ['an order', () => Order.parse(orderJson())],
  ['a model with every kind of collection', machine],
])('%s, watched and committed', (_, make: () => object) => {
  const plain = make();
  const live = commit(make());
  listen(live);

  test('has the same keys, in the same order, and no internals', () => {
    expect(Object.keys(live)).toEqual(Object.keys(plain));
    expect(Reflect.ownKeys({ ...live })).toEqual(Object.keys(plain));
  });

  test('is equal to one that is not', () => {
    expect(live).toStrictEqual(plain);
    expect({ ...live }).toEqual({ ...plain });
    assert.deepEqual(live, plain);
  });

  test('prints and stringifies as one that is not', () => {
    expect(inspect(live, { depth: 9 })).toBe(inspect(plain, { depth: 9 }));
    expect(JSON.stringify(live)).toBe(JSON.stringify(plain));
  });
});

test('an instance that uses nothing live has data properties and nothing else', () => {
  const order = Order.parse(orderJson());
  order.update(() => (order.id = 8));
  order.update();
  expect(new Set(Reflect.ownKeys(order))).toEqual(new Set(['id', 'createdAt', 'customer', 'lines']));
  expect(Object.getOwnPropertyDescriptor(order, 'id')).toMatchObject({ value: 8, writable: true });
});

test('only the fields that ask for an accessor have one, until the first watch', () => {
  const item = defineModel('Item', { a: Number, b: { type: Number, cast: true } }).create({ a: 1, b: 2 });
  const accessors = () => ['a', 'b'].filter((key) => Object.getOwnPropertyDescriptor(item, key)!.get);
  expect(accessors()).toEqual(['b']);
  listen(item);
  expect(accessors()).toEqual(['a', 'b']);
});

test('an absent field becomes a key when it is given a value', () => {
  const item = defineModel('Item', { note: { type: String, optional: true } }).create();
  const { take } = listen(item);
  expect([Object.keys(item), Object.keys(clone(item))]).toEqual([[], []]);
  item.note = 'a';
  expect([Object.keys(item), take()]).toEqual([['note'], ['set note']]);
});

test('local state keeps its place, and is not watched', () => {
  class Form extends EnTT {
    @Property(String) first = '';
    isOpen = false;
    @Property(String) last = '';
  }
  const form = new Form();
  const { take } = listen(form);
  form.isOpen = true;
  expect([Object.entries(form).join(' '), take()]).toEqual(['first, isOpen,true last,', []]);
});

test('fields may be named after members of EnTT and of Object', () => {
  const names = ['watch', 'errors', 'valueOf', 'toString'];
  const props = Object.fromEntries(names.map((name) => [name, { type: Number, optional: true }]));
  const odd: any = defineModel('Odd', props).parse({});
  expect(names.map((name) => odd[name])).toEqual(names.map(() => undefined));
  const { events } = listen(odd);
  for (const name of names) odd[name] = 1;
  expect(events.map(({ path, oldValue }) => [path[0], oldValue])).toEqual(
    names.map((name) => [name, undefined]),
  );
});

test('a watched cycle prints as a cycle', () => {
  const ring = part('a');
  ring.next = ring;
  listen(ring);
  expect(inspect(ring, { depth: 5 })).toContain('[Circular');
});

test('printing shows the present state, or what the class wants shown', () => {
  const item = Object.assign(part('a'), { local: 1 as number | undefined });
  listen(item);
  expect(inspect(item)).toContain('local');
  item.name = 'b';
  delete item.local;
  expect(inspect(item)).toMatch(/^(?!.*local).*name: 'b'/s);
  const secret = new (class extends Machine {
    [inspect.custom]() {
      return 'secret';
    }
  })();
  listen(secret);
  expect(inspect(secret)).toBe('secret');
});

test('structuredClone takes a watched instance, but not one with a watched list: clone it first', () => {
  const order = Order.parse(orderJson());
  listen(order);
  expect(structuredClone(order.customer).name).toBe('Acme');
  expect(() => structuredClone(order)).toThrow('could not be cloned');
  expect(structuredClone(clone(order)).lines[0]!.price).toBe(5);
});

test.each([Object.freeze, Object.seal, Object.preventExtensions])('watch refuses after %p', (lock: any) => {
  const Item = defineModel('Item', { a: Number, b: { type: Number, cast: true } });
  for (const instance of [part('a'), Item.create({ a: 1, b: 2 })]) {
    const before = { ...lock(instance) };
    expect(() => watch(instance, () => {})).toThrow('frozen or sealed');
    expect({ ...instance }).toEqual(before);
  }
});

test('frozen values inside a watched instance are left as they are', () => {
  const item = part();
  const list = Object.freeze([{ a: 1 }]);
  Object.assign(item, { next: Object.freeze(part('b')), link: Object.freeze({ list }) });
  const { take } = listen(item);
  expect(() => item.link.list.push(1)).toThrow(TypeError);
  expect(() => (item.link.list = [])).toThrow(TypeError);
  expect(() => (item.link.other = [])).toThrow(TypeError);
  expect([item.next!.name, item.link, take()]).toEqual(['b', { list: [{ a: 1 }] }, []]);
});
