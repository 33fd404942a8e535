<script setup lang="ts">
/* eslint vue/no-mutating-props: ["error", { shallowOnly: true }] -- a field is there to be written to */
import type { FormField } from 'entt-models/vue';
import { t } from '../language';

defineOptions({ inheritAttrs: false });

defineProps<{
  field: FormField<string | number>;
  optional?: boolean;
  multiline?: boolean;
}>();
</script>

<template>
  <div>
    <label :for="field.id"
      >{{ field.label }} <span v-if="optional" class="optional">{{ t('(optional)') }}</span></label
    >
    <select v-if="$slots.default" v-model="field.value" v-bind="{ ...$attrs, ...field.attrs }">
      <slot />
    </select>
    <textarea v-else-if="multiline" v-model="field.value" v-bind="{ ...$attrs, ...field.attrs }" />
    <input v-else v-model="field.value" v-bind="{ ...$attrs, ...field.attrs }" :required="!optional" />
    <p :id="field.errorId" class="error" aria-live="polite">
      {{ field.error && `${field.label} ${field.error}` }}
    </p>
  </div>
</template>

<style scoped>
.optional {
  color: var(--muted);
  font-weight: 400;
}
</style>
