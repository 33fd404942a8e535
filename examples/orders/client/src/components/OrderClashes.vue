<script setup lang="ts">
import { modelProp, type ModelForm } from 'entt-models/vue';
import type { PropType } from 'vue';
import { Order, type NewOrder } from '../../../models';
import { t } from '../language';
import type { Clash } from '../merge';
import { formatMoney } from '../money';
import { formatDay, STATUS_LABELS } from '../wording';

const { order } = defineProps({
  order: modelProp(Order, { required: true }),
  form: { type: Object as PropType<ModelForm<NewOrder>>, required: true },
  clashes: { type: Array as PropType<Clash[]>, required: true },
});

function storedAt(clash: Clash): string | undefined {
  const { reference, status, deliverOn, payment, notes, customer, lines } = order;
  if ('product' in clash)
    return lines
      .filter(({ product }) => product === clash.product)
      .map(({ quantity, unitPrice }) => `${quantity} × ${formatMoney(unitPrice)}`)
      .join(', ');
  const terms =
    payment?.kind === 'card'
      ? `${t('Card ending')} ${payment.last4}`
      : `${t('Days to pay')} ${payment?.days}`;
  return {
    reference,
    status: t(STATUS_LABELS[status]),
    deliverOn: deliverOn && formatDay(deliverOn),
    payment: payment && [terms, payment.payer].filter(Boolean).join(', '),
    notes,
    'customer.name': customer.name,
    'customer.email': customer.email,
  }[clash.field];
}
</script>

<template>
  <p>{{ t('You changed these too. Saving will replace what is stored now:') }}</p>
  <ul>
    <li v-for="(clash, index) in clashes" :key="index">
      <strong>{{ 'product' in clash ? clash.product : form.field(clash.field).label }}:</strong>
      {{ storedAt(clash) || t('nothing') }}
    </li>
  </ul>
</template>

<style scoped>
ul {
  margin: 0.25rem 0 0;
  padding-left: 1.25rem;
  overflow-wrap: anywhere;
}
</style>
