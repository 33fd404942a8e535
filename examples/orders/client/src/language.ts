import { ref, watchEffect } from 'vue';
import { showLabelsIn, translate, type Language, type Text } from '../../models';

const preferred = localStorage.getItem('language') ?? navigator.language;
export const language = ref<Language>(preferred.startsWith('de') ? 'de' : 'en');

export function t(text: Text, values?: Record<string, unknown>): string {
  return translate(language.value, text, values);
}

showLabelsIn(() => language.value);

watchEffect(() => {
  document.documentElement.lang = language.value;
  document.title = t('Orders');
});

export function chooseLanguage(chosen: Language): void {
  language.value = chosen;
  localStorage.setItem('language', chosen);
}
