import { describe, expect, test } from '@jest/globals';
import {
  cast,
  changesOf,
  clone,
  commit,
  create,
  DefinitionError,
  EnTT,
  Entity,
  enumOf,
  equals,
  fake,
  from,
  Integer,
  isChanged,
  parse,
  patch,
  Property,
  rollback,
  rule,
  serialize,
  toJsonSchema,
  Validate,
  defineModel,
  min,
  reset,
} from 'entt-models';
import { listen } from '../live/support';
import { brief, codesFrom, issuesFrom, refusalOf } from '../support/issues';

const made: unknown[] = [];

@Entity({
  construct: (values: any) => (made.push({ ...values }), new Money(values.cents, values.currency)),
  rules: [rule('tooMuch', (money: Money) => money.euros() < 1000)],
})
class Money {
  readonly #cents: number;
  @Property(enumOf(['EUR', 'CHF']), { default: 'EUR', readOnly: true }) readonly currency: string;

  constructor(cents: number, currency: string) {
    if (cents < 0) throw new RangeError('must not be negative');
    this.#cents = cents;
    this.currency = currency;
    Object.freeze(this);
  }

  @Property(Integer, { readOnly: true, fake: 5 })
  @from('amount')
  @Validate((cents: number) => cents !== 13)
  get cents() {
    return this.#cents;
  }
  @Property(String) get label() {
    return `${this.euros()} ${this.currency}`;
  }
  euros() {
    return this.#cents / 100;
  }
}

@Entity({ rules: [rule('free', (order: Order) => order.total.euros() > 0)] })
class Order extends EnTT {
  @Property(Money) total!: Money;
  @Property([Money]) parts: Money[] = [];
}

const order = () => Order.parse({ total: { amount: 250 }, parts: [{ amount: 1, currency: 'CHF' }] });

describe('a class with construct', () => {
  test('is made by it in every load, of checked values by property name', () => {
    made.length = 0;
    const all = [
      parse(Money, { amount: 250 }),
      parse(Money, { amount: '250' }, { source: 'query' }),
      create(Money, { cents: 250 }),
      cast(Money, { amount: 250 }),
      parse(Money, new Money(250, 'EUR')),
      clone(new Money(250, 'EUR')),
    ];
    expect(all.map((money) => [money.euros(), Object.isFrozen(money)])).toEqual(all.map(() => [2.5, true]));
    expect(made).toEqual(all.map(() => ({ cents: 250, currency: 'EUR' })));
    expect([fake(Money).label, serialize(all[0])]).toEqual([
      '0.05 EUR',
      { currency: 'EUR', cents: 250, label: '2.5 EUR' },
    ]);
  });

  test('is not made of bad values, and the rules of its holder do not stumble', () => {
    made.length = 0;
    expect(codesFrom(Order, { total: { amount: 'x' } })).toEqual(['total.cents: wrongType']);
    expect(codesFrom(Order, { total: { amount: 13 } })).toEqual(['total.cents: invalid']);
    expect(made).toEqual([]);
  });

  test('gives an issue for what it throws, and for a rule on the whole instance', () => {
    expect(issuesFrom(Order, { total: { amount: -1 } })).toMatchObject([
      { path: ['total'], message: 'must not be negative' },
    ]);
    expect(codesFrom(Money, { amount: 100_000 })).toEqual([': tooMuch']);
    refusalOf(() => cast(Money, { amount: -1 }));
  });

  test('is replaced by a patch, never edited', () => {
    for (const changes of [{ total: { amount: 300 } }, Order.parsePatch({ total: { amount: 300 } })]) {
      const instance = order();
      const { total } = instance;
      const { take } = listen(instance);
      instance.patch(changes);
      expect([instance.total.label, total.label, take()]).toEqual(['3 EUR', '2.5 EUR', ['update']]);
    }
    expect(order().merge({ total: { cents: 100 } }).total.label).toBe('1 EUR');
    expect(brief(refusalOf(() => order().patch({ total: { currency: 'CHF' } })).issues)).toEqual([
      'total.currency: readOnly',
    ]);
    expect(brief(refusalOf(() => order().patch({ total: { amount: -1 } })).issues)).toEqual([
      'total: unreadable',
    ]);
    expect(brief(refusalOf(() => order().patch({ total: { amount: 0 } })).issues)).toEqual([': free']);
    expect(brief(refusalOf(() => patch(order().total, { amount: 1 })).issues)).toEqual(['cents: readOnly']);
  });

  test('is compared, committed and rolled back inside its holder', () => {
    const instance = commit(order());
    const { total } = instance;
    expect([equals(instance, clone(instance)), isChanged(instance)]).toEqual([true, false]);
    instance.total = new Money(1, 'EUR');
    expect(changesOf(instance)).toEqual({ total: { amount: 1 } });
    expect(rollback(instance).total).toBe(total);
    expect(reset(instance).parts).toEqual([]);
  });

  test('is described without being made', () => {
    expect(toJsonSchema(Money)).toMatchObject({
      required: ['amount'],
      properties: { currency: { default: 'EUR' } },
    });
  });

  test('may stay open, and is then patched and guarded as any other', () => {
    @Entity({ construct: ({ id, seats }: any) => Object.assign(new Ticket(id), { seats }) })
    class Ticket extends EnTT {
      @Property(Integer, { readOnly: true }) id: number;
      @Property(Integer) @Validate(min(1)) seats = 1;
      constructor(id = 0) {
        super();
        this.id = id;
      }
    }
    const ticket = Ticket.parse({ id: 7, seats: 2 });
    expect({ ...ticket.patch({ id: 7, seats: 3 }) }).toEqual({ id: 7, seats: 3 });
    expect(() => (ticket.id = 8)).toThrow('Ticket.id is read-only');
  });
});

describe('is refused', () => {
  const define = (construct: (values: any, model: any) => unknown, field: object = {}) => {
    const model: any = defineModel(
      'Thing',
      { size: { type: Integer, ...field } },
      { construct: (values) => construct(values, model) as object },
    );
    return model;
  };

  test.each<[string, () => unknown, string]>([
    [
      'a result of another class',
      () => define(() => ({})).parse({ size: 1 }),
      'must give an instance of Thing',
    ],
    [
      'a lost value',
      () => define((_, model) => new model()).parse({ size: 1 }),
      'Thing.size, and the instance does not have it',
    ],
    [
      'a set function',
      () => define(() => ({}), { set: Number }).parse({ size: 1 }),
      'convert with normalized()',
    ],
    [
      'a copy that it would change',
      () =>
        clone(define(({ size }, model) => Object.assign(new model(), { size: size * 2 })).parse({ size: 1 })),
      'construct changes size each time',
    ],
  ])('%s', (_, call, message) => {
    expect(call).toThrow(DefinitionError);
    expect(call).toThrow(message);
  });

  test('a getter that is taken for a computed field', () => {
    @Entity({ construct: ({ size }: any) => new Box(size) })
    class Box {
      constructor(private readonly held: number) {}
      @Property(Integer) get size() {
        return this.held;
      }
    }
    expect(() => parse(Box, { size: 1 })).toThrow(
      'Box.size is computed, so construct gets no value for it: give it readOnly: true',
    );
  });
});

test('text in a method does not make a class look as if it called super.entt()', () => {
  @Entity({ construct: ({ name }) => new Source(name) })
  class Source extends EnTT {
    @Property(String) name: string;
    constructor(name: string) {
      super();
      this.name = name.trim();
    }
    file() {
      return 'a.entt';
    }
  }
  class Listed extends EnTT {
    static props = { size: { type: Number, default: 1 } };
    file() {
      return 'a.entt';
    }
  }
  expect([Source.parse({ name: ' a ' }).name, new Listed().serialize()]).toEqual(['a', { size: 1 }]);
});

test('a function rule runs on what construct has made of its field', () => {
  @Entity({ construct: ({ name }) => Object.assign(new Tag(), { name: name.trim() }) })
  class Tag {
    @Property(String) @Validate((name: string) => name.length === 2) name!: string;
  }
  expect(codesFrom(Tag, { name: ' a' })).toEqual(['name: invalid']);
});
