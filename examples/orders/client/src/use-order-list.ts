import { reactive, ref, shallowRef, watch, type Ref } from 'vue';
import { OrderQuery, type OrderPage, type OrderStatus } from '../../models';
import { listOrders } from './api';

export interface Filters {
  search: string;
  status: OrderStatus | '';
  page: number;
}

interface OrderList {
  filters: Filters;
  /** The last page that arrived. It stays on screen while the next one loads. */
  result: Ref<OrderPage | undefined>;
  state: Ref<'loading' | 'ready' | 'failed'>;
  reload(): Promise<void>;
}

export function useOrderList(): OrderList {
  const filters = reactive<Filters>({ search: '', status: '', page: 1 });
  const result = shallowRef<OrderPage>();
  const state: OrderList['state'] = ref('loading');
  let request: AbortController | undefined;

  async function reload(): Promise<void> {
    request?.abort();
    const { signal } = (request = new AbortController());
    state.value = 'loading';
    try {
      // Read as a query, so a blank filter is no filter and one status is a list of one.
      const page = await listOrders(OrderQuery.parse(filters, { source: 'query' }), signal);
      // An edit may have taken the last order off the last page.
      if (!page.items.length && filters.page > 1) return void filters.page--;
      result.value = page;
      state.value = 'ready';
    } catch {
      if (!signal.aborted) state.value = 'failed';
    }
  }

  watch([() => filters.search, () => filters.status], () => (filters.page = 1), { flush: 'sync' });
  watch(filters, reload, { immediate: true });
  return { filters, result, state, reload };
}
