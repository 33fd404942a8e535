import {
  applyDiff,
  changesOf,
  commit,
  isChanged,
  parseJson,
  trackHistory,
  ValidationError,
} from 'entt-models';
import { readFileSync } from 'node:fs';
import { Money } from './money.ts';
import { Order } from './order.ts';

/** Opens an order of version 1, takes it over its credit limit, back again, and through to being placed. */
export function tellStory(say: (line: string) => void): Order {
  const file = readFileSync(new URL('../stored/order-7.json', import.meta.url));
  const order = commit(parseJson(Order, file));
  say(`opened order ${order.id} of ${order.customerName} at version ${order.serialize()._v}`);

  const history = trackHistory(order);
  order.watch('lines', ({ kind, path }) =>
    say(`${kind} ${path.join('.') || 'order'}: the total is ${order.total}`),
  );
  order.watch('status', () => say(`order ${order.id} is ${order.status}`));

  order.add('bolt', new Money(250, 'EUR'), 2);
  order.add('drill', new Money(8900, 'EUR'));
  try {
    order.place();
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    say(`refused: ${error.issues.map(({ message }) => message).join(', ')}`);
    while (history.canUndo) history.undo();
  }
  say(`unsaved changes: ${isChanged(order)}`);

  while (history.canRedo) history.redo();
  // A JSON Patch, as another program would send it. It replaces the frozen `Money` with a new one.
  applyDiff(order, [{ op: 'replace', path: '/credit/cents', value: 20000 }]);
  say(`the credit is now ${order.credit}`);

  order.place();
  history.stop();
  say(`to save: ${Object.keys(changesOf(order)).join(', ')}`);
  return commit(order);
}
