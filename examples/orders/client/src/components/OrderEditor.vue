<script setup lang="ts">
import { trackHistory } from 'entt-models';
import { modelProp, useModelForm } from 'entt-models/vue';
import { computed, nextTick, onMounted, ref, useTemplateRef } from 'vue';
import { NewOrder, Order, ORDER_STATUSES } from '../../../models';
import { createOrder, updateOrder } from '../api';
import { formatMoney } from '../money';
import { messages, STATUS_LABELS } from '../wording';
import CrossIcon from './CrossIcon.vue';
import FormInput from './FormInput.vue';
import OrderAttachments from './OrderAttachments.vue';
import OrderLines from './OrderLines.vue';
import OrderPayment from './OrderPayment.vue';

const { order } = defineProps({ order: modelProp(Order) });
const emit = defineEmits<{ saved: [order: Order, isNew: boolean]; attached: []; closed: [] }>();

const form = useModelForm(NewOrder, () => order ?? { lines: [{}] }, { messages });
const history = trackHistory(form.draft, { limit: 500 });
const failure = ref('');
const problems = computed(() => (failure.value ? [failure.value] : form.errors));

const attachments = useTemplateRef('attachments');
const dialog = useTemplateRef('dialog');
onMounted(() => dialog.value?.showModal());

async function save(): Promise<void> {
  if (attachments.value?.form.draft.file && !confirm('Save without attaching the chosen file?')) return;
  failure.value = '';
  try {
    const isSaved = await form.submit(async ({ body, changes }) => {
      emit('saved', await (order ? updateOrder(order.id, changes) : createOrder(body)), !order);
    });
    if (isSaved) return dialog.value?.close();
    await nextTick();
    dialog.value?.querySelector<HTMLElement>('[aria-invalid]')?.focus();
  } catch {
    failure.value = 'The order could not be saved. Your changes are still here, so you can try again.';
  }
}

function cancel(): void {
  if (form.submitting) return;
  const isDirty = form.dirty || attachments.value?.form.dirty;
  if (!isDirty || confirm('Discard your changes?')) dialog.value?.close();
}
</script>

<template>
  <dialog ref="dialog" aria-labelledby="editor-title" @cancel.prevent="cancel" @close="emit('closed')">
    <div class="sheet">
      <div class="bar top">
        <h2 id="editor-title">{{ order ? `Edit order ${order.reference}` : 'New order' }}</h2>
        <button type="button" class="quiet" :aria-disabled="!history.canUndo" @click="history.undo">
          Undo
        </button>
        <button type="button" class="quiet" :aria-disabled="!history.canRedo" @click="history.redo">
          Redo
        </button>
        <button type="button" class="icon" aria-label="Close" @click="cancel"><CrossIcon /></button>
      </div>

      <div class="fields">
        <form id="order-form" novalidate autocomplete="off" @submit.prevent="save">
          <div class="columns">
            <FormInput :field="form.field('reference')" label="Reference" placeholder="PO-1001" autofocus />
            <div class="pair">
              <FormInput :field="form.field('status')" label="Status">
                <option v-for="status in ORDER_STATUSES" :key="status" :value="status">
                  {{ STATUS_LABELS[status] }}
                </option>
              </FormInput>
              <FormInput :field="form.field('deliverOn')" label="Delivery" type="date" optional />
            </div>
          </div>
          <fieldset>
            <legend>Customer</legend>
            <div class="columns">
              <FormInput :field="form.field('customer.name')" label="Name" />
              <FormInput :field="form.field('customer.email')" label="Email" inputmode="email" optional />
            </div>
          </fieldset>
          <OrderLines :form="form" />
          <OrderPayment :form="form" />
          <FormInput :field="form.field('notes')" label="Notes" rows="2" multiline optional />
        </form>
        <OrderAttachments v-if="order" ref="attachments" :order="order" @attached="emit('attached')" />
      </div>

      <p v-for="problem in problems" :key="problem" role="alert" class="error banner">{{ problem }}</p>

      <div class="bar bottom">
        <p class="total">
          <span class="muted">Total</span> <strong>{{ formatMoney(form.draft.total) }}</strong>
        </p>
        <button type="button" :aria-disabled="!form.dirty" @click="form.reset()">Reset</button>
        <button form="order-form" class="primary" :aria-disabled="form.submitting">
          {{ form.submitting ? 'Saving…' : order ? 'Save changes' : 'Create order' }}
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
  padding: 0.75rem var(--gutter);
  background: var(--danger-tint);
}
.total strong {
  font-size: 1.125rem;
  font-variant-numeric: tabular-nums;
}
@media (width < 26rem) {
  .top .quiet {
    padding: 0 0.25rem;
  }
  .bottom {
    gap: 0.5rem;
  }
  .total strong {
    display: block;
    font-size: 1rem;
    line-height: 1.1;
  }
}
</style>
