import assert from 'node:assert/strict';
import { test } from 'node:test';
import { standardSchema } from 'entt-models';
import { expectTypeOf } from 'expect-type';
import { createTRPCClient, httpLink } from '@trpc/client';
import { initTRPC } from '@trpc/server';
import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
import { Booking, Room, bad, good, tooShort } from './models.js';

const t = initTRPC.create();
const router = t.router({
  book: t.procedure.input(standardSchema(Booking)).mutation(({ input }) => {
    expectTypeOf(input).toEqualTypeOf<Booking>();
    return input.serialize();
  }),
  beds: t.procedure.input(Room).query(({ input }) => input.bedCount),
});

const client = createTRPCClient<typeof router>({
  links: [
    httpLink({
      url: 'http://localhost/trpc',
      fetch: (url, init) => fetchRequestHandler({ endpoint: '/trpc', router, req: new Request(url, init) }),
    }),
  ],
});

test('a tRPC client sends JSON, and the procedure gets an instance', async () => {
  const { arrivesAt } = await client.book.mutate(good);
  expectTypeOf(arrivesAt).toEqualTypeOf<string>();
  assert.equal(arrivesAt, '2027-01-05T15:00:00.000Z');
  assert.equal(await client.beds.query({ room_number: 7 }), 1);
});

test('tRPC refuses bad input', async () => {
  await assert.rejects(client.book.mutate(bad), { message: tooShort });
  // @ts-expect-error: nmae
  await assert.rejects(client.book.mutate({ ...good, guests: [{ nmae: 'Ada' }] }), {
    message: /is required/,
  });
  // @ts-expect-error: roomNumber
  await assert.rejects(client.beds.query({ roomNumber: 7 }), { message: /is required/ });
});
