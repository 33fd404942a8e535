import { expect, test } from '@jest/globals';
import {
  EnTT,
  Entity,
  Property,
  defineModel,
  fake,
  reset,
  DefinitionError,
  Integer,
  toJsonSchema,
} from 'entt-models';
import { listen } from '../live/support';

const Address = defineModel('Address', { city: { type: String, fake: 'Leeds' } });
const User = defineModel('User', {
  id: { type: Number, readOnly: true, fake: 7 },
  name: { type: String, default: 'guest', empty: '', fake: 'ops', set: (name: string) => `<${name}>` },
  email: { type: String, optional: true, fake: (user: any) => `${user.name}@example.com` },
  roles: { type: [String], default: ['reader'], empty: [] },
  note: { type: String, nullable: true, default: 'none' },
  home: Address,
  work: { type: Address, optional: true },
});
const user = () =>
  User.create({ id: 1, name: 'a', email: 'b', roles: ['c'], note: 'd', home: { city: 'e' } });
const faked = {
  name: '<ops>',
  email: '<ops>@example.com',
  roles: ['reader'],
  note: 'none',
  home: { city: 'Leeds' },
};

test('fake takes fake values, else defaults, and fakes required nested models', () => {
  expect(fake(User).serialize()).toEqual({ id: 7, ...faked });
});

test('fake ends on a model that needs itself, and takes the first subtype', () => {
  const Ring: any = defineModel('Ring', { next: () => Ring });
  expect(fake<any>(Ring).next).toBeUndefined();

  @Entity({ subtypes: () => [Circle] })
  class Shape extends EnTT {}
  class Circle extends Shape {
    @Property(Number, { fake: 2 }) radius!: number;
  }
  expect(fake(Shape)).toStrictEqual(Circle.create({ radius: 2 }));
});

test.each([
  [undefined, { name: '<guest>', roles: ['reader'], note: 'none' }],
  ['empty', { name: '<>', roles: [], note: null }],
  ['fake', faked],
] as const)('reset to %s is one event, and leaves read-only fields', (to, values) => {
  const instance = user();
  const { take } = listen(instance);
  expect(reset(instance, to)).toBe(instance);
  expect([instance.serialize(), take()]).toEqual([{ id: 1, ...values }, ['update']]);
});

test('a constant is never shared', () => {
  reset(user(), 'empty').roles.push('x');
  reset(user()).roles.push('x');
  expect([reset(user(), 'empty').roles, reset(user()).roles]).toEqual([[], ['reader']]);
});

test('reset refuses any other target', () => {
  expect(() => reset(user(), 'defaults' as any)).toThrow("reset takes 'default', 'empty' or 'fake'");
});

test('fake keeps the default of a nested model', () => {
  const Shop = defineModel('Shop', {
    address: { type: Address, default: () => Address.create({ city: 'York' }) },
  });
  expect(fake(Shop).address.city).toBe('York');
});

test('reset to fake values makes no second instance of a model that needs itself', () => {
  class Link extends EnTT {
    @Property(() => Link) next!: Link;
  }
  expect(reset(new Link(), 'fake').next).toBeUndefined();
});

test('a plain object as a default stands for a nested model', () => {
  const Size = defineModel('Size', { wideBy: { type: Integer, default: 1 } }, { naming: 'snake_case' });
  const Crate = defineModel('Crate', {
    outer: { type: Size, default: {} },
    inner: { type: [Size], default: () => [{ wideBy: 2 }] },
  } as any);
  for (const crate of [
    new Crate(),
    ...Array.from({ length: 3 }, () => Crate.parse({})),
    reset(Crate.create()),
  ])
    expect([crate.valid, crate.serialize()]).toEqual([
      true,
      { outer: { wide_by: 1 }, inner: [{ wide_by: 2 }] },
    ]);
  expect(toJsonSchema(Crate).required).toBeUndefined();
});

test('an async default is a mistake in the declaration', () => {
  const Late = defineModel('Late', { id: { type: String, default: async () => 'a' } } as any);
  expect(() => Late.parse({})).toThrow(DefinitionError);
});
