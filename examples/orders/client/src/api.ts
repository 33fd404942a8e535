import { toQuery } from 'entt-models';
import { Attachment, Order, OrderPage, type OrderQuery } from '../../models';
import { language } from './language';

/** The server holds a save that the sender did not know of. */
export class Conflict extends Error {
  constructor(readonly stored: Order) {
    super('The order has been saved in the meantime');
  }
}

/** After any other failure, such as a lost reply or a gateway's 504, the server may have done what was asked. */
export function isRefusal(error: unknown): boolean {
  return error instanceof Response && error.status < 500;
}

/** Throws a response that is not OK as it is, which lets a form read the issues in it. */
async function request(path: string, init: RequestInit = {}): Promise<unknown> {
  const headers = { ...init.headers, 'accept-language': language.value };
  const response = await fetch(`/api/orders${path}`, {
    signal: AbortSignal.timeout(60_000),
    ...init,
    headers,
  });
  if (!response.ok) throw response;
  return response.json();
}

/** For `cast`, which runs no rules: an order from before a rule must open, so that it can be corrected. */
const OUTPUT = { io: 'output' } as const;

async function save(method: 'POST' | 'PATCH', path: string, data: object): Promise<Order> {
  const init = { method, headers: { 'content-type': 'application/json' }, body: JSON.stringify(data) };
  try {
    return Order.cast(await request(path, init), OUTPUT);
  } catch (error) {
    if (!(error instanceof Response && error.status === 409)) throw error;
    const { id } = await error.json();
    throw new Conflict(Order.cast(await request(`/${id}`), OUTPUT));
  }
}

export async function listOrders(query: OrderQuery, signal: AbortSignal): Promise<OrderPage> {
  return OrderPage.cast(await request(`?${toQuery(query)}`, { signal }), OUTPUT);
}

/** One key makes one order, however often it is sent. */
export function createOrder(key: string, body: object): Promise<Order> {
  return save('POST', `?key=${key}`, body);
}

export function updateOrder({ id, version }: Order, changes: object): Promise<Order> {
  return save('PATCH', `/${id}?version=${version}`, changes);
}

/** It names no content type, because the browser writes one with the form's boundary in it. */
export async function attachToOrder(id: number, body: FormData): Promise<Attachment> {
  return Attachment.parse(await request(`/${id}/attachments`, { method: 'POST', body }), OUTPUT);
}

export function attachmentUrl(orderId: number, id: number): string {
  return `/api/orders/${orderId}/attachments/${id}`;
}
