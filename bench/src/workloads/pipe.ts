import assert from 'node:assert/strict';
import type { Gap } from '../checks/gaps.ts';
import { compareResult } from '../checks/result.ts';
import { invalidOrders } from '../data/invalid-orders.ts';
import { orderInputs, orderShape } from '../data/order.ts';
import { load } from '../libraries/load.ts';
import { timeEachAwaited } from '../measure/time.ts';
import type { Group, Workload } from './workload.ts';

const group: Group = {
  title: 'A `ValidationPipe` with and without `accelerate` (`pipe-*`)',
  description:
    'The pipe has `transform` and `whitelist`, and the order is a class-validator class. Both contenders call the same constraints.',
  ratio: 'Times as fast',
  subject: 'validation-pipe',
  baseline: (workload) => [workload, 'accelerated'],
};

function refusalOf(answer: Promise<unknown>): Promise<unknown> {
  return answer.then(
    () => assert.fail('accepted an invalid order'),
    (error: { getResponse(): unknown }) => error.getResponse(),
  );
}

function throughPipe(id: string, orderCount: number, lineCount: number): Workload {
  return {
    id,
    title: `Check an order of ${lineCount.toLocaleString('en')} lines`,
    group,
    contenders: ['validation-pipe', 'accelerated'],
    async verify() {
      const { parse, parseByStockPipe } = await load('pipe');
      for (const { input } of invalidOrders(64))
        assert.deepEqual(await refusalOf(parse(input)), await refusalOf(parseByStockPipe(input)));
    },
    async measure(milliseconds) {
      const { parse } = await load('pipe');
      const orders = orderInputs(orderCount, lineCount);
      const gaps = new Set<Gap>();
      for (const order of orders) compareResult(orderShape, order, await parse(order), gaps);
      return { gaps: [...gaps], nanoseconds: await timeEachAwaited(parse, orders, milliseconds) };
    },
  };
}

export const pipeWorkloads: Workload[] = [
  throughPipe('pipe-small', 64, 5),
  throughPipe('pipe-large', 4, 1000),
];
