<script setup lang="ts">
defineProps<{ heading: string; busy?: boolean }>();
</script>

<template>
  <div class="empty muted">
    <span v-if="busy" class="spinner" />
    <h2>{{ heading }}</h2>
    <slot />
  </div>
</template>

<style scoped>
.empty {
  display: grid;
  place-content: center;
  justify-items: center;
  gap: 0.6rem;
  min-height: 16rem;
  padding: var(--gutter);
  text-align: center;
}
h2 {
  color: var(--ink);
  font-size: 1.0625rem;
}
.spinner {
  width: 1.75rem;
  height: 1.75rem;
  border: 3px solid var(--line);
  border-top-color: var(--accent);
  border-radius: 50%;
  animation: spin 0.8s linear infinite;
}
@keyframes spin {
  to {
    rotate: 1turn;
  }
}
</style>
