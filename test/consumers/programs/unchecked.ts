// A class by itself fits each library with no cast, though its types are loose. So does any schema without the strict checks.
import { sValidator } from '@hono/standard-validator';
import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { useForm as useTanStackForm } from '@tanstack/react-form';
import { initTRPC } from '@trpc/server';
import { EnTT, Property, standardSchema } from 'entt-models';
import { useForm as useHookForm } from 'react-hook-form';
import { useForm as useVeeForm } from 'vee-validate-5';

class Guest extends EnTT {
  @Property(String) name!: string;
}

export function useGuest(): void {
  const schema = standardSchema(Guest);
  useHookForm({ resolver: standardSchemaResolver(Guest) }).register('name');
  useHookForm({ resolver: standardSchemaResolver(schema) }).handleSubmit((guest) => guest.name.length);
  useTanStackForm({ defaultValues: { name: '' }, validators: { onChange: Guest, onSubmit: schema } });
  useVeeForm({ validationSchema: Guest }).defineField('name');
  useVeeForm({ validationSchema: schema }).handleSubmit((guest) => guest.name.length);
  initTRPC
    .create()
    .procedure.input(Guest)
    .query(({ input }) => input.name);
  sValidator('json', Guest);
}
