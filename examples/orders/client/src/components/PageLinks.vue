<script setup lang="ts">
import { modelProp } from 'entt-models/vue';
import { computed } from 'vue';
import { OrderPage } from '../../../models';
import { t } from '../language';

const props = defineProps({ result: modelProp(OrderPage, { required: true }) });
defineEmits<{ go: [page: number] }>();

const pages = computed(() => Math.ceil(props.result.count / props.result.pageSize));
</script>

<template>
  <div class="summary muted">
    <p aria-live="polite">
      {{ t(result.count === 1 ? '1 order' : '{count} orders', { count: result.count }) }}
    </p>
    <nav v-if="pages > 1" :aria-label="t('Pages')">
      <button :disabled="result.page === 1" @click="$emit('go', result.page - 1)">{{ t('Newer') }}</button>
      <span>{{ t('Page {page} of {pages}', { page: result.page, pages }) }}</span>
      <button :disabled="result.page === pages" @click="$emit('go', result.page + 1)">
        {{ t('Older') }}
      </button>
    </nav>
  </div>
</template>

<style scoped>
.summary,
nav {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  justify-content: space-between;
  gap: 0.75rem;
}
.summary {
  padding: 0.75rem var(--gutter);
  font-size: 0.875rem;
}
</style>
