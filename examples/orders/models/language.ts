import { messages as de } from 'entt-models/locales/de';
import { messages as en } from 'entt-models/locales/en';
import { german } from './german';

export type Language = 'en' | 'de';

/** A text that has no translation does not compile. */
export type Text = keyof typeof german;

export function translate(language: Language, text: Text, values: Record<string, unknown> = {}): string {
  const translated = language === 'de' ? german[text] : text;
  return translated.replace(/\{(\w+)\}/g, (_, name: string) => String(values[name]));
}

/** The library's catalogue, and the codes of the example's own rules. */
export function messagesIn(language: Language): typeof en {
  return {
    ...{ en, de }[language],
    taken: () => translate(language, 'is already used by another order'),
    invalidCharacter: () => translate(language, 'contains a character that cannot be stored'),
    invalidFileName: () => translate(language, 'must have a name of at most 200 printable characters'),
  };
}

let languageOfLabels: (() => Language) | undefined;

/** For the page, which has one language at a time. The server has one for each request, so its labels stay empty. */
export function showLabelsIn(language: () => Language): void {
  languageOfLabels = language;
}

export function label(text: Text): () => string {
  return () => (languageOfLabels ? translate(languageOfLabels(), text) : '');
}
