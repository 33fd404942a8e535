<script setup lang="ts">
import { useForm } from 'vee-validate';
import type { Page, PageProps } from '../invoice.ts';
import LineRow from './LineRow.vue';
import SaveButton from './SaveButton.vue';

const props = defineProps<PageProps>();
const { values, handleSubmit } = useForm({ initialValues: { lines: props.lines } });
const submit = handleSubmit(props.send);

defineExpose<Page>({ lineAt: (index) => values.lines[index] });
</script>

<template>
  <form novalidate @submit.prevent="submit">
    <table>
      <tbody>
        <LineRow v-for="(_, index) in values.lines" :key="index" :index />
      </tbody>
    </table>
    <SaveButton />
  </form>
</template>
