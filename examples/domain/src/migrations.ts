// Each function takes an order as one version stored it, and gives it as the next one would have.

interface Version1 {
  customer: string;
  credit_cents: number;
  lines: { unit_cents: number }[];
}

type Version2 = Omit<Version1, 'customer'> & { customer_name: string; customer_email: string };

/** Version 1 had the customer in one field, as `Name <address>`. */
function splitCustomer({ customer, ...rest }: Version1): Version2 {
  const [, name, email] = /^(.+) <(.+)>$/.exec(customer) ?? [];
  if (!name || !email) throw new Error('The customer has no address');
  return { ...rest, customer_name: name, customer_email: email };
}

/** Version 2 had bare cents, which were all of the euro. */
function addCurrency({ credit_cents, lines, ...rest }: Version2): object {
  const euros = (cents: number): object => ({ cents, currency: 'EUR' });
  return {
    ...rest,
    credit: euros(credit_cents),
    lines: lines.map(({ unit_cents, ...line }) => ({ ...line, unit_price: euros(unit_cents) })),
  };
}

export const migrations = [splitCustomer, addCurrency];
