<script setup lang="ts">
import {
  ElDatePicker,
  ElFormItem,
  ElInput,
  ElInputNumber,
  ElOption,
  ElRadio,
  ElRadioGroup,
  ElRate,
  ElSelect,
  ElSwitch,
} from 'element-plus';
import 'element-plus/dist/index.css';
import FormControls from './FormControls.vue';
import FormRow from './FormRow.vue';
import { FLOORS, ROOMS } from './models';
import { useBooking } from './use-booking';
import { vAria } from './v-aria';

const form = useBooking();
</script>

<template>
  <div id="discount"><ElInputNumber v-model="form.field('discount').typed" /></div>
  <div id="stars"><ElRate v-model="form.field('stars').typed" /></div>
  <FormRow id="arrival" label="Arrival" :field="form.field('arrival')">
    <ElDatePicker
      v-model="form.field('arrival').typed"
      v-bind="form.field('arrival').attrs"
      format="MM/DD/YYYY"
    />
  </FormRow>
  <div id="breakfast"><ElSwitch v-model="form.field('breakfast').typed" /></div>
  <div id="room">
    <ElSelect v-model="form.field('room').typed" clearable>
      <ElOption v-for="room in ROOMS" :key="room" :value="room" />
    </ElSelect>
  </div>
  <div id="floors">
    <ElSelect v-model="form.field('floors').typed" multiple>
      <ElOption v-for="floor in FLOORS" :key="floor" :value="floor" />
    </ElSelect>
  </div>
  <div id="passport"><input type="file" v-bind="form.field('passport').attrs" /></div>
  <div v-for="(_, index) in form.draft.guests" :key="index" class="guest">
    <ElFormItem label="Age" :error="form.field(`guests.${index}.age`).error">
      <ElInputNumber
        v-model="form.field(`guests.${index}.age`).typed"
        v-aria="form.field(`guests.${index}.age`).attrs"
        v-bind="form.field(`guests.${index}.age`).attrs"
      />
      <template #error="{ error }">
        <p :id="form.field(`guests.${index}.age`).errorId">{{ error }}</p>
      </template>
    </ElFormItem>
  </div>
  <ElRadioGroup v-model="form.field('payment.kind').typed">
    <ElRadio value="card">Card</ElRadio>
    <ElRadio value="invoice">Invoice</ElRadio>
  </ElRadioGroup>
  <div id="payer"><ElInput v-model="form.field('payment.payer').typed" /></div>
  <FormRow
    v-if="form.draft.payment?.kind === 'card'"
    id="last4"
    label="Last digits"
    :field="form.field('payment.last4')"
  >
    <ElInput v-model="form.field('payment.last4').typed" v-bind="form.field('payment.last4').attrs" />
  </FormRow>
  <FormControls :form="form" />
</template>
