import * as v from 'valibot';
import { statuses } from '../../data/order.ts';
import { date, filledText, integer, parser } from './common.ts';

const order = v.object({
  id: integer,
  status: v.picklist(statuses),
  gift: v.boolean(),
  createdAt: date,
  customer: v.object({ id: integer, name: filledText, email: v.pipe(v.string(), v.email()) }),
  lines: v.array(
    v.object({
      sku: filledText,
      quantity: v.pipe(v.number(), v.integer(), v.minValue(1)),
      price: v.pipe(v.number(), v.minValue(0)),
    }),
  ),
});

export const parse = parser(order);

export const messages = (input: unknown): string[] =>
  v.safeParse(order, input).issues?.map((issue) => issue.message) ?? [];
