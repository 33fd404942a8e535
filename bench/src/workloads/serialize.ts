import assert from 'node:assert/strict';
import { checkAccepts } from '../checks/parser.ts';
import { ours } from '../contenders.ts';
import { orderInputs, orderShape } from '../data/order.ts';
import { load } from '../libraries/load.ts';
import { timeEach } from '../measure/time.ts';
import type { Workload } from './workload.ts';

export const serialize: Workload = {
  id: 'serialize',
  title: 'Write an order out as plain wire data',
  contenders: [...ours, 'entt-released', 'hand', 'hand-platform', 'class-validator'],
  async measure(milliseconds) {
    const { parse, serialize } = await load('order');
    const inputs = orderInputs(256);
    checkAccepts(parse, orderShape, inputs);
    const orders = inputs.map((input) => parse(input));
    for (const [index, { id, status, gift, createdAt, customer, lines }] of inputs.entries()) {
      const expected = { id, status, gift, createdAt: new Date(createdAt).toISOString(), customer, lines };
      assert.deepEqual(serialize(orders[index]), expected);
    }
    return { gaps: [], nanoseconds: await timeEach(serialize, orders, milliseconds) };
  },
};
