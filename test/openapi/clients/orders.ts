import createClient from 'openapi-fetch';
import type { components, paths } from './orders.api';

type OrderStatus = components['schemas']['OrderStatus'];

const api = createClient<paths>();
const draft = {
  reference: 'PO-1001',
  customer: { name: 'Harbour Supplies' },
  lines: [{ product: 'Mooring rope', unit_price: 2450 }],
};

export async function placeOrder(): Promise<number | string[]> {
  const { data, error } = await api.POST('/api/orders', { body: draft });
  if (error && 'id' in error) return [error.message];
  if (error)
    return error.issues.map(({ path, message, params }) => `${path.join('.')}: ${message} ${params.min}`);
  await api.PATCH('/api/orders/{id}', { params: { path: data }, body: { status: 'placed', notes: null } });
  return data.total;
}

export async function statusesAmong(status: OrderStatus[]): Promise<OrderStatus[]> {
  const { data } = await api.GET('/api/orders', { params: { query: { status, page_size: 50 } } });
  return data?.items.map((order) => order.status) ?? [];
}

export async function marginOf(id: number): Promise<number | undefined> {
  const { data } = await api.GET('/api/orders/{id}', { params: { path: { id } } });
  return data?.cost === undefined ? undefined : data.total - data.cost;
}

export async function wrongUses(): Promise<unknown> {
  // @ts-expect-error: there is no such status
  await api.POST('/api/orders', { body: { ...draft, status: 'lost' } });
  // @ts-expect-error: an order needs a customer
  await api.POST('/api/orders', { body: { reference: 'PO-1', lines: [] } });
  // @ts-expect-error: the wire name is unit_price
  await api.POST('/api/orders', { body: { ...draft, lines: [{ product: 'Rope', unitPrice: 1 }] } });
  // @ts-expect-error: a required field cannot be cleared
  await api.PATCH('/api/orders/{id}', { params: { path: { id: 1 } }, body: { reference: null } });
  // @ts-expect-error: the id is a number
  await api.GET('/api/orders/{id}', { params: { path: { id: '1' } } });
  // @ts-expect-error: the query takes the same statuses
  await api.GET('/api/orders', { params: { query: { status: ['lost'] } } });
  const { data } = await api.GET('/api/orders/{id}', { params: { path: { id: 1 } } });
  // @ts-expect-error: only staff are sent the cost
  data!.cost.toFixed();
  // @ts-expect-error: an order may have no notes
  return data!.notes.length;
}
