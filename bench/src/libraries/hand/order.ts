import type { Order } from '../../data/order.ts';
import {
  array,
  atLeast,
  boolean,
  date,
  filledText,
  integer,
  matching,
  number,
  object,
  refuse,
  writeDate,
} from './common.ts';

const emailPattern = /^[\w.%+'-]+@(?:[A-Za-z0-9-]+\.)+[A-Za-z]{2,}$/;

function readLines(items: unknown[]): Order['lines'] {
  const lines: Order['lines'] = new Array(items.length);
  for (let index = 0; index < items.length; index++) {
    const { sku, quantity, price } = object(items[index]);
    lines[index] = {
      sku: filledText(sku),
      quantity: atLeast(integer(quantity), 1),
      price: atLeast(number(price), 0),
    };
  }
  return lines;
}

function readCustomer(input: unknown): Order['customer'] {
  const { id, name, email } = object(input);
  return { id: integer(id), name: filledText(name), email: matching(email, emailPattern) };
}

export function parse(input: unknown): Order {
  const { id, status, gift, createdAt, customer, lines } = object(input);
  return {
    id: integer(id),
    status: status === 'pending' || status === 'paid' || status === 'shipped' ? status : refuse('a status'),
    gift: boolean(gift),
    createdAt: date(createdAt),
    customer: readCustomer(customer),
    lines: readLines(array(lines)),
  };
}

export function serialize({ id, status, gift, createdAt, customer, lines }: Order): Order<string> {
  return {
    id,
    status,
    gift,
    createdAt: writeDate(createdAt),
    customer: { id: customer.id, name: customer.name, email: customer.email },
    lines: lines.map(({ sku, quantity, price }) => ({ sku, quantity, price })),
  };
}
