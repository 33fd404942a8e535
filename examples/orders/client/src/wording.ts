import type { Messages } from 'entt-models';
import type { OrderStatus } from '../../models';
import { formatMoney } from './money';

export const STATUS_LABELS: Record<OrderStatus, string> = {
  draft: 'Draft',
  placed: 'Placed',
  shipped: 'Shipped',
  cancelled: 'Cancelled',
};

export const FILE_KINDS = 'a PDF, PNG or JPEG';

/** Where the built-in message would speak of patterns, integers, cents or bytes. Each follows the label. */
export const messages: Messages = ({ code, path, params }) => {
  const field = path.at(-1);
  if (field === 'reference' && code === 'invalidFormat') return 'takes only capitals, digits and hyphens';
  if (field === 'last4' && code === 'invalidFormat') return 'must be four digits';
  if ((field === 'quantity' || field === 'days') && code === 'wrongType') return 'must be a whole number';
  if (field === 'unitPrice' && code === 'wrongType') return 'must be like 24.50';
  if (field === 'unitPrice' && params.max) return `must be at most ${formatMoney(Number(params.max))}`;
  if (code === 'fileTooLarge') return `must be at most ${formatSize(Number(params.max))}`;
  if (code === 'wrongFileType') return `must be ${FILE_KINDS}`;
  return undefined;
};

// A `DateOnly` is midnight UTC, which is the day before in a zone west of Greenwich.
const days = new Intl.DateTimeFormat('en-US', { dateStyle: 'medium', timeZone: 'UTC' });

export function formatDay(day: Date): string {
  return days.format(day);
}

export function formatSize(bytes: number): string {
  const kilobytes = Math.ceil(bytes / 1000);
  return kilobytes < 1000 ? `${kilobytes} kB` : `${kilobytes / 1000} MB`;
}
