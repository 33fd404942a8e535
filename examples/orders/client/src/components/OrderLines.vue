<script setup lang="ts">
import type { ModelForm } from 'entt-models/vue';
import { computed, nextTick, useTemplateRef } from 'vue';
import { Line, type NewOrder } from '../../../models';
import { t } from '../language';
import { Amount } from '../money';
import CrossIcon from './CrossIcon.vue';
import FormInput from './FormInput.vue';

const props = defineProps<{ form: ModelForm<NewOrder> }>();
const lines = computed(() => props.form.draft.lines);
const listError = computed(() => props.form.field('lines').error);
const addButton = useTemplateRef('add');

async function addLine(): Promise<void> {
  const index = lines.value.push(Line.create({}, { validate: false })) - 1;
  await nextTick();
  document.getElementById(props.form.field(`lines.${index}.product`).id)?.focus();
}

function removeLine(index: number): void {
  // The button that has the focus is about to go.
  addButton.value?.focus();
  lines.value.splice(index, 1);
}
</script>

<template>
  <fieldset>
    <legend>{{ t('Lines') }}</legend>
    <!-- The index will do as a key: the form keeps typed text and errors with the line itself. -->
    <div
      v-for="(_, index) in lines"
      :key="index"
      role="group"
      :aria-label="t('Line {number}', { number: index + 1 })"
      class="inputs line"
    >
      <FormInput :field="form.field(`lines.${index}.product`)" />
      <FormInput :field="form.field(`lines.${index}.quantity`)" inputmode="numeric" />
      <FormInput :field="form.field(`lines.${index}.unitPrice`, { as: Amount })" inputmode="decimal" />
      <button
        type="button"
        class="icon"
        :aria-label="t('Remove line {number}', { number: index + 1 })"
        :disabled="lines.length === 1"
        @click="removeLine(index)"
      >
        <CrossIcon />
      </button>
    </div>
    <p v-if="listError" role="alert" class="error">{{ t('Lines') }} {{ listError }}</p>
    <button ref="add" type="button" @click="addLine">{{ t('Add line') }}</button>
  </fieldset>
</template>

<style scoped>
fieldset {
  margin-bottom: 1.25rem;
}
.line {
  grid-template-columns: 1fr 11.5rem 10rem auto;
}
@media (width < 40rem) {
  .line {
    grid-template-columns: 1fr 1fr auto;
    margin-bottom: 1rem;
    border-bottom: 1px solid var(--line);
  }
}
</style>
