import * as v from 'valibot';
import { statuses } from '../../data/order.ts';
import { isOnSale, isPaidIfGift, services } from '../callbacks.ts';
import { date, integer, parser } from './common.ts';

const sku = v.pipe(
  v.string(),
  v.minLength(1),
  v.check((text) => isOnSale(text, services)),
);
const count = v.pipe(v.number(), v.integer(), v.minValue(1));
const price = v.pipe(v.number(), v.minValue(0));

const order = v.strictObject({
  status: v.picklist(statuses),
  gift: v.optional(v.boolean(), false),
  createdAt: date,
  customer: v.strictObject({
    id: integer,
    name: v.pipe(v.string(), v.trim(), v.minLength(1)),
    email: v.pipe(v.string(), v.email()),
  }),
  lines: v.array(
    v.variant('kind', [
      v.strictObject({ kind: v.literal('goods'), sku, quantity: count, price }),
      v.strictObject({ kind: v.literal('work'), sku, hours: count, price }),
    ]),
  ),
});

export const parse = parser(v.pipe(order, v.check<v.InferOutput<typeof order>>(isPaidIfGift)));
