<script setup lang="ts">
import { parse } from 'entt-models';
import { useModelForm } from 'entt-models/vue';
import { Invoice } from '#shared/models';

const { data: invoices } = await useAsyncData('invoices', async () =>
  parse([Invoice], await $fetch('/api/invoices'), { io: 'output' }),
);

const form = useModelForm(Invoice, () => ({ customer: invoices.value?.[0]?.customer }));
const number = form.field('invoiceNumber');

const save = (): Promise<boolean> =>
  form.submit(({ body }) => $fetch('/api/invoices', { method: 'POST', body }));
</script>

<template>
  <form novalidate @submit.prevent="save">
    <h1>New invoice for {{ form.draft.customer.name }}</h1>
    <label :for="number.id">Number</label>
    <input v-model="number.value" v-bind="number.attrs" />
    <p :id="number.errorId">{{ number.error }}</p>
    <button :disabled="!form.dirty">Save</button>
  </form>
</template>
