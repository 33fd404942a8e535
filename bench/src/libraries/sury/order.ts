import * as S from 'sury';
import { statuses } from '../../data/order.ts';
import { date, filledText } from './common.ts';

const order = S.schema({
  id: S.integer,
  status: S.union([...statuses]),
  gift: S.boolean,
  createdAt: date,
  customer: { id: S.integer, name: filledText, email: S.email },
  lines: S.array({ sku: filledText, quantity: S.integer.with(S.gte, 1), price: S.number.with(S.gte, 0) }),
});

export const parse = S.parseOrThrow(order);
