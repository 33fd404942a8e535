<script setup lang="ts">
import { useModelForm } from 'entt-models/vue';
import { Invoice } from './models.ts';
import type { Page, PageProps } from '../invoice.ts';
import LineRow from './LineRow.vue';
import SaveButton from './SaveButton.vue';

const props = defineProps<PageProps>();
const form = useModelForm(Invoice, { lines: props.lines });
const submit = (): Promise<boolean> => form.submit(props.send);

defineExpose<Page>({ lineAt: (index) => form.draft.lines[index] });
</script>

<template>
  <form novalidate @submit.prevent="submit">
    <table>
      <tbody>
        <LineRow v-for="(_, index) in form.draft.lines" :key="index" :form :index />
      </tbody>
    </table>
    <SaveButton :form />
  </form>
</template>
