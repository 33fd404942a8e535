<script setup lang="ts">
import { computed } from 'vue';
import { chooseLanguage, language, t } from '../language';

const chosen = computed({ get: () => language.value, set: chooseLanguage });
</script>

<template>
  <select v-model="chosen" :aria-label="t('Language')">
    <option value="en" lang="en">English</option>
    <option value="de" lang="de">Deutsch</option>
  </select>
</template>

<style scoped>
select {
  flex: none;
  width: auto;
  border-color: transparent;
  background-color: transparent;
  font-size: inherit;
}
</style>
