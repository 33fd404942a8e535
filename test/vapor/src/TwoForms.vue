<script setup vapor>
import ReviewForm from './ReviewForm.vue';
</script>

<template>
  <ReviewForm />
  <ReviewForm :stars="3" />
</template>
