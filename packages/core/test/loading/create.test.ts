import { describe, expect, test } from '@jest/globals';
import { create, defineModel, Entity, EnTT, from, Integer, Property, Serializable } from 'entt-models';
import { brief, refusalOf } from '../support/issues';
import { Customer, Line, Order } from '../support/order';

describe('create', () => {
  const values = { id: 1, createdAt: new Date(0), customer: { name: 'Acme' }, lines: [{ price: 2 }] };

  test('takes property names and runtime values, with plain objects for nested models', () => {
    const order = Order.create(values);
    expect(order.createdAt).toEqual(new Date(0));
    expect(order.lines[0]).toBeInstanceOf(Line);
    expect(create([Line], [{ price: 1 }])[0]).toBeInstanceOf(Line);
  });

  test('keeps a nested instance, and checks it', () => {
    const customer = Customer.create({ name: 'Acme' });
    expect(Order.create({ ...values, customer }).customer).toBe(customer);
    customer.name = '';
    expect(brief(refusalOf(() => Order.create({ ...values, customer })).issues)).toEqual([
      'customer.name: isTooShort',
    ]);
  });

  test('given an instance, makes a new one', () => {
    const line = Line.create({ price: 1 });
    expect(Line.create(line)).toEqual(line);
    expect(Line.create(line)).not.toBe(line);
  });

  test('reports by property name', () => {
    expect(refusalOf(() => Order.create({ ...values, createdAt: undefined })).message).toContain(
      'createdAt: is required',
    );
  });

  test('sets fields that the wire may not, and runs no mapping', () => {
    class Account extends EnTT {
      @Property(String) @Serializable({ deserialize: false }) id!: string;
      @Property(Integer) @from('cents', (cents) => cents / 100) amount!: number;
    }
    expect({ ...Account.create({ id: 'a', amount: 5 }) }).toEqual({ id: 'a', amount: 5 });
  });

  test('can skip the checks for a draft', () => {
    const draft = Line.create({ quantity: 0 }, { validate: false });
    expect(Object.keys(draft.errors)).toEqual(['quantity', 'price']);
    expect(Line.create(undefined, { validate: false }).quantity).toBe(1);
    expect(() => Line.create(5 as any, { validate: false })).toThrow('must be an object');
  });
});

describe('new Model(values)', () => {
  @Entity()
  class Seat extends EnTT {
    @Property(Integer) row = 1;
  }

  test('is create on a class with @Entity()', () => {
    expect(new Seat({ row: 2 }).row).toBe(2);
    expect(new Seat().row).toBe(1);
    expect(() => new Seat({ row: 'x' })).toThrow('row: must be an integer');
    expect(() => new Seat([])).toThrow('must be an object');
    expect([Seat.name, new Seat().constructor]).toEqual(['Seat', Seat]);
  });

  test('throws elsewhere rather than lose the values', () => {
    class Balcony extends Seat {
      @Property(Integer) level = 1;
    }
    expect(() => new Line({ price: 1 })).toThrow('use Line.create(values), or put @Entity() on Line');
    expect(() => new Balcony({ level: 2 })).toThrow('put @Entity() on Balcony');
  });

  test('waits for the initializers of a subclass that has @Entity() too', () => {
    @Entity()
    class Balcony extends Seat {
      @Property(Integer) level = 1;
    }
    expect({ ...new Balcony({ row: 3, level: 2 }) }).toEqual({ row: 3, level: 2 });
  });

  test('leaves the arguments of a constructor of your own alone, unless it passes them up', () => {
    @Entity()
    class Stall extends EnTT {
      @Property(Integer) row = 1;
      constructor(venue: object, values?: object) {
        super(values);
        expect(venue).toEqual({ row: 9 });
      }
    }
    expect(new Stall({ row: 9 }).row).toBe(1);
    expect(new Stall({ row: 9 }, { row: 2 }).row).toBe(2);
  });
});

test('a draft and new Model(values) keep a nested instance too', () => {
  @Entity()
  class Visit extends EnTT {
    @Property(Date) at!: Date;
    @Property(Line, { optional: true }) line?: Line;
  }
  const line = Line.create({ price: 1 });
  expect(Visit.create({ at: new Date(0), line }, { validate: false }).line).toBe(line);
  expect(new Visit({ at: new Date(0), line }).line).toBe(line);
});

test('an instance as input has been through its mappings and set hooks already', () => {
  const Price = defineModel('Price', {
    cents: { type: Number, deserialize: (units: number) => units * 100 },
    label: { type: String, set: (label: string) => `<${label}>` },
  });
  const price = Price.parse({ cents: 2, label: 'a' });
  expect({ ...Price.parse(price) }).toEqual({ cents: 200, label: '<a>' });
  expect({ ...Price.create(price) }).toEqual({ cents: 200, label: '<a>' });
});

test('an instance as input gives what it stores, not what it shows', () => {
  const Card = defineModel('Card', { number: { type: String, get: () => '****' } });
  const card = Card.create({ number: '4242' });
  expect([Card.parse(card).serialize(), Card.create(card).serialize()]).toEqual([
    { number: '4242' },
    { number: '4242' },
  ]);
});
