import { codec } from 'entt-models';

const dollars = new Intl.NumberFormat('en-US', { style: 'currency', currency: 'USD' });

/** A draft with an empty price has no total yet. */
export function formatMoney(cents: number): string {
  return Number.isFinite(cents) ? dollars.format(cents / 100) : '–';
}

/** The models count cents, and people type "24.50". */
export const Amount = codec({
  name: 'amount',
  wire: String,
  is: Number.isSafeInteger,
  decode: (text) =>
    /^(\d{1,9}(\.\d{0,2})?|\.\d{1,2})$/.test(text.trim()) ? Math.round(+text * 100) : undefined,
  encode: (cents: number) => (cents / 100).toFixed(2),
});
