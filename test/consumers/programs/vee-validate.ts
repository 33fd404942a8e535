import assert from 'node:assert/strict';
import { test } from 'node:test';
import { standardSchema, type StandardProps } from 'entt-models';
import { expectTypeOf } from 'expect-type';
import { useForm as useForm4 } from 'vee-validate';
import { useForm } from 'vee-validate-5';
import { inVue } from './hooks.js';
import { Booking, Room, bad, good, tooShort } from './models.js';

const validationSchema = standardSchema(Booking);

test('vee-validate 5 submits an instance', async () => {
  const form = await inVue(() => useForm({ validationSchema, initialValues: good }));
  expectTypeOf(form.values.arrivesAt).toEqualTypeOf<string>();
  const submitted = await form.handleSubmit((booking) => {
    expectTypeOf(booking).toEqualTypeOf<Booking>();
    return booking;
  })();
  assert.deepEqual(submitted, Booking.parse(good));
});

test('vee-validate 5 puts an issue on its field', async () => {
  const form = await inVue(() => useForm({ validationSchema, initialValues: bad }));
  await form.validate();
  assert.deepEqual(form.errors.value, { 'guests[0].name': tooShort });
});

export function useRoomForm() {
  // @ts-expect-error: roomNumber
  useForm({ validationSchema: Room }).defineField('roomNumber');
  return useForm({ validationSchema: Room }).defineField('room_number');
}

/** Version 4 does not know Standard Schema. The manual gives this function. */
function typedSchema<Output, Input>(schema: { '~standard': StandardProps<Output, Input> }) {
  return {
    __type: 'VVTypedSchema' as const,
    async parse(values: Input) {
      const result = await schema['~standard'].validate(values);
      if (!result.issues) return { value: result.value, errors: [] };
      return {
        errors: result.issues.map(({ path, message }) => ({ path: path.join('.'), errors: [message] })),
      };
    },
  };
}

test('vee-validate 4 takes a model as a typed schema', async () => {
  const form = await inVue(() =>
    useForm4({ validationSchema: typedSchema(validationSchema), initialValues: bad }),
  );
  await form.validate();
  assert.deepEqual(form.errors.value, { 'guests[0].name': tooShort });
  form.setFieldValue('guests', good.guests);
  const submitted = await form.handleSubmit((booking) => booking)();
  expectTypeOf(submitted).toEqualTypeOf<Booking | undefined>();
  assert.deepEqual(submitted, Booking.parse(good));
  // @ts-expect-error: gusets
  form.setFieldValue('gusets', good.guests);
});
