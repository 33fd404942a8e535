import { describe, expect, test } from '@jest/globals';
import {
  cast,
  configure,
  defineModel,
  EnTT,
  Integer,
  merge,
  Property,
  ValidationError,
  type Issue,
  unionOf,
} from 'entt-models';
import { brief, refusalOf } from '../support/issues';
import { Customer, Line, Order, orderJson } from '../support/order';

describe('cast', () => {
  test('converts what it can and keeps the rest for errors to report', () => {
    const order = Order.cast({ ...orderJson(), id: 'x', lines: [{ quantity: 0, price: 1 }, 'junk'] });
    expect([order.id, order.lines[1]]).toEqual(['x', 'junk']);
    expect(order.createdAt).toBeInstanceOf(Date);
    expect(Object.keys(order.errors)).toEqual(['id', 'lines.0.quantity', 'lines.1']);
  });

  test('goes on past the issue limit', () => {
    const lines = cast(
      [Line],
      Array.from({ length: 300 }, () => ({ price: 'x' })),
    );
    expect(lines.filter((line) => line instanceof Line)).toHaveLength(300);
  });

  test('goes into a list, an object of models, or another class', () => {
    class Priced extends EnTT {
      @Property(Number) price!: number;
    }
    expect(EnTT.cast([{ price: 1 }], { into: [Line] })[0]).toBeInstanceOf(Line);
    expect(EnTT.cast({ a: { price: 1 } }, { into: { Line } }).a).toBeInstanceOf(Line);
    expect({ ...Priced.cast(Line.create({ price: 3 })) }).toEqual({ price: 3 });
  });

  test('takes JSON text, and a promise', async () => {
    expect(Line.cast('{"price": 2}', { type: 'json' }).price).toBe(2);
    await expect(Line.cast(Promise.resolve({ price: 2 }))).resolves.toBeInstanceOf(Line);
    expect(() => Line.cast('{', { type: 'json' })).toThrow('is not valid JSON');
    expect(() => Line.cast('', { type: 'yaml' as any })).toThrow("type must be 'object' or 'json'");
  });

  test.each([[null], ['hi'], [[]]])('throws for %p, as there is no instance to keep it in', (input) => {
    expect(() => Line.cast(input)).toThrow(ValidationError);
  });

  test('refuses nesting past the limit, even after the issue limit', () => {
    const limits = { depth: 2, issues: 1 };
    expect(() => Order.cast(orderJson(), { limits })).toThrow('lines[0]: is nested more than 2 levels');
    expect(() => Order.cast({ lines: [{}] }, { limits })).toThrow('is nested more than 2 levels');
  });
});

describe('deserialize', () => {
  test('loads the keys that are there, by wire name, and replaces a nested model', () => {
    const order = Order.parse(orderJson());
    expect(order.deserialize({ created_at: '2030-01-01', customer: { name: '' } })).toBe(order);
    expect([order.id, order.createdAt, order.customer.email]).toEqual([7, new Date('2030-01-01'), undefined]);
    expect(Object.keys(order.errors)).toEqual(['customer.name']);
  });

  test('takes JSON text, or options', () => {
    expect(new Line().deserialize('{"price": 2}', 'json').price).toBe(2);
    expect(new Line().deserialize({ price: '2' }, { source: 'form' }).price).toBe(2);
  });

  test('throws for what is not an object', () => {
    expect(() => new Line().deserialize([])).toThrow('must be an object');
  });
});

describe('merge', () => {
  test('goes by property name, into nested models', () => {
    const order = Order.parse(orderJson());
    const { customer } = order;
    order.merge({ createdAt: new Date(0), customer: { name: 'Initech' }, lines: [{ price: 9 }] });
    expect(order.customer).toBe(customer);
    expect([order.createdAt, customer.name, customer.email]).toEqual([
      new Date(0),
      'Initech',
      'orders@example.com',
    ]);
    expect(order.lines).toEqual([expect.any(Line)]);
  });

  test('makes a nested model that is not there yet', () => {
    expect(new Order().merge({ customer: { name: 'Acme' } }).customer).toBeInstanceOf(Customer);
  });

  test('changes nothing if it would change a read-only field', () => {
    class Ticket extends EnTT {
      @Property(Integer) seat = 1;
      @Property(Integer, { readOnly: true, optional: true }) id?: number;
    }
    const ticket = Ticket.create().merge({ id: 1 }).merge({ id: 1, seat: 2 });
    expect(() => ticket.merge({ seat: 3, id: 2 })).toThrow(
      'Invalid Ticket (1 issue)\n  id: cannot be changed',
    );
    expect({ ...ticket }).toEqual({ seat: 2, id: 1 });
  });
});

test('onIssue hears what lenient loads let through, and nothing else', () => {
  const heard: Issue[] = [];
  configure({ onIssue: (issue) => heard.push(issue) });
  Line.cast({ quantity: 0, price: 1 });
  new Line().deserialize({ price: 'x' });
  new Line().merge({ quantity: 1.5 });
  Line.cast({}, { validate: false });
  Line.safeParse({});
  expect(brief(heard)).toEqual([
    'quantity: notGreaterThanOrEqualTo',
    'price: wrongType',
    'quantity: wrongType',
  ]);
});

describe('set hooks', () => {
  const set = (name: string) => `<${name}>`;

  test('run on what cast, deserialize and merge load', () => {
    const Tag = defineModel('Tag', { name: { type: String, set } });
    const tag = cast(Tag, { name: 'a' });
    expect([tag.name, tag.deserialize({ name: 'b' }).name, merge(tag, { name: 'c' }).name]).toEqual([
      '<a>',
      '<b>',
      '<c>',
    ]);
  });

  test('under super.entt() run on runtime values, and not on wire data', () => {
    class Tag extends EnTT {
      @Property({ set }) name = '';
      constructor() {
        super();
        super.entt();
      }
    }
    const tag = cast(Tag, { name: 'a' });
    expect([tag.name, tag.deserialize({ name: 'b' }).name]).toEqual(['a', 'b']);
    expect([merge(tag, { name: 'c' }).name, Tag.create({ name: 'd' }).name]).toEqual(['<c>', '<d>']);
  });
});

test('merge runs no mapping', () => {
  const Price = defineModel('Price', {
    cents: { type: Number, deserialize: (units: number) => units * 100 },
  });
  expect(merge(Price.parse({ cents: 1 }), { cents: 250 }).cents).toBe(250);
});

test('deserialize passes over a property name that is not the wire name', () => {
  const heard: Issue[] = [];
  configure({ onIssue: (issue) => heard.push(issue) });
  const Tag = defineModel('Tag', { name: { type: String, alias: 'title' } });
  expect(Tag.parse({ title: 'a' }).deserialize({ name: 'b' }).name).toBe('a');
  expect(heard).toEqual([]);
});

describe('the depth of a bad value that would be kept', () => {
  const limits = { depth: 3, issues: 1 };

  test('is held to the limit of the call', () => {
    expect(cast(Line, { price: [[1]] }, { limits }).price).toEqual([[1]]);
    expect(brief(refusalOf(() => cast(Line, { price: [[[1]]] }, { limits })).issues)).toEqual([
      'price.0.0: tooDeep',
    ]);
  });

  test('is reported at the root once the issue limit has hidden its place', () => {
    const lines = [{ price: 'x' }, { price: 'x' }, { price: 1, extra: [[1]] }];
    const error = refusalOf(() => cast([Line], lines, { limits, unknownKeys: 'keep' }));
    expect(error.issues).toMatchObject([{ code: 'tooDeep', path: [], wirePath: [] }]);
  });
});

test('a bad value for a setter inside a union is kept, and reported', () => {
  class Gauge extends EnTT {
    private held = 0;
    @Property(Integer) get level() {
      return this.held;
    }
    set level(level: number) {
      this.held = level;
    }
  }
  const panel = defineModel('Panel', { part: unionOf(Gauge, String) }).cast({ part: { level: 'high' } });
  expect(Object.keys(panel.errors)).toEqual(['part.level']);
});
