import { expect, test } from '@jest/globals';
import { changesOf, clone, commit, equals, isChanged, rollback, type Change } from 'entt-models';
import { refusalOf } from './support/issues';
import { Line, Order, orderJson } from './support/order';

test('one declaration parses, validates and writes', () => {
  const order = Order.parse(orderJson());
  expect(order.lines[1]).toBeInstanceOf(Line);
  expect(order.valid).toBe(true);
  expect(JSON.stringify(order)).toBe(
    '{"id":7,"createdAt":"2027-01-05T10:00:00.000Z","customer":{"name":"Acme","email":"orders@example.com"},' +
      '"lines":[{"quantity":2,"price":5},{"quantity":1,"price":1.5}],"total":11.5}',
  );
});

test('bad input gets one error that a person can act on', () => {
  const input = { ...orderJson(), created_at: 'soon', lines: [{ quantity: 0, price: 1 }] };
  expect(refusalOf(() => Order.parse(input)).message).toBe(
    'Invalid Order (2 issues)\n  created_at: must be an ISO 8601 date-time\n  lines[0].quantity: must be at least 1',
  );
});

test('the same instance is watched, patched and rolled back', () => {
  const order = commit(Order.parse(orderJson()));
  const original = clone(order);
  const paths: Change['path'][] = [];
  order.watch((change) => paths.push(change.path));

  order.lines[0].quantity = 0;
  expect(Object.keys(order.errors)).toEqual(['lines.0.quantity']);
  order.lines.shift();
  order.patch({ customer: { name: 'Initech' } });
  expect(paths).toEqual([['lines', 0, 'quantity'], ['lines', 0], []]);
  expect(changesOf(order)).toEqual({ customer: { name: 'Initech' }, lines: [{ quantity: 1, price: 1.5 }] });

  rollback(order);
  expect(isChanged(order)).toBe(false);
  expect(equals(order, original)).toBe(true);
});
