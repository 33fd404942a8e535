<script setup lang="ts">
import { VApp } from 'vuetify/components/VApp';
import { VDateInput } from 'vuetify/components/VDateInput';
import { VFileInput } from 'vuetify/components/VFileInput';
import { VNumberInput } from 'vuetify/components/VNumberInput';
import { VRadio } from 'vuetify/components/VRadio';
import { VRadioGroup } from 'vuetify/components/VRadioGroup';
import { VRating } from 'vuetify/components/VRating';
import { VSelect } from 'vuetify/components/VSelect';
import { VSwitch } from 'vuetify/components/VSwitch';
import { VTextField } from 'vuetify/components/VTextField';
import 'vuetify/styles';
import FormControls from './FormControls.vue';
import FormRow from './FormRow.vue';
import { FLOORS, ROOMS } from './models';
import { useBooking } from './use-booking';

const form = useBooking();
</script>

<template>
  <VApp>
    <div id="discount"><VNumberInput v-model="form.field('discount').typed" :precision="null" /></div>
    <div id="stars"><VRating v-model="form.field('stars').typed" /></div>
    <FormRow id="arrival" label="Arrival" :field="form.field('arrival')">
      <VDateInput v-model="form.field('arrival').typed" v-bind="form.field('arrival').attrs" />
    </FormRow>
    <div id="breakfast"><VSwitch v-model="form.field('breakfast').typed" /></div>
    <div id="room"><VSelect v-model="form.field('room').typed" :items="ROOMS" clearable /></div>
    <div id="floors"><VSelect v-model="form.field('floors').typed" :items="FLOORS" multiple /></div>
    <div id="passport"><VFileInput v-model="form.field('passport').typed" /></div>
    <div v-for="(_, index) in form.draft.guests" :key="index" class="guest">
      <label :for="form.field(`guests.${index}.age`).id">Age</label>
      <VNumberInput
        v-model="form.field(`guests.${index}.age`).typed"
        v-bind="form.field(`guests.${index}.age`).attrs"
        :error-messages="form.field(`guests.${index}.age`).errors"
      >
        <template #message="{ message }">
          <span :id="form.field(`guests.${index}.age`).errorId">{{ message }}</span>
        </template>
      </VNumberInput>
    </div>
    <VRadioGroup v-model="form.field('payment.kind').typed" inline>
      <VRadio value="card" label="Card" />
      <VRadio value="invoice" label="Invoice" />
    </VRadioGroup>
    <div id="payer"><VTextField v-model="form.field('payment.payer').typed" /></div>
    <FormRow
      v-if="form.draft.payment?.kind === 'card'"
      id="last4"
      label="Last digits"
      :field="form.field('payment.last4')"
    >
      <VTextField v-model="form.field('payment.last4').typed" v-bind="form.field('payment.last4').attrs" />
    </FormRow>
    <FormControls :form="form" />
  </VApp>
</template>
