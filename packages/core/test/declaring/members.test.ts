import { describe, expect, test } from '@jest/globals';
import {
  changesOf,
  clone,
  commit,
  create,
  DefinitionError,
  EnTT,
  Entity,
  equals,
  fake,
  from,
  Integer,
  isChanged,
  merge,
  min,
  minLength,
  parse,
  parsePatch,
  patch,
  Property,
  reset,
  rollback,
  serialize,
  toJsonSchema,
  Validate,
  defineModel,
  cast,
  issuesOf,
  enumOf,
  nullable,
  schemaOf,
  tagOf,
} from 'entt-models';
import { listen } from '../live/support';
import { brief, codesFrom, refusalOf } from '../support/issues';

class Private extends EnTT {
  #name = 'none';
  @Property(String) @Validate(minLength(2)) get name() {
    return this.#name;
  }
  set name(name: string) {
    this.#name = name;
  }
}

class Backed extends EnTT {
  private _name = 'none';
  set name(name: string) {
    this._name = name;
  }
  @Property(String) @Validate(minLength(2)) get name() {
    return this._name;
  }
}

class Keyword extends EnTT {
  @Property(String) @Validate(minLength(2)) accessor name = 'none';
}

class Baseless {
  @Property(String) @Validate(minLength(2)) accessor name = 'none';
}

class WithProps extends EnTT {
  static props = { name: { type: String, rules: minLength(2) } };
  #name = 'none';
  get name() {
    return this.#name;
  }
  set name(name: string) {
    this.#name = name;
  }
}

describe.each<[string, any]>([
  ['a pair over a #private field', Private],
  ['a pair over a TypeScript private field', Backed],
  ['the accessor keyword', Keyword],
  ['the accessor keyword with no base class', Baseless],
  ['a pair named in static props', WithProps],
  ['an inherited pair', class extends Private {}],
])('a field behind %s', (_, model) => {
  const make = (name = 'Acme'): any => parse(model, { name });

  test('is loaded, checked and written', () => {
    expect([
      make().name,
      (create(model, { name: 'Acme' }) as any).name,
      (parse(model, {}) as any).name,
    ]).toEqual(['Acme', 'Acme', 'none']);
    expect([codesFrom(model, { name: 'A' }), codesFrom(model, { name: 1 })]).toEqual([
      ['name: isTooShort'],
      ['name: wrongType'],
    ]);
    expect(brief(issuesOf(cast(model, { name: 1 }) as object))).toEqual(['name: wrongType']);
    expect(serialize(make())).toEqual({ name: 'Acme' });
    expect(toJsonSchema(model).properties).toEqual({
      name: { type: 'string', minLength: 2, default: 'none' },
    });
  });

  test('is patched, merged and reset', () => {
    expect(parsePatch(model, { name: 'Bolt' })).toEqual({ name: 'Bolt' });
    expect(patch(make(), { name: 'Bolt' }).name).toBe('Bolt');
    expect(merge(make(), { name: 'Bolt' }).name).toBe('Bolt');
    expect([reset(make()).name, (fake(model) as any).name]).toEqual(['none', 'none']);
    const kept = make();
    expect(brief(refusalOf(() => patch(kept, { name: 'B' })).issues)).toEqual(['name: isTooShort']);
    expect(kept.name).toBe('Acme');
  });

  test('is copied, compared and rolled back', () => {
    expect([clone(make()).name, equals(make(), make()), equals(make(), make('Bolt'))]).toEqual([
      'Acme',
      true,
      false,
    ]);
    const edited = Object.assign(commit(make()), { name: 'Bolt' });
    expect([isChanged(edited), changesOf(edited)]).toEqual([true, { name: 'Bolt' }]);
    expect([rollback(edited).name, isChanged(edited)]).toEqual(['Acme', false]);
  });

  test('is watched, and stays out of the keys', () => {
    const instance = make();
    const keys = Object.keys(instance);
    const { events } = listen(instance);
    instance.name = 'Acme';
    instance.name = 'Bolt';
    expect(events).toMatchObject([{ path: ['name'], oldValue: 'Acme', newValue: 'Bolt' }]);
    expect([Object.keys(instance), Reflect.get(model.prototype, 'name', instance)]).toEqual([keys, 'Bolt']);
  });
});

describe('a setter', () => {
  class Account extends EnTT {
    #balance = 0;
    #owner?: string;
    #tags: string[] = [];
    @Property(Integer) get balance() {
      return this.#balance;
    }
    set balance(balance: number) {
      if (balance < 0) throw new RangeError('must not be overdrawn');
      this.#balance = balance;
    }
    @Property(String) @from('owner_name') @Validate(minLength(2)) get owner() {
      return this.#owner!.toUpperCase();
    }
    set owner(owner: string) {
      this.#owner = owner.trim();
    }
    @Property([String]) get tags() {
      return this.#tags;
    }
    set tags(tags: string[]) {
      this.#tags = tags;
    }
    deposit(amount: number) {
      this.#balance += amount;
    }
  }
  const account = () => Account.parse({ balance: 5, owner_name: 'acme' });

  test('that throws gives an issue with its words, in every load', () => {
    const loads = [
      () => Account.parse({ balance: -1, owner_name: 'acme' }),
      () => Account.cast({ balance: -1, owner_name: 'acme' }),
      () => Account.parsePatch({ balance: -1 }),
      () => account().patch({ balance: -1 }),
      () => account().deserialize({ balance: -1 }),
    ];
    for (const load of loads)
      expect(refusalOf(load).issues).toMatchObject([
        { code: 'unreadable', path: ['balance'], message: 'must not be overdrawn' },
      ]);
  });

  test('leaves nothing half applied when it throws', () => {
    class Pair extends Account {
      @Property(String) note = 'old';
    }
    const pair = Pair.parse({ owner_name: 'acme' });
    refusalOf(() => pair.merge({ note: 'new', balance: -1 }));
    expect(pair.note).toBe('old');
  });

  test('never meets a value of the wrong type, and a getter that throws on nothing shows an absent field', () => {
    expect(codesFrom(Account, { owner_name: 5 })).toEqual(['owner: wrongType']);
    expect(codesFrom(Account, {})).toEqual(['owner: required']);
  });

  test('has its result judged by the rules', () => {
    expect(codesFrom(Account, { owner_name: ' a ' })).toEqual(['owner: isTooShort']);
    expect(brief(refusalOf(() => Account.parsePatch({ owner_name: ' a ' })).issues)).toEqual([
      'owner: isTooShort',
    ]);
  });

  test('has its list watched, and a method is heard inside update', () => {
    const instance = account();
    const { take, events } = listen(instance);
    instance.tags.push('new');
    expect(take()).toEqual(['splice tags.0']);
    instance.update(() => instance.deposit(2));
    expect(events.at(-1)!.changes).toMatchObject([{ path: ['balance'], oldValue: 5, newValue: 7 }]);
  });

  test('that converts its own result again cannot be copied, and says so', () => {
    class Login extends EnTT {
      #hash = '';
      @Property(String) note = '';
      @Property(String) get password() {
        return this.#hash;
      }
      set password(text: string) {
        this.#hash = `#${text}`;
      }
    }
    const login = commit(Login.parse({ password: 'a' }));
    expect(() => clone(login)).toThrow('Login.password cannot be copied');
    expect(login.patch(Login.parsePatch({ password: 'b', note: 'x' })).password).toBe('#b');
    expect(() => rollback(login)).toThrow(DefinitionError);
    expect([login.password, login.note]).toEqual(['#b', 'x']);
  });

  test('of a view of other fields needs no input of its own', () => {
    class Person extends EnTT {
      @Property(String) get full() {
        return `${this.first.trim()} ${this.last}`;
      }
      set full(full: string) {
        [this.first, this.last] = full.split(' ');
      }
      @Property(String) first!: string;
      @Property(String) last!: string;
    }
    const person = Person.parse({ first: 'A', last: 'B' });
    expect(JSON.stringify(person)).toBe('{"first":"A","last":"B","full":"A B"}');
    expect(person.patch({ full: 'C D' }).last).toBe('D');
  });
});

test('the options of a field hold in front of its accessor', () => {
  @Entity()
  class Ticket extends EnTT {
    @Property(Integer, { readOnly: true }) accessor id = 0;
    @Property(Integer, { cast: true, reject: true }) @Validate(min(1)) accessor seats = 1;
    @Property(String, { set: (code: string) => `${code}!`, default: 'a' }) accessor code!: string;
  }
  const ticket: any = Ticket.parse({ id: 7 });
  ticket.seats = '3';
  ticket.seats = 0;
  expect(serialize(ticket)).toEqual({ id: 7, seats: 3, code: 'a!' });
  expect(() => (ticket.id = 8)).toThrow('Ticket.id is read-only');
});

describe('a getter alone', () => {
  class Wallet extends EnTT {
    @Property([Integer]) coins: number[] = [];
    @Property(Integer) get balance() {
      return this.coins.reduce((sum, coin) => sum + coin, 0);
    }
  }

  test('refuses a value that create would drop, and lets its own be repeated', () => {
    expect(refusalOf(() => Wallet.create({ balance: 4 } as any)).issues).toMatchObject([
      { code: 'readOnly', path: ['balance'], message: expect.stringContaining('is computed') },
    ]);
    expect(Wallet.create({ coins: [4], balance: 4 } as any).balance).toBe(4);
    expect(Wallet.parse({ balance: 4 }).balance).toBe(0);
  });
});

describe('a member that cannot be a field is refused', () => {
  const decorate: any = Property(String);
  test.each([
    [
      'a static field',
      () => {
        class Thing {
          @decorate static field = '';
        }
        return Thing;
      },
    ],
    [
      'a static getter',
      () => {
        class Thing {
          @decorate static get field() {
            return '';
          }
        }
        return Thing;
      },
    ],
    [
      'a method',
      () => {
        class Thing {
          @decorate field() {}
        }
        return Thing;
      },
    ],
    ['a parameter', () => decorate({}, 'field', 0)],
  ])('%s', (_, declare) =>
    expect(declare).toThrow('only a public instance field or getter can be decorated'),
  );

  test('a setter alone', () => {
    class Thing extends EnTT {
      @Property(String) set field(_: string) {}
    }
    expect(() => Thing.parse({})).toThrow('Thing.field: a setter alone cannot be read back: add a getter');
  });
});

describe('a constructor that the library cannot use is refused', () => {
  test('one that reads its argument', () => {
    class Money extends EnTT {
      @Property(Integer) cents: number;
      constructor({ cents }: { cents: number }) {
        super();
        this.cents = cents;
      }
    }
    const Order = defineModel('Order', { total: Money });
    for (const load of [
      () => Money.parse({ cents: 1 }),
      () => Order.parse({ total: { cents: 1 } }),
      () => fake(Money),
    ]) {
      expect(load).toThrow(DefinitionError);
      expect(load).toThrow(/The constructor of Money.*construct/);
    }
  });

  test('one that freezes the instance', () => {
    class Point extends EnTT {
      @Property(Integer) x = 0;
      constructor() {
        super();
        Object.freeze(this);
      }
    }
    expect(() => Point.parse({ x: 1 })).toThrow('The constructor of Point freezes the instance');
  });

  test('but what one throws for a reason of its own is passed on', () => {
    const closed = new RangeError('closed');
    class Shop extends EnTT {
      @Property(Integer) id = 0;
      constructor() {
        super();
        throw closed;
      }
    }
    expect(() => Shop.parse({})).toThrow(RangeError);
  });
});

test('schemaOf and tagOf tell of subtypes, their tag and construction', () => {
  @Entity({ subtypes: () => [Cash, Card] })
  class Payment {}
  class Cash extends Payment {
    @Property(enumOf(['cash'])) kind = 'cash';
  }
  @Entity({ construct: () => new Card() })
  class Card extends Payment {
    @Property(enumOf(['debit', 'credit'])) kind = 'debit';
  }
  const { field, options } = tagOf(nullable(Payment))!;
  expect(schemaOf(Payment).subtypes!.parts!.map(({ model }) => model)).toEqual([Cash, Card]);
  expect([field.name, Array.from(options, ([value, { model }]) => `${value} ${model!.name}`)]).toEqual([
    'kind',
    ['cash Cash', 'debit Card', 'credit Card'],
  ]);
  expect([schemaOf(Cash).hasConstruct, schemaOf(Card).hasConstruct, tagOf(Cash)]).toEqual([
    false,
    true,
    undefined,
  ]);
});
