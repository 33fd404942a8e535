import assert from 'node:assert/strict';
import { test } from 'node:test';
import { standardSchema } from 'entt-models';
import { expectTypeOf } from 'expect-type';
import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { useForm } from 'react-hook-form';
import { inReact } from './hooks.js';
import { Booking, Room, bad, good, tooShort } from './models.js';

const resolver = standardSchemaResolver(standardSchema(Booking));

test('react-hook-form submits an instance', async () => {
  const form = inReact(() => useForm({ resolver, defaultValues: good }));
  expectTypeOf(form.getValues('arrivesAt')).toEqualTypeOf<string>();
  // @ts-expect-error: guests.0.nmae
  form.register('guests.0.nmae');

  let submitted: unknown;
  await form.handleSubmit((booking) => {
    expectTypeOf(booking).toEqualTypeOf<Booking>();
    submitted = booking;
  })();
  assert.deepEqual(submitted, Booking.parse(good));
});

test('react-hook-form puts an issue on its field', async () => {
  const form = inReact(() => useForm({ resolver, defaultValues: bad }));
  let message: string | undefined;
  await form.handleSubmit(
    () => {},
    (errors) => (message = errors.guests?.[0]?.name?.message),
  )();
  assert.equal(message, tooShort);
});

export function useRoomForm() {
  // @ts-expect-error: roomNumber
  useForm({ resolver: standardSchemaResolver(Room) }).register('roomNumber');
  return useForm({ resolver: standardSchemaResolver(Room) }).register('room_number');
}
