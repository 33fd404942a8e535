import createClient from 'openapi-fetch';
import type { paths } from './accounts.api';

const api = createClient<paths>();
const account = {
  login: 'harbour',
  password: 'a long phrase',
  settings: { theme: 'dark', columns: [1, 2] },
  address: null,
  payment: { kind: 'card', last4: '4242' },
} as const;

export async function signUp(): Promise<[string | undefined, string | number]> {
  const { address, payment } = (await api.POST('/accounts', { body: account })).data!;
  await api.PATCH('/accounts', { body: { password: 'another phrase', address: { city: 'Leeds' } } });
  return [address?.city, payment.kind === 'card' ? payment.last4 : payment.days];
}

export async function wrongUses(): Promise<unknown> {
  // @ts-expect-error: the login is set once
  await api.PATCH('/accounts', { body: { login: 'other' } });
  // @ts-expect-error: an invoice has days
  await api.POST('/accounts', { body: { ...account, payment: { kind: 'invoice', last4: '4242' } } });
  // @ts-expect-error: an address is null, or has a city
  await api.POST('/accounts', { body: { ...account, address: {} } });
  const created = (await api.POST('/accounts', { body: account })).data!;
  return [
    // @ts-expect-error: the password is never sent back
    created.password,
    // @ts-expect-error: the address may be null
    created.address.city,
  ];
}
