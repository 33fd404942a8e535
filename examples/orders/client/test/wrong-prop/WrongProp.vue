<!-- Must not compile: the type test expects one error on each line of the template. -->
<script setup lang="ts">
import { useModelForm } from 'entt-models/vue';
import { Customer, NewOrder } from '../../../models';
import OrderAttachments from '../../src/components/OrderAttachments.vue';
import OrderTable from '../../src/components/OrderTable.vue';

const customer = Customer.create({ name: 'Harbour Supplies' });
const form = useModelForm(NewOrder);
</script>

<template>
  <OrderAttachments :order="customer" />
  <OrderTable :orders="[customer]" />
  <OrderTable />
  <input v-model="form.field('customer.nmae').value" />
</template>
