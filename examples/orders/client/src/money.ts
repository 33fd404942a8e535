import { codec } from 'entt-models';
import { language } from './language';

/** A draft with an empty price has no total yet. */
export function formatMoney(cents: number | undefined): string {
  if (cents === undefined) return '–';
  return (cents / 100).toLocaleString(language.value, { style: 'currency', currency: 'USD' });
}

/** The models count cents, and people type "24.50". The form's `locale` turns "24,50" into that, and back. */
export const Amount = codec({
  name: 'amount',
  wire: String,
  is: Number.isSafeInteger,
  decode: (text) =>
    /^(\d{1,9}(\.\d{0,2})?|\.\d{1,2})$/.test(text.trim()) ? Math.round(+text * 100) : undefined,
  encode: (cents: number) => (cents / 100).toFixed(2),
});
