<script lang="ts">
const rules: Record<keyof Line, (value: unknown) => true | string> = {
  description: (value) =>
    (typeof value === 'string' && value.length >= 1 && value.length <= 80) || 'must have 1 to 80 characters',
  quantity: (value) => (Number.isInteger(value) && Number(value) >= 1) || 'must be a whole number from 1',
  price: (value) => (typeof value === 'number' && value >= 0) || 'must be a number from 0',
};
</script>

<script setup lang="ts">
import { useField } from 'vee-validate';
import { columns, countRenders, type Line } from '../invoice.ts';

const { index } = defineProps<{ index: number }>();
const fields = columns.map((column) => {
  const name = `lines[${index}].${column}`;
  return { column, name, field: useField<string | number>(name, rules[column]) };
});
countRenders();
</script>

<template>
  <tr>
    <td v-for="{ column, name, field } in fields" :key="column">
      <input
        :id="name"
        v-model.number="field.value.value"
        :name
        :aria-invalid="!!field.errorMessage.value || undefined"
        :aria-describedby="field.errorMessage.value && `${name}-error`"
        @blur="field.handleBlur"
      />
      <p :id="`${name}-error`">{{ field.errorMessage.value }}</p>
    </td>
  </tr>
</template>
