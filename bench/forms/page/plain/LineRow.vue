<script setup lang="ts">
/* eslint vue/no-mutating-props: ["error", { shallowOnly: true }] -- a line is there to be written to */
import { columns, countRenders, type Line } from '../invoice.ts';

const { index } = defineProps<{ line: Line; index: number }>();
const fields = columns.map((column) => ({ column, name: `lines.${index}.${column}` }));
countRenders();
</script>

<template>
  <tr>
    <td v-for="{ column, name } in fields" :key="column">
      <input :id="name" v-model.number="line[column]" :name />
      <p :id="`${name}-error`" />
    </td>
  </tr>
</template>
