<script setup lang="ts">
import type { ModelForm } from 'entt-models/vue';
import type { NewOrder } from '../../../models';
import { t } from '../language';
import FormInput from './FormInput.vue';

defineProps<{ form: ModelForm<NewOrder> }>();
</script>

<template>
  <fieldset>
    <legend>{{ t('Payment') }}</legend>
    <div class="payment">
      <!-- Choosing a kind puts an instance of that class in the draft. The payer, which both have, stays. -->
      <FormInput :field="form.field('payment.kind')">
        <option value="">{{ t('Not agreed yet') }}</option>
        <option value="card">{{ t('Card') }}</option>
        <option value="invoice">{{ t('Invoice') }}</option>
      </FormInput>
      <template v-if="form.draft.payment">
        <FormInput
          v-if="form.draft.payment.kind === 'card'"
          :field="form.field('payment.last4')"
          inputmode="numeric"
        />
        <FormInput v-else :field="form.field('payment.days')" inputmode="numeric" />
        <FormInput :field="form.field('payment.payer')" optional />
      </template>
    </div>
  </fieldset>
</template>

<style scoped>
.payment {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(min(13rem, 100%), 1fr));
  gap: 0 0.75rem;
}
</style>
