<script setup lang="ts">
import { modelProp } from 'entt-models/vue';
import { Order } from '../../../models';
import { t } from '../language';
import { formatMoney } from '../money';
import { formatDay } from '../wording';
import StatusBadge from './StatusBadge.vue';

defineProps({ orders: modelProp([Order], { required: true }) });
defineEmits<{ edit: [order: Order] }>();
</script>

<template>
  <table>
    <thead>
      <tr>
        <th scope="col">{{ t('Reference') }}</th>
        <th scope="col">{{ t('Customer') }}</th>
        <th scope="col">{{ t('Status') }}</th>
        <th scope="col">{{ t('Delivery') }}</th>
        <th scope="col" class="total">{{ t('Total') }}</th>
        <th scope="col">
          <span class="unseen">{{ t('Actions') }}</span>
        </th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="order in orders" :key="order.id">
        <th scope="row">{{ order.reference }}</th>
        <td class="customer">
          <div>{{ order.customer.name }}</div>
          <small class="muted">{{ order.customer.email }}</small>
        </td>
        <td class="status"><StatusBadge :status="order.status" /></td>
        <td class="delivery" :class="{ muted: !order.deliverOn }">
          {{ order.deliverOn ? formatDay(order.deliverOn) : t('Not scheduled') }}
        </td>
        <td class="total">{{ formatMoney(order.total) }}</td>
        <td class="actions">
          <button
            class="quiet"
            :aria-label="t('Edit {reference}', { reference: order.reference })"
            @click="$emit('edit', order)"
          >
            {{ t('Edit') }}
          </button>
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  width: 100%;
  border-collapse: collapse;
}
tr {
  border-bottom: 1px solid var(--line);
}
th,
td {
  padding: 0.7rem 0 0.7rem var(--gutter);
  text-align: left;
  white-space: nowrap;
}
th {
  font-weight: 600;
}
thead th {
  background: var(--tint);
  color: var(--muted);
  font-size: 0.8125rem;
}
.customer {
  white-space: normal;
  overflow-wrap: anywhere;
}
.total {
  font-variant-numeric: tabular-nums;
  text-align: right;
}
.actions {
  width: 1%;
  padding-right: 0.75rem;
}

/* Each row becomes a card. */
@media (width < 48rem) {
  thead {
    position: absolute;
    width: 1px;
    overflow: hidden;
    clip-path: inset(50%);
  }
  tbody tr {
    display: grid;
    grid-template: 'reference reference total' 'customer customer customer' 'status delivery actions' / auto 1fr auto;
    align-items: center;
    gap: 0.25rem 0.5rem;
    padding: 0.875rem var(--gutter) 0.5rem;
  }
  tbody :is(th, td) {
    width: auto;
    padding: 0;
  }
  tbody th {
    grid-area: reference;
    white-space: normal;
  }
  .customer {
    grid-area: customer;
  }
  .total {
    grid-area: total;
    font-size: 0.875rem;
    font-weight: 600;
  }
  tbody .quiet {
    font-size: 0.875rem;
  }
  .delivery {
    font-size: 0.875rem;
    white-space: normal;
    overflow-wrap: anywhere;
  }
  tbody .actions {
    width: auto;
    padding: 0;
    margin-right: -0.75rem;
    text-align: right;
  }
}
</style>
