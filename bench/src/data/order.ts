import { Random } from './random.ts';
import { boolean, but, choice, date, integer, list, number, object, text } from './shape.ts';
import { overTheWire } from './wire.ts';

export const statuses = ['pending', 'paid', 'shipped'] as const;

export interface Order<Time = Date> {
  id: number;
  status: (typeof statuses)[number];
  gift: boolean;
  createdAt: Time;
  customer: { id: number; name: string; email: string };
  lines: { sku: string; quantity: number; price: number }[];
}

/** What the route answers to every order. */
export const orderReply = { accepted: true };

export const customerFields = {
  id: integer,
  name: but(text, ''),
  email: but(text, 'nobody', 'two words@example.com', 'a@'),
};

export const lineFields = { sku: but(text, ''), quantity: but(integer, 0), price: but(number, -0.5) };

export const orderFields = {
  id: integer,
  status: choice,
  gift: boolean,
  createdAt: date,
  customer: object(customerFields),
  lines: list(object(lineFields)),
};

export const orderShape = object(orderFields);

/** One input in four has a key that the model does not know. */
export function orderInputs(count: number, lineCount = 5): Order<string>[] {
  const random = new Random(2);
  const orders = Array.from({ length: count }, (_, index) => ({
    id: index + 1,
    status: random.pick(statuses),
    gift: random.oneIn(5),
    createdAt: random.time(),
    customer: {
      id: random.integer(1, 1e6),
      name: random.word(),
      email: `${random.word()}@${random.word()}.example`,
    },
    lines: Array.from({ length: lineCount }, () => ({
      sku: random.word(),
      quantity: random.integer(1, 9),
      price: random.amount(),
    })),
    trace: random.oneIn(4) ? random.word() : undefined,
  }));
  return overTheWire(orders);
}
