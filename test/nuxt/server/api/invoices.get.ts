import { Invoice } from '#shared/models';

export default defineEventHandler(() => [
  Invoice.create({ invoiceNumber: 'A-1', customer: { name: 'Acme', rating: 'pays late' } }),
]);
