<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import { ORDER_STATUSES, type Order } from '../../models';
import EmptyState from './components/EmptyState.vue';
import OrderEditor from './components/OrderEditor.vue';
import OrderTable from './components/OrderTable.vue';
import PageLinks from './components/PageLinks.vue';
import { useOrderList } from './use-order-list';
import { STATUS_LABELS } from './wording';

const { filters, result, state, reload } = useOrderList();
const isFiltered = computed(() => filters.search.trim() !== '' || filters.status !== '');

/** Undefined while the editor is closed, and without an order for a new one. */
const editing = shallowRef<{ order?: Order }>();
const notice = ref('');

function edit(order?: Order): void {
  notice.value = '';
  editing.value = { order };
}

function clearFilters(): void {
  Object.assign(filters, { search: '', status: '', page: 1 });
}

async function onSaved({ reference }: Order, isNew: boolean): Promise<void> {
  notice.value = `Order ${reference} ${isNew ? 'created' : 'saved'}.`;
  if (isNew) clearFilters();
  await reload();
}
</script>

<template>
  <main>
    <header>
      <img src="/icon.svg" alt="" width="44" height="44" />
      <div>
        <h1>Orders</h1>
        <p class="muted">One set of models, checked here and on the server.</p>
      </div>
      <button class="primary" @click="edit()">New order</button>
    </header>

    <p role="status" class="notice">{{ notice }}</p>

    <section class="card" aria-label="Orders" :aria-busy="state === 'loading'">
      <div role="search" class="filters">
        <label>
          Search
          <input v-model="filters.search" type="search" maxlength="100" placeholder="Reference or name" />
        </label>
        <label>
          Show
          <select v-model="filters.status">
            <option value="">Any status</option>
            <option v-for="status in ORDER_STATUSES" :key="status" :value="status">
              {{ STATUS_LABELS[status] }}
            </option>
          </select>
        </label>
      </div>

      <EmptyState v-if="state === 'failed'" role="alert" heading="The orders could not be loaded">
        <p>Check that the server is running.</p>
        <button @click="reload">Try again</button>
      </EmptyState>
      <template v-else-if="result?.items.length">
        <OrderTable :orders="result.items" @edit="edit" />
        <PageLinks :result="result" @go="filters.page = $event" />
      </template>
      <EmptyState v-else-if="state === 'loading'" heading="Loading orders…" busy />
      <EmptyState v-else-if="isFiltered" heading="No orders match">
        <p>Try another search or status.</p>
        <button @click="clearFilters">Clear filters</button>
      </EmptyState>
      <EmptyState v-else heading="No orders yet">
        <p>Choose “New order” to add the first one.</p>
      </EmptyState>
    </section>

    <footer class="muted">An example of entt-models · <a href="/api/docs">API documentation</a></footer>
  </main>

  <OrderEditor
    v-if="editing"
    :order="editing.order"
    @saved="onSaved"
    @attached="reload"
    @closed="editing = undefined"
  />
</template>

<style scoped>
main {
  max-width: 64rem;
  margin: 0 auto;
  padding: clamp(1.25rem, 5vw, 3.5rem) clamp(1rem, 4vw, 2rem);
}
header {
  display: flex;
  align-items: center;
  gap: 1rem;
}
header button {
  margin-left: auto;
}
.notice {
  min-height: 1.5rem;
  margin: 0.5rem 0;
  color: var(--accent);
  font-weight: 600;
  text-align: right;
}
.card {
  border: 1px solid var(--line);
  border-radius: 0.75rem;
  background: var(--surface);
  box-shadow: 0 1px 3px rgb(20 35 33 / 6%);
}
.filters {
  display: grid;
  grid-template-columns: minmax(0, 20rem) minmax(8rem, 11rem);
  gap: 0.75rem;
  padding: 1rem var(--gutter) 1.25rem;
  border-bottom: 1px solid var(--line);
}
footer {
  margin-top: 1.25rem;
  font-size: 0.875rem;
  text-align: center;
}
@media (width < 40rem) {
  .filters {
    grid-template-columns: minmax(0, 1fr) 8rem;
  }
  header p {
    display: none;
  }
}
</style>
