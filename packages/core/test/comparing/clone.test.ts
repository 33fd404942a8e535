import { expect, test } from '@jest/globals';
import Decimal from 'decimal.js';
import { EnTT, Property, clone, commit, defineModel, equals, isChanged } from 'entt-models';
import { Machine, Part, listen, part } from '../live/support';
import { Order, orderJson } from '../support/order';

test('copies at every depth, and shares nothing that can change', () => {
  const input = {
    builtAt: '2027-01-05T10:00:00Z',
    parts: [{}],
    bySlot: { a: {} },
    worn: [{}],
    byName: { a: {} },
  };
  const copy = clone(Machine.parse(input));
  const second = clone(copy);
  second.builtAt!.setTime(0);
  for (const each of [...second.parts, ...second.bySlot.values(), ...second.worn, second.byName.a!]) {
    each.tags.push('x');
  }
  expect(copy).toStrictEqual(Machine.parse(input));
});

test('keeps hidden fields, kept keys, bad values, cleared defaults, sharing and value objects', () => {
  expect(clone(Order.parse(orderJson())).customer.password).toBe('hunter2');
  const item: any = Part.cast({ size: 'big', colour: 'red' }, { unknownKeys: 'keep' });
  const [shared, price] = [part(), new Decimal(1)];
  Object.assign(item, { name: undefined, next: shared, link: [shared, price] });
  const copy = clone(item);
  expect([copy.size, copy.serialize().colour, copy.name]).toEqual(['big', 'red', undefined]);
  expect(copy.link[0]).toBe(copy.next);
  expect(copy.link[1]).toBe(price);
});

test('leaves watchers, local state and the last commit behind', () => {
  class Form extends EnTT {
    @Property(String) name = '';
    isOpen = false;
  }
  const form = commit(Object.assign(new Form(), { name: 'a', isOpen: true }));
  const { take } = listen(form);
  const copy = clone(form);
  expect([copy.isOpen, isChanged(copy)]).toEqual([false, true]);
  copy.name = 'b';
  expect(take()).toEqual([]);
});

test('copies a key named __proto__, and data nested deeper than the stack', () => {
  const record = clone(JSON.parse('{"__proto__": {"isAdmin": true}}'));
  expect([record.isAdmin, Object.keys(record)]).toEqual([undefined, ['__proto__']]);
  let deep: unknown = [];
  for (let depth = 0; depth < 20_000; depth++) deep = [{ deep }];
  expect(equals(clone(deep), deep)).toBe(true);
});

test('copies into a target the fields that both have, in one event', () => {
  const source = Part.parse({ name: 'a', size: 2, tags: ['x'], colour: 'red' }, { unknownKeys: 'keep' });
  source.link = source;
  const target = new (defineModel('Card', { name: String, tags: [String], link: Object, other: Number }))();
  const { take } = listen(Object.assign(target, { other: 1 }));
  expect(clone(source, { target })).toBe(target);
  source.tags.push('y');
  expect({ ...target, link: target.link === target }).toEqual({
    name: 'a',
    tags: ['x'],
    link: true,
    other: 1,
    colour: 'red',
  });
  expect(take()).toEqual(['update']);
  expect(() => clone(source, { target: new Order() })).toThrow('shares no field');
});
