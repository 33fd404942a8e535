import { expect, test } from '@jest/globals';
import { EnTT, Property } from 'entt-models';
import { buildSchema, graphql } from 'graphql';
import { Line, Order, orderJson } from '../support/order';

const schema = buildSchema(`
  type Line { quantity: Int! price: Float! }
  type Order { id: Int! total: Float! lines: [Line!]! }
  input NewLine { quantity: Int price: Float! }
  type Query { name: String! order: Order! }
  type Mutation { add(line: NewLine!): Order! }
`);

class Shop extends EnTT {
  @Property(String, { get: (name) => name.toUpperCase() }) name!: string;
  @Property(Order) order!: Order;

  add({ line }: { line: unknown }) {
    this.order.lines.push(Line.parse(line));
    return this.order;
  }
}

const run = (source: string, rootValue = Shop.parse({ name: 'Acme', order: orderJson() })) =>
  graphql({ schema, source, rootValue });

test('an instance is a root value: fields, get hooks, computed fields and lists resolve', async () => {
  expect(await run('{ name order { total lines { quantity } } }')).toEqual({
    data: { name: 'ACME', order: { total: 11.5, lines: [{ quantity: 2 }, { quantity: 1 }] } },
  });
});

test('a method is a resolver, on a watched instance too, and its arguments can be parsed', async () => {
  const shop = Shop.parse({ name: 'Acme', order: orderJson() });
  const paths: unknown[] = [];
  shop.watch(({ path }) => paths.push(path));
  expect(await run('mutation { add(line: { price: 3 }) { total } }', shop)).toEqual({
    data: { add: { total: 14.5 } },
  });
  expect(paths).toEqual([['order', 'lines', 2]]);
});

test('a refusal becomes a GraphQL error', async () => {
  const { errors } = await run('mutation { add(line: { quantity: 0, price: 3 }) { id } }');
  expect(errors![0].message).toBe('Invalid Line (1 issue)\n  quantity: must be at least 1');
});
