import { statuses } from '../../data/order.ts';
import { date, parser, type } from './common.ts';

const order = type({
  id: 'number.integer',
  status: type.enumerated(...statuses),
  gift: 'boolean',
  createdAt: date,
  customer: { id: 'number.integer', name: 'string > 0', email: 'string.email' },
  lines: type({ sku: 'string > 0', quantity: 'number.integer >= 1', price: 'number >= 0' }).array(),
});

export const parse = parser(order);

export function messages(input: unknown): string[] {
  const result = order(input);
  return result instanceof type.errors ? result.issues.map((issue) => issue.message) : [];
}
