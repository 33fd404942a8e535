<script setup lang="ts">
import DatePicker from 'primevue/datepicker';
import InputNumber from 'primevue/inputnumber';
import InputText from 'primevue/inputtext';
import MultiSelect from 'primevue/multiselect';
import RadioButton from 'primevue/radiobutton';
import Rating from 'primevue/rating';
import Select from 'primevue/select';
import ToggleSwitch from 'primevue/toggleswitch';
import FormControls from './FormControls.vue';
import FormRow from './FormRow.vue';
import { FLOORS, ROOMS } from './models';
import { useBooking } from './use-booking';

const form = useBooking();
const arrival = form.field('arrival', { idProp: 'inputId' });
</script>

<template>
  <div id="discount"><InputNumber v-model="form.field('discount').typed" :max-fraction-digits="2" /></div>
  <div id="stars"><Rating v-model="form.field('stars').typed" /></div>
  <FormRow id="arrival" label="Arrival" :field="arrival">
    <DatePicker v-model="arrival.typed" v-bind="arrival.attrs" />
  </FormRow>
  <div id="breakfast"><ToggleSwitch v-model="form.field('breakfast').typed" /></div>
  <div id="room"><Select v-model="form.field('room').typed" :options="[...ROOMS]" show-clear /></div>
  <div id="floors"><MultiSelect v-model="form.field('floors').typed" :options="FLOORS" /></div>
  <div id="passport"><input type="file" v-bind="form.field('passport').attrs" /></div>
  <div v-for="(_, index) in form.draft.guests" :key="index" class="guest">
    <FormRow label="Age" :field="form.field(`guests.${index}.age`)">
      <InputNumber
        v-model="form.field(`guests.${index}.age`).typed"
        :pt="{ pcInputText: { root: form.field(`guests.${index}.age`).attrs } }"
      />
    </FormRow>
  </div>
  <label>
    <RadioButton v-model="form.field('payment.kind').typed" value="card" />
    <span>Card</span>
  </label>
  <label>
    <RadioButton v-model="form.field('payment.kind').typed" value="invoice" />
    <span>Invoice</span>
  </label>
  <div id="payer"><InputText v-model="form.field('payment.payer').typed" /></div>
  <FormRow
    v-if="form.draft.payment?.kind === 'card'"
    id="last4"
    label="Last digits"
    :field="form.field('payment.last4')"
  >
    <InputText v-model="form.field('payment.last4').typed" v-bind="form.field('payment.last4').attrs" />
  </FormRow>
  <FormControls :form="form" />
</template>
