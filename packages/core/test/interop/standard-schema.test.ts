import { describe, expect, test } from '@jest/globals';
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { initTRPC } from '@trpc/server';
import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
import { defineModel, Integer, rule, standardSchema, toJsonSchema } from 'entt-models';
import { Line, Order, orderJson } from '../support/order';

type Standard<T> = StandardSchemaV1<unknown, T> & StandardJSONSchemaV1<unknown, T>;

const free = rule('taken', async (name, _, { services }) => !services.includes(name));
const Signup = defineModel('Signup', { name: { type: String, rules: free } });

test('a class, a defined model and any type are Standard Schemas, by the types of the spec', () => {
  const schemas: [Standard<unknown>, Standard<Order[]>, Standard<{ name: string }>] = [
    Order,
    standardSchema([Order]),
    Signup,
  ];
  // @ts-expect-error The output is a list of orders.
  const wrong: Standard<string> = standardSchema([Order]);
  for (const schema of [...schemas, wrong])
    expect(schema['~standard']).toMatchObject({ version: 1, vendor: 'entt-models' });
});

test('validate answers at once, with the instance or with issues by wire path', () => {
  const { validate } = Order['~standard'];
  expect(validate(orderJson())).toEqual({ value: expect.any(Order) });
  expect(validate({ ...orderJson(), created_at: undefined })).toEqual({
    issues: [{ code: 'required', message: 'is required', path: ['created_at'] }],
  });
});

test('a subclass answers for itself', () => {
  class Gift extends Line {}
  expect(Gift['~standard'].validate({ price: 0 })).toEqual({ value: expect.any(Gift) });
});

test('an async rule makes the answer a promise, and the options of a call come last', async () => {
  const { validate } = standardSchema(Signup, { services: ['root'] })['~standard'];
  await expect(validate({ name: 'root' })).resolves.toMatchObject({ issues: [{ code: 'taken' }] });
  await expect(validate({ name: 'root' }, { libraryOptions: { services: [] } })).resolves.toEqual({
    value: { name: 'root' },
  });
});

test('jsonSchema describes what validate reads and what is written', () => {
  const target = 'draft-07';
  const { input, output } = Order['~standard'].jsonSchema;
  expect(input({ target })).toEqual(toJsonSchema(Order, { target }));
  expect(output({ target })).toEqual(toJsonSchema(Order, { target, io: 'output' }));
  expect(standardSchema(Order, { io: 'output' })['~standard'].jsonSchema.input({ target })).toEqual(
    output({ target }),
  );
  expect(() => input({ target: 'draft-04' })).toThrow('target must be');
});

test('a context that is built in reaches both', () => {
  const Team = defineModel(
    'Team',
    { id: Integer, name: String },
    { contexts: { create: { exclude: ['id'] } } },
  );
  const { validate, jsonSchema } = standardSchema(Team, { context: 'create' })['~standard'];
  expect(validate({ name: 'Ops' })).toEqual({ value: { name: 'Ops' } });
  expect(jsonSchema.input({ target: 'openapi-3.0' }).required).toEqual(['name']);
});

describe('tRPC', () => {
  const t = initTRPC.create();
  const router = t.router({
    total: t.procedure.input(standardSchema(Order)).mutation(({ input }) => input.total satisfies number),
    echo: t.procedure.input(Order).mutation(({ input }) => input),
    signup: t.procedure
      .input(standardSchema(Signup, { services: ['root'] }))
      .mutation(({ input }) => input.name),
  });

  /** A request through tRPC's own HTTP handler, in this process. */
  async function post(path: string, body: unknown) {
    const init = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    };
    const req = new Request(`https://example.com/trpc/${path}`, init);
    const response = await fetchRequestHandler({ endpoint: '/trpc', req, router });
    return { status: response.status, ...((await response.json()) as any) };
  }

  test('hands the procedure an instance', async () => {
    expect(await post('total', orderJson())).toEqual({ status: 200, result: { data: 11.5 } });
  });

  test('takes the bare class too, and sends no hidden field back', async () => {
    expect((await post('echo', orderJson())).result.data.customer).toEqual({
      name: 'Acme',
      email: 'orders@example.com',
    });
    expect(await post('echo', {})).toMatchObject({ status: 400 });
  });

  test('answers 400 to bad input, and to what an async rule refuses', async () => {
    expect(await post('total', { ...orderJson(), id: 'a' })).toMatchObject({
      status: 400,
      error: { message: 'must be an integer' },
    });
    expect([
      (await post('signup', { name: 'root' })).status,
      (await post('signup', { name: 'ops' })).status,
    ]).toEqual([400, 200]);
  });
});
