<script setup lang="ts">
import type { ModelForm } from 'entt-models/vue';
import type { Invoice } from './models.ts';

defineProps<{ form: ModelForm<Invoice> }>();
</script>

<template>
  <button :disabled="!form.valid || !form.dirty">Save</button>
</template>
