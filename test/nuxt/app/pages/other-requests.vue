<script setup lang="ts">
import { useModelForm } from 'entt-models/vue';
import { Invoice } from '#shared/models';

const form = useModelForm(Invoice, { customer: { name: 'Acme' } });
const number = form.field('invoiceNumber');
const outcome = ref<unknown>();

async function send(request: (body: object) => unknown): Promise<void> {
  outcome.value = await form.submit(({ body }) => request(body)).catch(String);
}

const method = 'POST';
const save = (): Promise<void> => send((body) => useFetch('/api/invoices', { method, body }));
const ignore = (): Promise<void> =>
  send((body) => $fetch('/api/invoices', { method, body, ignoreResponseError: true }));
const conflict = (): Promise<void> => send((body) => useFetch('/api/closed', { method, body }));
</script>

<template>
  <input v-model="number.value" aria-label="Number" />
  <button @click="save">useFetch</button>
  <button @click="ignore">ignoreResponseError</button>
  <button @click="conflict">Closed year</button>
  <output>{{ outcome }}; {{ form.dirty ? 'dirty' : 'clean' }}; {{ number.error }}</output>
</template>
