<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import { ORDER_STATUSES, type Order, type Text } from '../../models';
import EmptyState from './components/EmptyState.vue';
import LanguageSelect from './components/LanguageSelect.vue';
import OrderEditor from './components/OrderEditor.vue';
import OrderTable from './components/OrderTable.vue';
import PageLinks from './components/PageLinks.vue';
import { keptEdit } from './kept-edit';
import { t } from './language';
import { useOrderList } from './use-order-list';
import { STATUS_LABELS } from './wording';

const { filters, result, state, go, reload } = useOrderList();
const search = computed({
  get: () => filters.value.search,
  // One search is one step for Back, however many letters it has.
  set: (search) =>
    go({ search }, search.trim() && filters.value.search.trim() ? 'replaceState' : 'pushState'),
});
const status = computed({ get: () => filters.value.status, set: (status) => go({ status }) });
const isFiltered = computed(() => search.value.trim() !== '' || status.value !== '');

/** Undefined while the editor is closed. */
const editing = shallowRef(keptEdit());
const notice = shallowRef<{ text: Text; reference: string }>();

function edit(order?: Order): void {
  notice.value = undefined;
  editing.value = { order };
}

function clearFilters(): void {
  go({ search: '', status: '' });
}

function onSaved({ reference }: Order): void {
  const isNew = !editing.value?.order;
  notice.value = { text: isNew ? 'Order {reference} created.' : 'Order {reference} saved.', reference };
  if (isNew) clearFilters();
}

/** Even an editor that was cancelled may have stored a file, or learnt of another tab's save. */
async function onClosed(): Promise<void> {
  editing.value = undefined;
  await reload();
}
</script>

<template>
  <main>
    <header>
      <img src="/icon.svg" alt="" width="44" height="44" />
      <div>
        <h1>{{ t('Orders') }}</h1>
        <p class="muted">{{ t('One set of models, checked here and on the server.') }}</p>
      </div>
      <button class="primary" @click="edit()">{{ t('New order') }}</button>
      <LanguageSelect />
    </header>

    <p role="status" class="notice">{{ notice && t(notice.text, notice) }}</p>

    <section class="card" :aria-label="t('Orders')" :aria-busy="state === 'loading'">
      <div role="search" class="filters">
        <label>
          {{ t('Search') }}
          <input v-model="search" type="search" maxlength="100" :placeholder="t('Reference or name')" />
        </label>
        <label>
          {{ t('Show') }}
          <select v-model="status">
            <option value="">{{ t('Any status') }}</option>
            <option v-for="each in ORDER_STATUSES" :key="each" :value="each">
              {{ t(STATUS_LABELS[each]) }}
            </option>
          </select>
        </label>
      </div>

      <EmptyState v-if="state === 'failed'" role="alert" :heading="t('The orders could not be loaded')">
        <p>{{ t('Check that the server is running.') }}</p>
        <button @click="reload">{{ t('Try again') }}</button>
      </EmptyState>
      <template v-else-if="result?.items.length">
        <OrderTable :orders="result.items" @edit="edit" />
        <PageLinks :result="result" @go="go({ page: $event })" />
      </template>
      <EmptyState v-else-if="state === 'loading'" :heading="t('Loading orders…')" busy />
      <EmptyState v-else-if="isFiltered" :heading="t('No orders match')">
        <p>{{ t('Try another search or status.') }}</p>
        <button @click="clearFilters">{{ t('Clear filters') }}</button>
      </EmptyState>
      <EmptyState v-else :heading="t('No orders yet')">
        <p>{{ t('Choose “New order” to add the first one.') }}</p>
      </EmptyState>
    </section>

    <footer class="muted">
      {{ t('An example of entt-models') }} · <a href="/api/docs">{{ t('API documentation') }}</a>
    </footer>
  </main>

  <OrderEditor v-if="editing" :edit="editing" @saved="onSaved" @closed="onClosed" />
</template>

<style scoped>
main {
  max-width: 64rem;
  margin: 0 auto;
  padding: clamp(1.25rem, 5vw, 3.5rem) clamp(1rem, 4vw, 2rem);
}
header {
  display: flex;
  flex-wrap: wrap;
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
  header {
    gap: 0.5rem;
  }
  header > div {
    flex: 1 0 70%;
  }
  header button {
    margin: 0 auto 0 0;
    padding: 0 0.5rem;
  }
  header p {
    display: none;
  }
}
</style>
