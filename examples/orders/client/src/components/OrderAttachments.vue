<script setup lang="ts">
import { modelProp, useModelForm } from 'entt-models/vue';
import { nextTick, ref, shallowRef, useTemplateRef } from 'vue';
import { MAX_ATTACHMENT_SIZE, NewAttachment, Order } from '../../../models';
import { attachmentUrl, attachToOrder } from '../api';
import { FILE_KINDS, formatSize, messages } from '../wording';
import FormInput from './FormInput.vue';

const { order } = defineProps({ order: modelProp(Order, { required: true }) });
const emit = defineEmits<{ attached: [] }>();

const form = useModelForm(NewAttachment, {}, { messages });
const file = form.field('file');
const attachments = shallowRef(order.attachments);
const notice = ref('');
const failure = ref('');
const element = useTemplateRef('element');

async function attach(): Promise<void> {
  notice.value = failure.value = '';
  try {
    const isSent = await form.submit(async ({ formData }) => {
      const attachment = await attachToOrder(order.id, formData);
      attachments.value = [...attachments.value, attachment];
      notice.value = `${attachment.name} attached.`;
      emit('attached');
    });
    if (isSent) return form.reset({});
    await nextTick();
    element.value?.querySelector<HTMLElement>('[aria-invalid]')?.focus();
  } catch {
    failure.value = 'The file could not be attached. You can try again.';
  }
}

defineExpose({ form });
</script>

<template>
  <form ref="element" novalidate autocomplete="off" @submit.prevent="attach">
    <fieldset>
      <legend>Attachments</legend>
      <ul v-if="attachments.length">
        <li v-for="{ id, caption, name, size } in attachments" :key="id">
          <a :href="attachmentUrl(order.id, id)">{{ name }}</a>
          <span class="muted"> · {{ caption }} · {{ formatSize(size) }}</span>
        </li>
      </ul>
      <p class="muted hint">
        Choose {{ FILE_KINDS }} of up to {{ formatSize(MAX_ATTACHMENT_SIZE) }}. “Attach” stores it at once.
      </p>
      <div class="inputs attachment">
        <div>
          <label :for="file.id">File</label>
          <!-- Vue allows no v-model on a file input, so the field's attrs alone bind it. -->
          <input type="file" v-bind="file.attrs" required />
          <p :id="file.errorId" class="error" aria-live="polite">{{ file.error && `File ${file.error}` }}</p>
        </div>
        <FormInput :field="form.field('caption')" label="Caption" />
        <button :aria-disabled="form.submitting">Attach</button>
      </div>
      <p role="status" class="muted">{{ notice }}</p>
      <p v-if="failure" role="alert" class="error">{{ failure }}</p>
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
