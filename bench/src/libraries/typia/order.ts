import typia, { type tags } from 'typia';
import type { statuses } from '../../data/order.ts';
import type { DateText, FilledText, Integer } from './common.ts';

interface Order {
  id: Integer;
  status: (typeof statuses)[number];
  gift: boolean;
  createdAt: DateText;
  customer: { id: Integer; name: FilledText; email: string & tags.Format<'email'> };
  lines: { sku: FilledText; quantity: Integer & tags.Minimum<1>; price: number & tags.Minimum<0> }[];
}

const validate = typia.misc.createValidateClone<Order>();

export const parse = typia.misc.createAssertClone<Order>();

/** typia words no message: the expected type is the nearest thing it has. */
export function messages(input: unknown): string[] {
  const result = validate(input);
  return result.success ? [] : result.errors.map((error) => error.expected);
}
