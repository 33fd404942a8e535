<script setup vapor>
import { defineModel as model, Integer } from 'entt-models';
import { useModelForm } from 'entt-models/vue';
import StarRating from './StarRating.vue';

const props = defineProps({ stars: Number });
const Review = model('Review', { price: Number, stars: { type: Integer, optional: true } });
const form = useModelForm(Review, { price: 1.5 }, { locale: 'de' });
const [price, rating] = [form.field('price'), form.field('stars')];
const weight = useModelForm(Review, { price: 0.5 }, { locale: 'de' }).field('price');
if (props.stars) rating.typed = props.stars;
</script>

<template>
  <form>
    <label :for="price.id">Price</label>
    <input v-model="price.value" v-bind="price.attrs" />
    <p :id="price.errorId">{{ price.error }}</p>
    <input v-model="price.typed" type="number" />
    <input v-model="weight.value" v-bind="weight.attrs" type="range" step="0.125" max="2" />
    <StarRating v-model="rating.typed" />
    <output>{{ JSON.stringify({ dirty: form.dirty, ...form.draft.serialize() }) }}</output>
  </form>
</template>
