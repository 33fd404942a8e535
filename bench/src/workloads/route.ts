import assert from 'node:assert/strict';
import type { Gap } from '../checks/gaps.ts';
import { compareResult } from '../checks/result.ts';
import { invalidOrders } from '../data/invalid-orders.ts';
import { orderInputs, orderReply, orderShape } from '../data/order.ts';
import type { OrderServer } from '../libraries/contract.ts';
import { currentContender } from '../libraries/current.ts';
import { load } from '../libraries/load.ts';
import { connections, timeRequests } from '../measure/requests.ts';
import type { Workload } from './workload.ts';

/** The figures are means, so a burst must be long enough to include its share of collections. */
const timeFactor = 8;

async function withServer<T>(use: (server: OrderServer) => Promise<T>): Promise<T> {
  const server = await (await load('route')).serve();
  try {
    return await use(server);
  } finally {
    await server.close();
  }
}

async function post(url: string, order: unknown): Promise<{ status: number; text: string }> {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify(order) });
  return { status: response.status, text: await response.text() };
}

export const route: Workload = {
  id: 'route',
  title: 'Post an order to a NestJS route',
  description:
    `NestJS on Fastify, loaded by autocannon from a second process over ${connections} connections on loopback. ` +
    "The load generator can be what limits the rate, so the ratio is of the server's CPU time for one request. " +
    'Both figures are means, each from its best round.',
  contenders: ['entt', 'validation-pipe', 'unvalidated'],
  verify: () =>
    withServer(async ({ url }) => {
      const expected = currentContender === 'unvalidated' ? 201 : 400;
      for (const { input } of invalidOrders(64)) {
        const { status } = await post(url, input);
        assert.equal(status, expected, `answered ${status} to ${JSON.stringify(input)}`);
      }
    }),
  measure: (milliseconds) =>
    withServer(async ({ url, lastOrder }) => {
      const orders = orderInputs(64);
      const reply = JSON.stringify(orderReply);
      const gaps = new Set<Gap>();
      for (const order of orders) {
        const { status, text } = await post(url, order);
        assert(status === 201 && text === reply, `answered a valid order with ${status} ${text}`);
        compareResult(orderShape, order, lastOrder(), gaps);
      }
      const bodies = orders.map((order) => JSON.stringify(order));
      return { gaps: [...gaps], ...(await timeRequests({ url, bodies, reply }, timeFactor * milliseconds)) };
    }),
};
