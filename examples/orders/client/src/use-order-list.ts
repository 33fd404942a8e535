import { toQuery } from 'entt-models';
import { onScopeDispose, ref, shallowRef, watch, type Ref } from 'vue';
import { OrderQuery, type OrderPage, type OrderStatus } from '../../models';
import { listOrders } from './api';

export interface Filters {
  search: string;
  status: OrderStatus | '';
  page: number;
}

interface OrderList {
  /** They follow the URL, so a link, a reload and Back all work. */
  filters: Readonly<Ref<Filters>>;
  /** The last page that arrived. It stays on screen while the next one loads. */
  result: Ref<OrderPage | undefined>;
  state: Ref<'loading' | 'ready' | 'failed'>;
  /** Goes to the first page, unless the changes name another. */
  go(changes: Partial<Filters>, how?: 'pushState' | 'replaceState'): void;
  reload(): Promise<void>;
}

/** A URL that someone has mistyped gives no filters. */
function filtersInUrl(): Filters {
  const parsed = OrderQuery.safeParse(new URLSearchParams(location.search), { source: 'query' });
  const { search = '', status, page } = parsed.ok ? parsed.value : OrderQuery.create({});
  return { search, status: status?.[0] ?? '', page };
}

/** Read as a query, so a blank filter is no filter and one status is a list of one. */
function queryOf(filters: Filters): OrderQuery {
  return OrderQuery.cast({ ...filters, search: filters.search.trim() }, { source: 'query' });
}

export function useOrderList(): OrderList {
  const filters = shallowRef(filtersInUrl());
  const result = shallowRef<OrderPage>();
  const state: OrderList['state'] = ref('loading');
  let request: AbortController | undefined;

  const go: OrderList['go'] = (changes, how = 'pushState') => {
    filters.value = { ...filters.value, page: 1, ...changes };
    const url = new URL(location.href);
    url.search = String(toQuery(queryOf(filters.value)));
    if (url.href !== location.href) history[how](null, '', url);
  };

  async function reload(): Promise<void> {
    request?.abort();
    const { signal } = (request = new AbortController());
    state.value = 'loading';
    try {
      const page = await listOrders(queryOf(filters.value), signal);
      // An old link, or an edit that has taken the last order off the last page.
      const last = Math.ceil(page.count / page.pageSize) || 1;
      if (page.page > last) return go({ page: last }, 'replaceState');
      result.value = page;
      state.value = 'ready';
    } catch {
      if (!signal.aborted) state.value = 'failed';
    }
  }

  const followUrl = (): void => void (filters.value = filtersInUrl());
  addEventListener('popstate', followUrl);
  onScopeDispose(() => removeEventListener('popstate', followUrl));
  watch(filters, reload, { immediate: true });
  return { filters, result, state, go, reload };
}
