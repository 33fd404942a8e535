import type { Issue } from 'entt-models';
import { messagesIn, type OrderStatus, type Text } from '../../models';
import { language, t } from './language';
import { formatMoney } from './money';

export const STATUS_LABELS: Record<OrderStatus, Text> = {
  draft: 'Draft',
  placed: 'Placed',
  shipped: 'Shipped',
  cancelled: 'Cancelled',
};

/** The catalogue knows nothing of what a pattern means, or that a price is in cents. Each message follows the label. */
function messages(issue: Issue): string | undefined {
  const { code, path, params } = issue;
  const field = path.at(-1);
  if (field === 'reference' && code === 'invalidFormat') return t('takes only capitals, digits and hyphens');
  if (field === 'last4' && code === 'invalidFormat') return t('must be four digits');
  if (field === 'unitPrice' && code === 'wrongType') return t('must be like 24.50');
  if (field === 'unitPrice' && params.max)
    return t('must be at most {limit}', { limit: formatMoney(Number(params.max)) });
  return messagesIn(language.value)[code]?.(issue);
}

export const formOptions = { messages, locale: language };

export function formatDay(day: Date): string {
  // A `DateOnly` is midnight UTC, which is the day before in a zone west of Greenwich.
  return day.toLocaleDateString(language.value, { dateStyle: 'medium', timeZone: 'UTC' });
}

export function formatSize(bytes: number): string {
  const kilobytes = Math.ceil(bytes / 1000);
  return kilobytes < 1000 ? `${kilobytes} kB` : `${(kilobytes / 1000).toLocaleString(language.value)} MB`;
}
