import { statuses } from '../../data/order.ts';
import { ajv, boolean, date, filledText, integer, list, number, object, parser, text } from './common.ts';

const order = object({
  id: integer,
  status: { enum: statuses },
  gift: boolean,
  createdAt: date,
  customer: object({ id: integer, name: filledText, email: { ...text, format: 'email' } }),
  lines: list(
    object({ sku: filledText, quantity: { ...integer, minimum: 1 }, price: { ...number, minimum: 0 } }),
  ),
});

const validate = ajv.compile(order);

export const parse = parser(order);

export const messages = (input: unknown): string[] =>
  validate(input) ? [] : (validate.errors ?? []).map((error) => error.message ?? '');
