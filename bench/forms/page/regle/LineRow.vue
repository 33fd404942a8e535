<script setup lang="ts">
import { computed } from 'vue';
import { columns, countRenders } from '../invoice.ts';
import type { Invoice } from './rules.ts';

const { line, index } = defineProps<{ line: Invoice['lines']['$each'][number]; index: number }>();
const fields = computed(() =>
  columns.map((column) => ({ column, name: `lines.${index}.${column}`, status: line[column] })),
);
countRenders();
</script>

<template>
  <tr>
    <td v-for="{ column, name, status } in fields" :key="column">
      <input
        :id="name"
        v-model.number="status.$value"
        :name
        :aria-invalid="status.$error || undefined"
        :aria-describedby="status.$error ? `${name}-error` : undefined"
        @blur="status.$touch()"
      />
      <p :id="`${name}-error`">{{ status.$errors[0] }}</p>
    </td>
  </tr>
</template>
