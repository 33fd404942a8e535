<script setup lang="ts">
import { modelProp, useModelForm } from 'entt-models/vue';
import { computed, nextTick, ref, shallowRef, useTemplateRef } from 'vue';
import { MAX_ATTACHMENT_SIZE, NewAttachment, Order, type Attachment, type Text } from '../../../models';
import { attachmentUrl, attachToOrder, isRefusal } from '../api';
import { t } from '../language';
import { formatSize, formOptions } from '../wording';
import FormInput from './FormInput.vue';

const { order } = defineProps({ order: modelProp(Order, { required: true }) });

const form = useModelForm(NewAttachment, {}, formOptions);
const file = form.field('file');
const added = shallowRef<Attachment[]>([]);
const attachments = computed(
  () => new Map([...order.attachments, ...added.value].map((each) => [each.id, each])),
);
const lastName = ref('');
const failure = ref<Text>();
const element = useTemplateRef('element');

async function attach(): Promise<void> {
  lastName.value = '';
  failure.value = undefined;
  try {
    const isSent = await form.submit(async ({ formData }) => {
      const attachment = await attachToOrder(order.id, formData);
      added.value = [...added.value, attachment];
      lastName.value = attachment.name;
    });
    // What was typed or chosen during the upload stays.
    if (isSent && !form.dirty) form.reset({});
    await nextTick();
    element.value?.querySelector<HTMLElement>('[aria-invalid]')?.focus();
  } catch (error) {
    failure.value = isRefusal(error)
      ? 'The server refused the file.'
      : 'It is not known whether the file was attached. It is safe to attach it again.';
  }
}

defineExpose({ isUnsaved: computed(() => form.dirty) });
</script>

<template>
  <form ref="element" novalidate autocomplete="off" @submit.prevent="attach">
    <fieldset>
      <legend>{{ t('Attachments') }}</legend>
      <ul v-if="attachments.size">
        <li v-for="{ id, caption, name, size } in attachments.values()" :key="id">
          <a :href="attachmentUrl(order.id, id)">{{ name }}</a>
          <span class="muted"> · {{ caption }} · {{ formatSize(size) }}</span>
        </li>
      </ul>
      <p class="muted hint">
        {{
          t('Choose a PDF, PNG or JPEG of up to {size}. “Attach” stores it at once.', {
            size: formatSize(MAX_ATTACHMENT_SIZE),
          })
        }}
      </p>
      <div class="inputs attachment">
        <div>
          <label :for="file.id">{{ file.label }}</label>
          <!-- Vue allows no v-model on a file input, so the field's attrs alone bind it. -->
          <input type="file" v-bind="file.attrs" required />
          <p :id="file.errorId" class="error" aria-live="polite">
            {{ file.error && `${file.label} ${file.error}` }}
          </p>
        </div>
        <FormInput :field="form.field('caption')" />
        <button :aria-disabled="form.submitting">{{ t('Attach') }}</button>
      </div>
      <p role="status" class="muted">{{ lastName && t('{name} attached.', { name: lastName }) }}</p>
      <p v-if="failure" role="alert" class="error">{{ t(failure) }}</p>
    </fieldset>
  </form>
</template>

<style scoped>
fieldset {
  overflow-wrap: anywhere;
}
ul {
  margin: 0 0 0.75rem;
  padding: 0;
  line-height: 1.75;
  list-style: none;
}
.hint {
  margin-bottom: 0.5rem;
  font-size: 0.875rem;
}
.attachment {
  grid-template-columns: minmax(0, 4fr) minmax(0, 3fr) auto;
}
@media (width < 40rem) {
  .attachment {
    grid-template-columns: minmax(0, 1fr) auto;
  }
}
</style>
