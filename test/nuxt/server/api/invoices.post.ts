import { Invoice } from '#shared/models';

const numbers = new Set(['A-1']);

export default defineEventHandler(async (event) => {
  const invoice = await readValidatedBody(event, (body) => Invoice.parse(body, { services: { numbers } }));
  numbers.add(invoice.invoiceNumber);
  return invoice;
});
