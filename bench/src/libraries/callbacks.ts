// The application's own functions. Every library is given the same ones.

export const services = { discontinued: new Set(['retired', 'recalled']) };

export const isOnSale = (sku: string, { discontinued }: typeof services): boolean => !discontinued.has(sku);

export const isPaidIfGift = ({ gift, status }: { gift: boolean; status: string }): boolean =>
  !gift || status !== 'pending';

export const upperCase = (text: string): string => text.toUpperCase();

export const isWithinLimit = ({ quantity, price }: { quantity: number; price: number }): boolean =>
  quantity * price <= 10_000;

export const keepIdIfShipped = (id: number, order: { id: number; status: string }): number =>
  order.status === 'shipped' ? order.id : id;
