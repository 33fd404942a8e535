import assert from 'node:assert/strict';
import { test } from 'node:test';
import { standardSchema } from 'entt-models';
import { expectTypeOf } from 'expect-type';
import { useForm } from '@tanstack/react-form';
import { inReact } from './hooks.js';
import { Booking, Room, bad, good, tooShort } from './models.js';

const validators = { onSubmit: standardSchema(Booking) };

test('TanStack Form submits valid input', async () => {
  let submitted: unknown;
  const form = inReact(() =>
    useForm({ defaultValues: good, validators, onSubmit: ({ value }) => (submitted = value) }),
  );
  expectTypeOf(form.getFieldValue('arrivesAt')).toEqualTypeOf<string>();
  await form.handleSubmit();
  assert.deepEqual(submitted, good);
});

test('TanStack Form reports an issue under its field', async () => {
  const form = inReact(() => useForm({ defaultValues: bad, validators }));
  form.mount();
  await form.handleSubmit();
  assert.equal(form.state.errorMap.onSubmit?.['guests[0].name']?.[0]?.message, tooShort);
});

export function useRoomForm() {
  // @ts-expect-error: roomNumber
  useForm({ defaultValues: { roomNumber: 1 }, validators: { onSubmit: Room } });
  return useForm({ defaultValues: { room_number: 1 }, validators: { onSubmit: Room } });
}
