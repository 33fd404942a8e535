<script setup lang="ts">
import { NDatePicker, NInput, NInputNumber, NRadio, NRadioGroup, NRate, NSelect, NSwitch } from 'naive-ui';
import { computed } from 'vue';
import FormControls from './FormControls.vue';
import FormRow from './FormRow.vue';
import { FLOORS, ROOMS } from './models';
import { useBooking } from './use-booking';

const form = useBooking({ empty: null });
const optionsOf = (values: readonly (string | number)[]) =>
  values.map((value) => ({ value, label: `${value}` }));

// Naive UI's picker holds a timestamp.
const arrival = computed({
  get: () => form.field('arrival').typed?.getTime() ?? null,
  set: (time) => (form.field('arrival').typed = time === null ? null : new Date(time)),
});
</script>

<template>
  <div id="discount"><NInputNumber v-model:value="form.field('discount').typed" /></div>
  <div id="stars"><NRate v-model:value="form.field('stars').typed" /></div>
  <label id="arrival"><span>Arrival</span><NDatePicker v-model:value="arrival" format="MM/dd/yyyy" /></label>
  <div id="breakfast"><NSwitch v-model:value="form.field('breakfast').typed" /></div>
  <div id="room">
    <NSelect v-model:value="form.field('room').typed" :options="optionsOf(ROOMS)" clearable />
  </div>
  <div id="floors">
    <NSelect v-model:value="form.field('floors').typed" :options="optionsOf(FLOORS)" multiple />
  </div>
  <div id="passport"><input type="file" v-bind="form.field('passport').attrs" /></div>
  <div v-for="(_, index) in form.draft.guests" :key="index" class="guest">
    <FormRow label="Age" :field="form.field(`guests.${index}.age`)">
      <NInputNumber
        v-model:value="form.field(`guests.${index}.age`).typed"
        :input-props="form.field(`guests.${index}.age`).attrs"
      />
    </FormRow>
  </div>
  <NRadioGroup v-model:value="form.field('payment.kind').typed">
    <NRadio value="card">Card</NRadio>
    <NRadio value="invoice">Invoice</NRadio>
  </NRadioGroup>
  <div id="payer"><NInput v-model:value="form.field('payment.payer').typed" /></div>
  <FormRow
    v-if="form.draft.payment?.kind === 'card'"
    id="last4"
    label="Last digits"
    :field="form.field('payment.last4')"
  >
    <NInput
      v-model:value="form.field('payment.last4').typed"
      :input-props="form.field('payment.last4').attrs"
    />
  </FormRow>
  <FormControls :form="form" />
</template>
