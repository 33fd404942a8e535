<script setup lang="ts">
import { trackHistory } from 'entt-models';
import { useModelForm } from 'entt-models/vue';
import { Line } from './models';

const form = useModelForm(
  Line,
  {},
  { locale: new URLSearchParams(location.search).get('locale') ?? undefined },
);
const history = trackHistory(form.draft);
const TYPES = { title: 'text', boxes: 'text', price: 'text', weight: 'number', due: 'date' };
const names = Object.keys(TYPES) as (keyof typeof TYPES)[];
</script>

<template>
  <!-- Above the errors, which would move a button from under the pointer as they appear. -->
  <button @click="history.undo()">Undo</button>
  <button @click="history.redo()">Redo</button>
  <button @click="form.reset()">Reset</button>
  <div v-for="name in names" :key="name">
    <label :for="form.field(name).id">{{ name }}</label>
    <input v-model="form.field(name).value" v-bind="form.field(name).attrs" :type="TYPES[name]" />
    <p :id="form.field(name).errorId">{{ form.field(name).error }}</p>
  </div>
  <output>{{ form.read(() => form.draft.total) ?? 'unknown' }}</output>
  <pre id="state">{{ { dirty: form.dirty, valid: form.valid, draft: form.draft.serialize() } }}</pre>
</template>
