import { afterEach, expect, jest, test } from '@jest/globals';
import { commit, isChanged, rollback } from 'entt-models';
import { readFileSync } from 'node:fs';
import { Order } from '../src/order.ts';
import { tellStory } from '../src/story.ts';

const draft = () => new Order({ id: 1, creditCents: 1000 });

afterEach(() => void jest.useRealTimers());

test('the story goes as the README says', () => {
  const lines: string[] = [];
  const order = tellStory((line) => lines.push(line));
  const readme = readFileSync(new URL('../README.md', import.meta.url), 'utf8');
  expect(lines).toEqual(/```text\n(.*?)\n```/s.exec(readme)![1]!.split('\n'));
  expect([order.status, order.totalCents, isChanged(order)]).toEqual(['placed', 1500, false]);
});

test('a line refuses a bad quantity, whether it is new or not', () => {
  const order = draft();
  order.add('bolt', 100, 2);
  expect(() => order.add('bolt', 100, -1)).toThrow('quantity: must be at least 1');
  expect(() => (order.lines[0]!.quantity = 0)).toThrow('quantity: must be at least 1');
  expect(order.totalCents).toBe(200);
});

test('an order is placed once, with lines, and within its credit', () => {
  const order = draft();
  expect(() => order.place()).toThrow('has no lines');
  order.add('bolt', 1000);
  expect(() => order.patch({ credit_cents: 999 })).toThrow('over the credit limit');
  order.place();
  expect(() => order.place()).toThrow('already placed');
  expect(() => order.add('bolt', 1)).toThrow('already placed');
});

test('a nested change moves the stamp, and a rollback moves it back', () => {
  jest.useFakeTimers({ now: 1000 });
  const order = draft();
  expect(order.updatedAt).toBeUndefined();
  order.add('bolt', 100);
  commit(order);
  jest.setSystemTime(2000);
  order.lines[0]!.quantity = 2;
  expect(order.updatedAt!.getTime()).toBe(2000);
  jest.setSystemTime(3000);
  expect(rollback(order).updatedAt!.getTime()).toBe(1000);
});
