import * as S from 'sury';
import { statuses } from '../../data/order.ts';
import { isOnSale, isPaidIfGift, services } from '../callbacks.ts';
import { date, filledText } from './common.ts';

const sku = filledText.with(S.refine, (text) => isOnSale(text, services));
const count = S.integer.with(S.gte, 1);
const price = S.number.with(S.gte, 0);

const order = S.schema({
  status: S.union([...statuses]),
  gift: S.optional(S.boolean, false),
  createdAt: date,
  customer: S.strict(
    S.schema({ id: S.integer, name: S.string.with(S.trim).with(S.nonEmpty), email: S.email }),
  ),
  lines: S.array(
    S.union([
      S.strict(S.schema({ kind: 'goods', sku, quantity: count, price })),
      S.strict(S.schema({ kind: 'work', sku, hours: count, price })),
    ]),
  ),
});

export const parse = S.parseOrThrow(S.strict(order).with(S.refine, isPaidIfGift));
