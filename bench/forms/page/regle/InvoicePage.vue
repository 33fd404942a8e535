<script setup lang="ts">
import { useInvoice } from './rules.ts';
import type { Page, PageProps } from '../invoice.ts';
import LineRow from './LineRow.vue';
import SaveButton from './SaveButton.vue';

const props = defineProps<PageProps>();
const { r$ } = useInvoice(props.lines);

async function submit(): Promise<void> {
  if ((await r$.$validate()).valid) props.send();
}

defineExpose<Page>({ lineAt: (index) => r$.$value.lines[index] });
</script>

<template>
  <form novalidate @submit.prevent="submit">
    <table>
      <tbody>
        <LineRow v-for="(line, index) in r$.lines.$each" :key="line.$id" :line :index />
      </tbody>
    </table>
    <SaveButton :form="r$" />
  </form>
</template>
