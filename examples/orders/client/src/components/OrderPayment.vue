<script setup lang="ts">
import type { ModelForm } from 'entt-models/vue';
import type { NewOrder } from '../../../models';
import FormInput from './FormInput.vue';

defineProps<{ form: ModelForm<NewOrder> }>();
</script>

<template>
  <fieldset>
    <legend>Payment</legend>
    <div class="payment">
      <!-- Choosing a kind puts an instance of that class in the draft. The payer, which both have, stays. -->
      <FormInput :field="form.field('payment.kind')" label="Method">
        <option value="">Not agreed yet</option>
        <option value="card">Card</option>
        <option value="invoice">Invoice</option>
      </FormInput>
      <template v-if="form.draft.payment">
        <FormInput
          v-if="form.draft.payment.kind === 'card'"
          :field="form.field('payment.last4')"
          label="Card ending"
          inputmode="numeric"
        />
        <FormInput v-else :field="form.field('payment.days')" label="Days to pay" inputmode="numeric" />
        <FormInput :field="form.field('payment.payer')" label="Payer" optional />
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
