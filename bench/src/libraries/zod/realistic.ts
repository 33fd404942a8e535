import * as z from 'zod';
import { isPaidIfGift } from '../callbacks.ts';
import { parser } from './common.ts';
import { skuOnSale, taggedLine } from './features.ts';
import { customer, schema as order } from './order.ts';

export const parse = parser(
  order
    .omit({ id: true })
    .extend({
      gift: z.boolean().default(false),
      customer: customer.extend({ name: z.string().trim().min(1) }).strict(),
      lines: z.array(taggedLine(skuOnSale, z.strictObject)),
    })
    .strict()
    .refine(isPaidIfGift),
);
