import { type Order, orderInputs } from './order.ts';
import { Random } from './random.ts';
import { overTheWire } from './wire.ts';

/** Each spoils another field, so that any number of them can meet in one order. */
const faults: ((order: Order<string>) => unknown)[] = [
  (order) => Object.assign(order, { id: String(order.id) }),
  (order) => Object.assign(order, { status: 'lost' }),
  (order) => Object.assign(order, { createdAt: 'yesterday' }),
  (order) => Object.assign(order.customer, { name: undefined }),
  (order) => Object.assign(order.customer, { email: 'nobody' }),
  (order) => Object.assign(order.lines[1], { quantity: 0 }),
  (order) => Object.assign(order.lines[4], { price: null }),
];

export function invalidOrders(count: number): { input: unknown; faultCount: number }[] {
  const random = new Random(3);
  return orderInputs(count).map((order) => {
    const chosen = new Set(Array.from({ length: random.integer(1, 3) }, () => random.pick(faults)));
    for (const fault of chosen) fault(order);
    return { input: overTheWire(order), faultCount: chosen.size };
  });
}
