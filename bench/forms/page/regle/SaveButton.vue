<script setup lang="ts">
import type { Invoice } from './rules.ts';

defineProps<{ form: Invoice }>();
</script>

<template>
  <button :disabled="form.$invalid || !form.$anyEdited">Save</button>
</template>
