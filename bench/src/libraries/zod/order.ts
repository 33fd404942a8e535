import * as z from 'zod';
import { statuses } from '../../data/order.ts';
import { date, prepare } from './common.ts';

const order = prepare(
  z.object({
    id: z.int(),
    status: z.enum(statuses),
    gift: z.boolean(),
    createdAt: date,
    customer: z.object({ id: z.int(), name: z.string().min(1), email: z.email() }),
    lines: z.array(z.object({ sku: z.string().min(1), quantity: z.int().min(1), price: z.number().min(0) })),
  }),
);

export const parse = (input: unknown): unknown => order.parse(input);

export const messages = (input: unknown): string[] =>
  order.safeParse(input).error?.issues.map((issue) => issue.message) ?? [];
