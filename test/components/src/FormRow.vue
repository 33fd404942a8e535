<script setup lang="ts">
import type { FormField } from 'entt-models/vue';

defineProps<{ label: string; field: FormField }>();
</script>

<template>
  <div>
    <label :for="field.id">{{ label }}</label>
    <slot />
    <p :id="field.errorId">{{ field.error }}</p>
  </div>
</template>
