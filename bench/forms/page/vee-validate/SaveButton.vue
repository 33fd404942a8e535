<script setup lang="ts">
import { useIsFormDirty, useIsFormValid } from 'vee-validate';

const valid = useIsFormValid();
const dirty = useIsFormDirty();
</script>

<template>
  <button :disabled="!valid || !dirty">Save</button>
</template>
