<script setup lang="ts">
import { Customer, Invoice } from '#shared/models';

const invoices = useState('all', () => {
  const customer = Customer.create({ name: 'Acme', rating: 'pays late' });
  return ['B-1', 'B-2'].map((invoiceNumber) => Invoice.create({ invoiceNumber, customer }));
});
const { data: first } = await useAsyncData('first', async () => invoices.value[0], { deep: true });
</script>

<template>
  <output>{{ invoices.map((each) => each instanceof Invoice && each.customer.name).join() }}</output>
  <button @click="first?.customer.patch({ name: 'Globex' })">Rename</button>
</template>
