import { changesOf, commit, isChanged, rollback, ValidationError } from 'entt-models';
import { Order } from './order.ts';

/** Takes an order over its credit limit, back again, and through to being placed. */
export function tellStory(say: (line: string) => void): Order {
  const order = commit(
    Order.parse({ id: 7, credit_cents: 5000, lines: [{ sku: 'bolt', unit_cents: 250, quantity: 4 }] }),
  );
  order.watch('lines', ({ kind, path }) => {
    say(`${kind} ${path.join('.') || 'order'}: the total is ${order.totalCents}`);
  });
  order.watch('status', () => say(`order ${order.id} is ${order.status}`));

  order.add('bolt', 250, 2);
  order.add('drill', 8900);
  try {
    order.place();
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    say(`refused: ${error.issues.map(({ message }) => message).join(', ')}`);
    rollback(order);
  }
  say(`unsaved changes: ${isChanged(order)}`);

  order.add('washer', 10, 50);
  order.place();
  say(`to save: ${Object.keys(changesOf(order)).join(', ')}`);
  return commit(order);
}
