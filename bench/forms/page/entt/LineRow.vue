<script setup lang="ts">
import type { ModelForm } from 'entt-models/vue';
import { computed } from 'vue';
import { columns, countRenders } from '../invoice.ts';
import type { Invoice } from './models.ts';

const { form, index } = defineProps<{ form: ModelForm<Invoice>; index: number }>();
const fields = computed(() => columns.map((column) => form.field(`lines.${index}.${column}`)));
countRenders();
</script>

<template>
  <tr>
    <td v-for="(field, column) in fields" :key="column">
      <input v-model="field.value" v-bind="field.attrs" />
      <p :id="field.errorId">{{ field.error }}</p>
    </td>
  </tr>
</template>
