import assert from 'node:assert/strict';
import { parsers } from '../contenders.ts';
import { invalidOrders } from '../data/invalid-orders.ts';
import { orderInputs } from '../data/order.ts';
import { load } from '../libraries/load.ts';
import { timeEach } from '../measure/time.ts';
import type { Workload } from './workload.ts';

export const invalid: Workload = {
  id: 'invalid',
  title: 'Refuse an order with 1 to 3 faults, and read every message',
  // The hand-written mapper and Sury stop at the first fault, so they cannot do this job.
  contenders: [...parsers.filter((id) => id !== 'hand' && id !== 'sury'), 'entt-released'],
  async measure(milliseconds) {
    const { messages } = await load('order');
    const cases = invalidOrders(256);
    for (const input of orderInputs(16)) assert.deepEqual(messages(input), []);
    for (const { input, faultCount } of cases) {
      // Some libraries report one fault under two rules.
      assert(
        messages(input).filter(Boolean).length >= faultCount,
        `missed a fault in ${JSON.stringify(input)}`,
      );
    }
    return {
      gaps: [],
      nanoseconds: await timeEach(
        messages,
        cases.map(({ input }) => input),
        milliseconds,
      ),
    };
  },
};
