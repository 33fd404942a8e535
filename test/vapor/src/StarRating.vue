<script setup vapor>
import { onMounted } from 'vue';

const stars = defineModel({ type: Number });
stars.value = 0;
onMounted(() => (stars.value = 1));
</script>

<template>
  <button type="button" @click="stars = 5">Five stars</button>
</template>
