import assert from 'node:assert/strict';
import { test } from 'node:test';
import { standardSchema } from 'entt-models';
import { expectTypeOf } from 'expect-type';
import { sValidator } from '@hono/standard-validator';
import { Hono } from 'hono';
import { testClient } from 'hono/testing';
import { Booking, Room, bad, good } from './models.js';

const client = testClient(
  new Hono()
    .post('/bookings', sValidator('json', standardSchema(Booking)), (context) => {
      const booking = context.req.valid('json');
      expectTypeOf(booking).toEqualTypeOf<Booking>();
      return context.json(booking.serialize(), 201);
    })
    .post('/rooms', sValidator('json', Room), (context) =>
      context.json(context.req.valid('json').serialize()),
    ),
);

test('a Hono client sends JSON, and the handler gets an instance', async () => {
  const response = await client.bookings.$post({ json: good });
  assert.ok(response.status === 201);
  const { arrivesAt } = await response.json();
  expectTypeOf(arrivesAt).toEqualTypeOf<string>();
  assert.equal(arrivesAt, '2027-01-05T15:00:00.000Z');
  const room = await client.rooms.$post({ json: { room_number: 7 } });
  assert.deepEqual(await room.json(), { room_number: 7, bed_count: 1 });
});

test('Hono refuses bad input', async () => {
  assert.equal((await client.bookings.$post({ json: bad })).status, 400);
  // @ts-expect-error: nmae
  assert.equal((await client.bookings.$post({ json: { ...good, guests: [{ nmae: 'Ada' }] } })).status, 400);
  // @ts-expect-error: roomNumber
  assert.equal((await client.rooms.$post({ json: { roomNumber: 7 } })).status, 400);
});
