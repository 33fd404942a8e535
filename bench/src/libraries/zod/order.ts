import * as z from 'zod';
import { statuses } from '../../data/order.ts';
import { date, prepare } from './common.ts';

export const customer = z.object({ id: z.int(), name: z.string().min(1), email: z.email() });
export const line = z.object({ sku: z.string().min(1), quantity: z.int().min(1), price: z.number().min(0) });
export const schema = z.object({
  id: z.int(),
  status: z.enum(statuses),
  gift: z.boolean(),
  createdAt: date,
  customer,
  lines: z.array(line),
});

const order = prepare(schema);

export const parse = (input: unknown): unknown => order.parse(input);

export const messages = (input: unknown): string[] =>
  order.safeParse(input).error?.issues.map((issue) => issue.message) ?? [];
