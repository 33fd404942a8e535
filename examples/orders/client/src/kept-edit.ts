// The open editor, kept through a reload. Each tab has a `sessionStorage` of its own.
import { serialize } from 'entt-models';
import type { FormSnapshot } from 'entt-models/vue';
import { Order } from '../../models';
import type { Clash } from './merge';

export interface Edit {
  /** The stored order that the form started from. A new order has none. */
  order?: Order;
  /** What a new order has been sent under. */
  key?: string;
  clashes?: Clash[];
  snapshot?: FormSnapshot;
}

export function keepEdit({ order, ...rest }: Edit): void {
  sessionStorage.setItem(
    'edit',
    JSON.stringify({ ...rest, order: order && serialize(order, { io: 'stored' }) }),
  );
}

export function dropEdit(): void {
  sessionStorage.removeItem('edit');
}

export function keptEdit(): Edit | undefined {
  try {
    const kept = JSON.parse(sessionStorage.getItem('edit') ?? 'null');
    return kept ? { ...kept, order: kept.order && Order.cast(kept.order, { io: 'stored' }) } : undefined;
  } catch {
    // Another version of the page wrote it.
    return undefined;
  }
}
