import { serialize } from 'entt-models';
import { Attachment, Order, OrderPage, type OrderQuery } from '../../models';

/** Throws a response that is not OK as it is, which lets a form read the issues in it. */
async function request(path: string, init: RequestInit): Promise<unknown> {
  const response = await fetch(`/api/orders${path}`, init);
  if (!response.ok) throw response;
  return response.json();
}

async function save(method: 'POST' | 'PATCH', path: string, data: object): Promise<Order> {
  const init = { method, headers: { 'content-type': 'application/json' }, body: JSON.stringify(data) };
  return Order.parse(await request(path, init), { io: 'output' });
}

export async function listOrders(query: OrderQuery, signal: AbortSignal): Promise<OrderPage> {
  const pairs = Object.entries(serialize(query, { io: 'input' })).flatMap(([key, value]) =>
    [value].flat().map((item) => [key, String(item)]),
  );
  return OrderPage.parse(await request(`?${new URLSearchParams(pairs)}`, { signal }), { io: 'output' });
}

export function createOrder(body: object): Promise<Order> {
  return save('POST', '', body);
}

export function updateOrder(id: number, changes: object): Promise<Order> {
  return save('PATCH', `/${id}`, changes);
}

/** It names no content type, because the browser writes one with the form's boundary in it. */
export async function attachToOrder(id: number, body: FormData): Promise<Attachment> {
  return Attachment.parse(await request(`/${id}/attachments`, { method: 'POST', body }), { io: 'output' });
}

export function attachmentUrl(orderId: number, id: number): string {
  return `/api/orders/${orderId}/attachments/${id}`;
}
