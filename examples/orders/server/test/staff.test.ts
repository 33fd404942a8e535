import { afterAll, beforeAll, expect, test } from '@jest/globals';
import type { INestApplication } from '@nestjs/common';
import { createApp } from '../src/app';
import { connect, issues, order, type Client } from './client';

const STAFF = { authorization: 'Bearer test-token' };
const JSON_PATCH = { 'content-type': 'application/json-patch+json' };
const COST = 3100;

let app: INestApplication;
let call: Client;
let path: string;

beforeAll(async () => {
  app = await createApp({ staffToken: 'test-token' });
  call = await connect(app);
  path = `/api/orders/${(await call('POST', '/api/orders', order('COST-1'))).body.id}`;
  await call('PUT', `${path}/cost`, { cost: COST }, STAFF);
});
afterAll(() => app.close());

const storedCost = async () => (await call('GET', path, undefined, STAFF)).body.cost;

test.each([
  ['staff', STAFF, COST],
  ['a caller without a token', {}, undefined],
  ['a caller with a wrong token', { authorization: 'Bearer staff' }, undefined],
])('every route decides whether %s is sent the cost', async (_caller, headers, cost) => {
  const orders = [
    (await call('GET', path, undefined, headers)).body,
    (await call('GET', '/api/orders?search=COST-1', undefined, headers)).body.items[0],
    (await call('PATCH', path, { notes: 'Ring first' }, headers)).body,
  ];
  expect(orders.map((each) => [each.reference, each.cost])).toEqual(Array(3).fill(['COST-1', cost]));
});

test('only staff set the cost', async () => {
  expect((await call('PUT', `${path}/cost`, { cost: COST }, STAFF)).body.cost).toBe(COST);
  expect(issues(await call('PUT', `${path}/cost`, { cost: -1 }, STAFF))).toEqual([
    'cost: notGreaterThanOrEqualTo',
  ]);
  expect((await call('PUT', '/api/orders/999/cost', { cost: 1 }, STAFF)).status).toBe(404);
  expect((await call('PUT', `${path}/cost`, { cost: 1 })).status).toBe(403);
  for (const cost of [1, null]) await call('PATCH', path, { cost });
  expect(await storedCost()).toBe(COST);

  const { body } = await call('POST', '/api/orders', order('COST-2', { cost: 1 }));
  expect((await call('GET', `/api/orders/${body.id}`, undefined, STAFF)).body).toEqual(body);
  expect(body).not.toHaveProperty('cost');
});

test('a JSON Patch edits the order, but can neither read nor write its cost', async () => {
  const patch = (operation: object) => call('PATCH', path, [operation], JSON_PATCH);
  const edited = await patch({ op: 'replace', path: '/lines/0/quantity', value: 3 });
  expect([edited.body.total, edited.body.cost]).toEqual([7350, undefined]);

  const guess = async (value: number) => (await patch({ op: 'test', path: '/cost', value })).text;
  expect(await guess(COST)).toBe(await guess(COST + 1));
  for (const operation of [
    { op: 'copy', from: '/cost', path: '/lines/0/unit_price' },
    { op: 'move', from: '/cost', path: '/lines/0/unit_price' },
    { op: 'add', path: '/cost', value: 1 },
    { op: 'remove', path: '/cost' },
  ]) {
    expect([operation, (await patch(operation)).status]).toEqual([operation, 400]);
  }
  expect(await storedCost()).toBe(COST);
});

test('the search does not look at the cost', async () => {
  expect((await call('GET', `/api/orders?search=${COST}`)).body.count).toBe(0);
});
