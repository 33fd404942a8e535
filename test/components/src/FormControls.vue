<script setup lang="ts">
import type { ModelForm } from 'entt-models/vue';
import { computed } from 'vue';
import { Guest, type Booking } from './models';

const { form } = defineProps<{ form: ModelForm<Booking> }>();
const guests = computed(() => form.draft.guests);

const save = (): Promise<boolean> =>
  form.submit(({ formData }) => fetch('/bookings', { method: 'POST', body: formData }));
</script>

<template>
  <button @click="guests.push(Guest.create({}, { validate: false }))">Add guest</button>
  <button @click="guests.shift()">Remove first guest</button>
  <button @click="form.reset()">Reset</button>
  <button @click="save">Save</button>
  <pre id="state">{{ { dirty: form.dirty, valid: form.valid, draft: form.draft.serialize() } }}</pre>
</template>
