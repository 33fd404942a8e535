<script setup lang="ts">
import { reactive } from 'vue';
import type { Page, PageProps } from '../invoice.ts';
import LineRow from './LineRow.vue';

const props = defineProps<PageProps>();
const invoice = reactive({ lines: props.lines });
const submit = props.send;

defineExpose<Page>({ lineAt: (index) => invoice.lines[index] });
</script>

<template>
  <form novalidate @submit.prevent="submit">
    <table>
      <tbody>
        <LineRow v-for="(line, index) in invoice.lines" :key="index" :line :index />
      </tbody>
    </table>
    <button>Save</button>
  </form>
</template>
