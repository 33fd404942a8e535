import { describe, expect, test } from '@jest/globals';
import {
  configure,
  Entity,
  EnTT,
  Integer,
  Property,
  serialize,
  Serializable,
  stringify,
  Unknown,
} from 'entt-models';
import { refusalOf } from '../support/issues';
import { Customer, Line, Order, orderJson } from '../support/order';

const customer = () => Customer.create({ name: 'Acme', password: 'hunter2' });

describe('serialize', () => {
  test('gives plain data that shares nothing with the instance', () => {
    const order = Order.parse(orderJson());
    expect(order.serialize()).toStrictEqual({
      id: 7,
      createdAt: '2027-01-05T10:00:00.000Z',
      customer: { name: 'Acme', email: 'orders@example.com' },
      lines: [
        { quantity: 2, price: 5 },
        { quantity: 1, price: 1.5 },
      ],
      total: 11.5,
    });
    expect(order.serialize('object').lines).not.toBe(order.lines);
  });

  test('gives the same text however it is asked for', () => {
    const order = Order.parse(orderJson());
    expect(new Set([order.serialize('json'), stringify(order), JSON.stringify(order)]).size).toBe(1);
  });

  test('writes a bad value as it is, without validating', () => {
    const input = { id: 'x', customer: 5, lines: [] };
    expect(Order.cast({ ...input, created_at: 'soon' }).serialize()).toEqual({
      ...input,
      createdAt: 'soon',
      total: 0,
    });
  });

  test('finds models in any container, and leaves undefined out at any depth', () => {
    class Page {
      items = [customer()];
      missing = undefined;
      method = () => 1;
    }
    const value = { page: new Page(), map: new Map([[1, customer()]]), set: new Set([customer(), 5n]) };
    const written = { name: 'Acme' };
    expect(serialize(value)).toStrictEqual({
      page: { items: [written] },
      map: { 1: written },
      set: [written, '5'],
    });
  });

  test('leaves binary data, and objects with their own JSON form, as they are', () => {
    const values = [
      new Date(0),
      new Uint8Array(1),
      new ArrayBuffer(1),
      new Blob([]),
      new URL('https://example.com'),
    ];
    serialize(values).forEach((value: unknown, index: number) => expect(value).toBe(values[index]));
  });

  test('writes a subclass as itself, and a plain object as the declared model', () => {
    class Discounted extends Line {
      @Property(Number) discount = 0.1;
    }
    const order = Order.parse(orderJson());
    order.lines = [Discounted.create({ price: 1 })];
    order.customer = { name: 'Acme', password: 'hunter2', salt: 'x' } as any;
    expect(order.serialize()).toMatchObject({ lines: [{ discount: 0.1 }] });
    expect(order.serialize().customer).toEqual({ name: 'Acme' });
  });

  test('refuses a Map whose keys would run together', () => {
    expect(refusalOf(() => serialize({ map: new Map([[{}, 1]]) })).issues).toMatchObject([
      { code: 'wrongType', path: ['map'] },
    ]);
  });

  test('refuses an option that would do nothing', () => {
    expect(() => serialize(customer(), { contxt: 'public' } as any)).toThrow('there is no option "contxt"');
    expect(() => serialize(customer(), { hidden: true })).toThrow("hidden needs io: 'input'");
  });

  test('of a format in place of options is misuse', () => {
    expect(() => serialize(customer(), 'json' as any)).toThrow('use stringify');
    expect(() => customer().serialize('xml' as any)).toThrow('options must be an object');
  });
});

describe('as', () => {
  class Staff extends Customer {
    @Property(Number) salary = 1;
  }

  test('writes only what the declared type has', () => {
    const values = [Staff.create({ name: 'Ops' }), { name: 'Row', hash: 'x' }];
    expect(serialize(values, { as: [Customer] })).toEqual([{ name: 'Ops' }, { name: 'Row' }]);
  });

  test('refuses an object that nothing would filter', () => {
    expect(refusalOf(() => serialize({ hash: 'x' }, { as: [Customer] })).message).toContain('must be a list');
    expect(refusalOf(() => serialize([{ name: { hash: 'x' } }], { as: [Customer] })).issues).toMatchObject([
      { code: 'wrongType', path: [0, 'name'] },
    ]);
  });
});

describe('omitEmpty and exclude', () => {
  class Note extends EnTT {
    @Property(String) title = '';
    @Property(String, { nullable: true }) body: string | null = null;
    @Property(Integer) views = 0;
    @Property(Unknown) extra: unknown = { a: '', list: [null] };
    @Property(() => Note, { optional: true }) reply?: Note;
  }

  test('omitEmpty drops null and empty text from objects, for one call or for all', () => {
    const expected = { views: 0, extra: { list: [null] } };
    expect(new Note().serialize({ omitEmpty: true })).toStrictEqual(expected);
    configure({ omitEmpty: true });
    expect(new Note().toJSON()).toStrictEqual(expected);
    expect(new Note().serialize({ omitEmpty: false })).toHaveProperty('body', null);
  });

  test('exclude drops fields of the outermost models', () => {
    const [written] = serialize([Note.create({ reply: {} })], { exclude: ['views', 'extra'] });
    expect(Object.keys(written)).toEqual(['title', 'body', 'reply']);
    expect(written.reply.views).toBe(0);
  });

  test('a misspelt name in exclude is misuse, not a leak', () => {
    expect(() => new Note().serialize({ exclude: ['veiws'] })).toThrow('exclude names "veiws"');
    expect(serialize([], { exclude: ['views'] })).toEqual([]);
  });
});

describe('contexts', () => {
  class User extends EnTT {
    @Property(String) name = 'ops';
    @Property(String) @Serializable({ serialize: ['login'] }) token = 'secret';
  }
  @Entity({ contexts: { session: { nested: { user: 'login' } } } })
  class Visit extends EnTT {
    @Property(User) user = new User();
    @Property(User) guest = new User();
  }

  test('a restricted field needs its context', () => {
    expect(new Visit().serialize().user).toEqual({ name: 'ops' });
    expect(new Visit().serialize({ context: 'login' }).user.token).toBe('secret');
  });

  test('a field can send its model into another context', () => {
    expect(new Visit().serialize({ context: 'session' })).toEqual({
      user: { name: 'ops', token: 'secret' },
      guest: { name: 'ops' },
    });
  });

  test('the key that JSON.stringify passes is not taken as a context', () => {
    expect(JSON.stringify({ login: new User() })).toBe('{"login":{"name":"ops"}}');
  });

  test('a context is unknown only if no model in the value has it', () => {
    expect(() => new Visit().serialize({ context: 'logn' })).toThrow(
      'Visit has no context "logn" (it has: session, login)',
    );
    expect(serialize([customer(), new User(), customer()], { context: 'login' })[1].token).toBe('secret');
  });
});

test('a class with a hidden field and no base class is safe in JSON.stringify, unless it has its own way', () => {
  class Account {
    @Property(String) @Serializable({ alias: 'id' }) name = 'ops';
    @Property(String) @Serializable({ serialize: false }) password = 'hunter2';
  }
  class Session {
    @Property(String) @Serializable({ serialize: ['login'] }) token = 'secret';
  }
  class Custom {
    @Property(String) @Serializable({ serialize: false }) password = 'hunter2';
    toJSON() {
      return 'custom';
    }
  }
  expect(JSON.stringify([new Account(), new Session(), new Custom()])).toBe('[{"id":"ops"},{},"custom"]');
});

test('the input form has hidden fields only on request, and no computed ones', () => {
  const order = Order.parse(orderJson());
  expect(order.serialize({ io: 'input' })).not.toHaveProperty('customer.password');
  expect(order.serialize({ io: 'input' })).not.toHaveProperty('total');
  expect(Order.parse(order.serialize({ io: 'input', hidden: true }))).toEqual(order);
});

describe('references', () => {
  class Person extends EnTT {
    @Property([() => Person]) friends: Person[] = [];
    @Property(Unknown, { optional: true }) note?: unknown;
  }

  test('one object used twice is written twice', () => {
    const friend = new Person();
    expect(Person.create({ friends: [friend, friend] }).serialize()).toEqual({
      friends: [{ friends: [] }, { friends: [] }],
    });
  });

  test('a cycle is an error with its path', () => {
    const [a, b] = [new Person(), new Person()];
    a.friends = [new Person(), b];
    b.friends = [a];
    expect(refusalOf(() => stringify(a)).issues).toMatchObject([
      { code: 'cyclic', path: ['friends', 1, 'friends', 0] },
    ]);
    b.friends = [];
    b.note = { back: new Set([b]) };
    expect(refusalOf(() => stringify(a)).message).toContain('friends[1].note.back[0]: refers back');
  });
});
