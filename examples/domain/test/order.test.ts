import { afterEach, expect, jest, test } from '@jest/globals';
import { commit, equals, isChanged, rollback, trackHistory } from 'entt-models';
import { readFileSync } from 'node:fs';
import { Money } from '../src/money.ts';
import { Order } from '../src/order.ts';
import { tellStory } from '../src/story.ts';

const euros = (cents: number) => new Money(cents, 'EUR');
const draft = () =>
  new Order({ id: 1, customerName: 'Acme', customerEmail: 'orders@example.com', credit: euros(1000) });
const stored = () => JSON.parse(readFileSync(new URL('../stored/order-7.json', import.meta.url), 'utf8'));

afterEach(() => void jest.useRealTimers());

test('the story goes as the README says', () => {
  const lines: string[] = [];
  const order = tellStory((line) => lines.push(line));
  const readme = readFileSync(new URL('../README.md', import.meta.url), 'utf8');
  expect(lines).toEqual(/```text\n(.*?)\n```/s.exec(readme)![1]!.split('\n'));
  expect([order.status, order.total.cents, isChanged(order)]).toEqual(['placed', 10400, false]);
});

test('a line refuses a bad quantity, whether it is new or not', () => {
  const order = draft();
  order.add('bolt', euros(100), 2);
  expect(() => order.add('bolt', euros(100), -1)).toThrow('quantity: must be at least 1');
  expect(() => (order.lines[0]!.quantity = 0)).toThrow('quantity: must be at least 1');
  expect(order.total.cents).toBe(200);
});

test('an order is placed once, with lines, and within its credit', () => {
  const order = draft();
  expect(() => order.place()).toThrow('has no lines');
  order.add('bolt', euros(1000));
  expect(() => order.patch({ credit: { cents: 999 } })).toThrow('over the credit limit');
  order.place();
  expect(() => order.place()).toThrow('already placed');
  expect(() => order.add('bolt', euros(1))).toThrow('already placed');
});

test('a nested change moves the stamp, and a rollback moves it back', () => {
  jest.useFakeTimers({ now: 1000 });
  const order = draft();
  expect(order.updatedAt).toBeUndefined();
  order.add('bolt', euros(100));
  commit(order);
  jest.setSystemTime(2000);
  order.lines[0]!.quantity = 2;
  expect(order.updatedAt!.getTime()).toBe(2000);
  jest.setSystemTime(3000);
  expect(rollback(order).updatedAt!.getTime()).toBe(1000);
});

test('a file of version 1 opens at version 3, and what is then written opens as it is', () => {
  const order = Order.parse(stored());
  expect(order.serialize()).toEqual({
    _v: 3,
    id: 7,
    status: 'draft',
    customer_name: 'Acme',
    customer_email: 'orders@example.com',
    credit: { cents: 5000, currency: 'EUR' },
    lines: [{ sku: 'bolt', quantity: 4, unit_price: { cents: 250, currency: 'EUR' } }],
  });
  expect(equals(Order.parse(order.serialize()), order)).toBe(true);
  expect(() => Order.parse({ ...stored(), customer: 'Acme' })).toThrow('from version 1 to 2');
});

test('money is frozen, never negative, and of one currency, however it is loaded', () => {
  const order = Order.parse(stored());
  expect(Object.isFrozen(order.credit)).toBe(true);
  expect(() => Order.parse({ ...stored(), credit_cents: -1 })).toThrow('credit: must not be negative');
  expect(() => order.patch({ credit: { currency: 'CHF' } })).toThrow('another currency');
});

test('the setter keeps a placed order from being undone', () => {
  const order = Order.parse(stored());
  const history = trackHistory(order);
  order.place();
  expect(history.undo).toThrow('already placed');
  expect(order.status).toBe('placed');
});
