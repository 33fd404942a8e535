<script setup lang="ts">
import { ElInputNumber, ElSwitch } from 'element-plus';
import { useBooking } from './use-booking';

// Only vue-tsc reads this. It fails if one of these bindings is accepted.
const form = useBooking();
</script>

<template>
  <!-- @vue-expect-error a day is no number -->
  <ElInputNumber v-model="form.field('arrival').typed" />
  <!-- @vue-expect-error a list is no toggle -->
  <ElSwitch v-model="form.field('floors').typed" />
  <!-- @vue-expect-error `value` may be text -->
  <ElInputNumber v-model="form.field('discount').value" />
</template>
