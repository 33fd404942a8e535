<script setup lang="ts">
import { computed, nextTick, onMounted, onUnmounted, useTemplateRef } from 'vue';
import { ORDER_STATUSES, type Order } from '../../../models';
import type { Edit } from '../kept-edit';
import { t } from '../language';
import { formatMoney } from '../money';
import { useOrderEdit } from '../use-order-edit';
import { STATUS_LABELS } from '../wording';
import CrossIcon from './CrossIcon.vue';
import FormInput from './FormInput.vue';
import LanguageSelect from './LanguageSelect.vue';
import OrderAttachments from './OrderAttachments.vue';
import OrderClashes from './OrderClashes.vue';
import OrderLines from './OrderLines.vue';
import OrderPayment from './OrderPayment.vue';

const { edit } = defineProps<{ edit: Edit }>();
const emit = defineEmits<{ saved: [order: Order]; closed: [] }>();

const { form, history, order, warning, clashes, save } = useOrderEdit(edit);
const attachments = useTemplateRef('attachments');
const isUnsaved = computed(() => form.dirty || attachments.value?.isUnsaved);

const dialog = useTemplateRef('dialog');
let mayClose = false;

function close(): void {
  mayClose = true;
  dialog.value?.close();
}

/** A browser lets a page refuse Escape only so often, and then closes the dialog regardless. */
function onClose(): void {
  if (mayClose) emit('closed');
  else dialog.value?.showModal();
}

/** A reset would make the form forget a save that the server may yet accept. */
function reset(): void {
  if (!form.submitting) form.reset();
}

function cancel(): void {
  if (!form.submitting && (!isUnsaved.value || confirm(t('Discard your changes?')))) close();
}

async function submit(): Promise<void> {
  if (await save()) {
    emit('saved', order.value!);
    if (isUnsaved.value) warning.value = 'The order is saved, but the form holds more that is not saved yet.';
    else close();
  } else {
    await nextTick();
    dialog.value?.querySelector<HTMLElement>('[aria-invalid]')?.focus();
  }
}

/** A reload brings the order's form back, but not a chosen file, and a closed tab brings back neither. */
function askBeforeLeaving(event: Event): void {
  if (isUnsaved.value) event.preventDefault();
}

onMounted(() => {
  dialog.value?.showModal();
  addEventListener('beforeunload', askBeforeLeaving);
});
onUnmounted(() => removeEventListener('beforeunload', askBeforeLeaving));
</script>

<template>
  <dialog ref="dialog" aria-labelledby="editor-title" @cancel.prevent="cancel" @close="onClose">
    <div class="sheet">
      <div class="bar top">
        <h2 id="editor-title">
          {{ order ? t('Edit order {reference}', { reference: order.reference }) : t('New order') }}
        </h2>
        <LanguageSelect />
        <button type="button" class="quiet" :aria-disabled="!history.canUndo" @click="history.undo">
          {{ t('Undo') }}
        </button>
        <button type="button" class="quiet" :aria-disabled="!history.canRedo" @click="history.redo">
          {{ t('Redo') }}
        </button>
        <button type="button" class="icon" :aria-label="t('Close')" @click="cancel"><CrossIcon /></button>
      </div>

      <div class="fields">
        <form id="order-form" novalidate autocomplete="off" @submit.prevent="submit">
          <div class="columns">
            <FormInput :field="form.field('reference')" placeholder="PO-1001" autofocus />
            <div class="pair">
              <FormInput :field="form.field('status')">
                <option v-for="status in ORDER_STATUSES" :key="status" :value="status">
                  {{ t(STATUS_LABELS[status]) }}
                </option>
              </FormInput>
              <FormInput :field="form.field('deliverOn')" type="date" optional />
            </div>
          </div>
          <fieldset>
            <legend>{{ t('Customer') }}</legend>
            <div class="columns">
              <FormInput :field="form.field('customer.name')" />
              <FormInput :field="form.field('customer.email')" inputmode="email" optional />
            </div>
          </fieldset>
          <OrderLines :form="form" />
          <OrderPayment :form="form" />
          <FormInput :field="form.field('notes')" rows="2" multiline optional />
        </form>
        <OrderAttachments v-if="order" ref="attachments" :order="order" />
      </div>

      <div
        v-if="warning || form.errors.length || clashes.length"
        role="alert"
        tabindex="0"
        class="error banner"
      >
        <p v-if="warning">{{ t(warning) }}</p>
        <p v-for="error in form.errors" :key="error">{{ error }}</p>
        <OrderClashes v-if="order && clashes.length" :order :form :clashes />
      </div>

      <div class="bar bottom">
        <p class="total">
          <span class="muted">{{ t('Total') }}</span>
          <strong>{{ formatMoney(form.read(() => form.draft.total)) }}</strong>
        </p>
        <button type="button" :aria-disabled="!form.dirty || form.submitting" @click="reset">
          {{ t('Reset') }}
        </button>
        <button form="order-form" class="primary" :aria-disabled="form.submitting">
          {{ t(form.submitting ? 'Saving…' : order ? 'Save changes' : 'Create order') }}
        </button>
      </div>
    </div>
  </dialog>
</template>

<style scoped>
dialog {
  width: min(46rem, 100%);
  max-width: none;
  height: 100dvh;
  max-height: none;
  margin: 0 0 0 auto;
  padding: 0;
  border: 0;
  color: inherit;
  box-shadow: -8px 0 32px rgb(20 35 33 / 18%);
}
dialog::backdrop {
  background: rgb(20 35 33 / 35%);
}
.sheet {
  display: flex;
  flex-direction: column;
  height: 100%;
}
.bar {
  display: flex;
  align-items: center;
  gap: 0.75rem;
  padding: 0.875rem var(--gutter);
}
.bar > :first-child {
  margin-right: auto;
}
.top {
  flex-wrap: wrap;
  justify-content: space-between;
  gap: 0.25rem;
  border-bottom: 1px solid var(--line);
}
.bottom {
  flex-wrap: wrap;
  justify-content: end;
  border-top: 1px solid var(--line);
  background: var(--tint);
}
.fields {
  flex: 1;
  padding: 1.25rem var(--gutter);
  overflow-y: auto;
  scroll-padding: 3rem;
}
.columns,
.pair {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(17rem, 100%), 1fr));
  gap: 0 0.75rem;
}
.pair {
  grid-template-columns: minmax(0, 1fr) minmax(10rem, 1fr);
}
.banner {
  max-height: 30dvh;
  overflow-y: auto;
  padding: 0.75rem var(--gutter);
  background: var(--danger-tint);
}
.total strong {
  margin-left: 0.25rem;
  font-size: 1.125rem;
  font-variant-numeric: tabular-nums;
}
@media (width < 26rem) {
  .top {
    font-size: 0.75rem;
  }
  .top h2 {
    width: 100%;
    padding-right: 2.5rem;
  }
  .top .icon {
    position: absolute;
    top: 0.5rem;
    right: 0.5rem;
  }
  .top .quiet {
    padding: 0;
  }
  .top select {
    padding-left: 0;
  }
  .bottom {
    gap: 0.5rem;
  }
  .total strong {
    display: block;
    margin: 0;
    font-size: 1rem;
    line-height: 1.1;
  }
}
</style>
