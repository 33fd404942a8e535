import { describe, expect, test } from '@jest/globals';
// prettier-ignore
import {
  defineModel, Entity, EnTT, Integer, min, minLength, omit, partial, pick, present, Property, rule, schemaOf, Serializable,
  toJsonSchema, Validate, type TypeSpec,
} from 'entt-models';
import { z } from 'zod';
import { codesFrom } from '../support/issues';
import { Line, Order, orderJson } from '../support/order';

@Entity({
  naming: 'snake_case',
  unknownKeys: 'reject',
  contexts: {
    strict: { exclude: ['id'], rules: { userName: [present(), minLength(5)], tags: minLength(1) } },
  },
  rules: [
    rule('same', (user) => user.userName !== user.password, { fields: ['userName', 'password'] }),
    rule('whole', (user) => user.id !== 13),
  ],
})
class User extends EnTT {
  @Property(Integer, { id: true }) id!: number;
  @Property(String, { set: (name) => `@${name}` }) @Validate(present(), minLength(3)) userName!: string;
  @Property(String, { after: 'id' }) @Serializable({ serialize: false }) password!: string;
  @Property([String]) tags: string[] = ['new'];
  @Property(String) get greeting() {
    return this.greet();
  }
  greet() {
    return `Hello ${this.userName}`;
  }
}

const namesOf = (model: any) => schemaOf(model).fields.map(({ name }) => name);

describe('pick and omit', () => {
  const Login = pick(User, ['password', 'userName']);
  const Draft = omit(User, ['id']);

  test('keep the chosen fields in their order, and leave the source alone', () => {
    expect(namesOf(Login)).toEqual(['userName', 'password']);
    expect(namesOf(Draft)).toEqual(['userName', 'password', 'tags', 'greeting']);
    expect(namesOf(User)).toHaveLength(5);
  });

  test('keep types, rules, wire names, hooks, hidden fields and computed fields', () => {
    expect(codesFrom(Login, { user_name: 'a', password: 5, id: 1 })).toEqual([
      'userName: isTooShort',
      'password: wrongType',
      'id: unknownKey',
    ]);
    const draft = Draft.parse({ user_name: 'ops', password: 'secret' });
    expect(draft.serialize()).toEqual({ user_name: '@ops', tags: ['new'], greeting: 'Hello @ops' });
    expect(draft).not.toBeInstanceOf(User);
  });

  test('give each instance a default of its own, under new too', () => {
    new Draft().tags.push('changed');
    expect(new Draft().tags).toEqual(['new']);
  });

  test('keep a whole-model rule if all the fields that it reads stay', () => {
    expect(codesFrom(Login, { user_name: 'ops', password: '@ops' })).toEqual([': same']);
    expect(codesFrom(pick(User, ['id', 'password']), { id: 13, password: '' })).toEqual([': whole']);
  });

  test('narrow contexts', () => {
    expect(codesFrom(Login, { user_name: 'ops', password: '' }, { context: 'strict' })).toEqual([
      'userName: isTooShort',
    ]);
  });

  test('can be extended and combined', () => {
    class Signup extends partial(pick(Line, ['price'])) {
      @Property(Boolean) agrees!: boolean;
    }
    expect(codesFrom(Signup, { price: 'free' })).toEqual(['price: wrongType', 'agrees: required']);
  });

  test('work on a class that calls super.entt()', () => {
    class Legacy extends EnTT {
      @Property({ get: (value) => `<${value}>` }) @Validate({ type: 'string' }) name: any = 'a';
      size = 1;
      constructor() {
        super();
        super.entt();
      }
    }
    expect(pick(Legacy, ['name']).parse({}).name).toBe('<a>');
    expect(codesFrom(partial(Legacy), {})).toEqual([]);
    expect(codesFrom(partial(Legacy), { name: 1 })).toEqual(['name: wrongType']);
  });

  test('refuse a name that is no field', () => {
    expect(() => omit(User, ['pasword' as 'password'])).toThrow('User has no field "pasword"');
  });
});

describe('partial', () => {
  const Changes = partial(User);

  test('requires nothing, whatever the rules say, and has no defaults', () => {
    expect(Changes.parse({}).serialize()).toEqual({});
    expect(codesFrom(Changes, {}, { context: 'strict' })).toEqual([]);
    expect(
      codesFrom(partial(defineModel('Model', { a: z.string(), b: { type: Number, default: 1 } })), {}),
    ).toEqual([]);
    expect(toJsonSchema(Changes)).not.toHaveProperty('required');
  });

  test('checks what is sent', () => {
    expect(codesFrom(Changes, { id: null, user_name: '' })).toEqual([
      'id: cantBeNull',
      'userName: isTooShort',
    ]);
    expect(codesFrom(partial(Order), { customer: {} })).toEqual(['customer.name: required']);
  });
});

describe('a generic page', () => {
  function pageOf<const Item extends TypeSpec>(item: Item, name = 'Page') {
    return defineModel(name, { items: [item], total: { type: Integer, rules: min(0) } });
  }
  const OrderPage = pageOf(Order, 'OrderPage');

  test('parses and types its items', () => {
    const page = OrderPage.parse({ items: [orderJson()], total: 1 });
    const total: number = page.items[0].total;
    expect(total).toBe(11.5);
    expect(codesFrom(pageOf(Line), { items: [{}], total: 1 })).toEqual(['items.0.price: required']);
  });

  test('describes them', () => {
    expect(toJsonSchema(OrderPage)).toMatchObject({
      properties: { items: { items: { $ref: '#/$defs/Order' } } },
    });
  });
});

test('defineModel needs a name first', () => {
  expect(() => (defineModel as any)({ a: String })).toThrow(
    'defineModel needs a name and an object of props',
  );
});
