import { createApp, type App } from 'vue';

const APPS: Record<string, () => Promise<App>> = {
  'Element Plus': async () => createApp((await import('./ElementForm.vue')).default),
  async Vuetify() {
    const [{ createVuetify }, page] = await Promise.all([import('vuetify'), import('./VuetifyForm.vue')]);
    return createApp(page.default).use(createVuetify());
  },
  async PrimeVue() {
    const [PrimeVue, Aura, page] = await Promise.all([
      import('primevue/config'),
      import('@primeuix/themes/aura'),
      import('./PrimeForm.vue'),
    ]);
    return createApp(page.default).use(PrimeVue.default, { theme: { preset: Aura.default } });
  },
  'Naive UI': async () => createApp((await import('./NaiveForm.vue')).default),
  none: async () => createApp((await import('./PlainForm.vue')).default),
};

(await APPS[new URLSearchParams(location.search).get('library') ?? 'none']()).mount('#app');
