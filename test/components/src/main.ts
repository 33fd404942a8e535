import { createApp } from 'vue';

if (new URLSearchParams(location.search).get('library') === 'Vuetify') {
  const [{ createVuetify }, page] = await Promise.all([import('vuetify'), import('./VuetifyForm.vue')]);
  createApp(page.default).use(createVuetify()).mount('#app');
} else {
  createApp((await import('./ElementForm.vue')).default).mount('#app');
}
