<script setup lang="ts">
import type { OrderStatus } from '../../../models';
import { t } from '../language';
import { STATUS_LABELS } from '../wording';

defineProps<{ status: OrderStatus }>();
</script>

<template>
  <span class="badge" :class="status">{{ t(STATUS_LABELS[status]) }}</span>
</template>

<style scoped>
.badge {
  padding: 0.2rem 0.65rem;
  border-radius: 1rem;
  background: #eceeed;
  color: #46524f;
  font-size: 0.8125rem;
  font-weight: 600;
}
.placed {
  background: #e1ecfb;
  color: #1b4c93;
}
.shipped {
  background: #dcf3e4;
  color: #15603a;
}
.cancelled {
  background: #fbe7e4;
  color: #96291d;
}
</style>
