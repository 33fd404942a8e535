import { describe, expect, test } from '@jest/globals';
import {
  DefinitionError,
  EnTT,
  from,
  Integer,
  maxLength,
  minLength,
  parse,
  parseAsync,
  present,
  Property,
  safeParse,
  Serializable,
  unionOf,
  Validate,
} from 'entt-models';
import { codesFrom, issuesFrom, refusalOf } from '../support/issues';
import { Customer, Line, Order, orderJson } from '../support/order';

describe('parse', () => {
  test('gives instances all the way down', () => {
    const order = Order.parse(orderJson());
    expect(order).toBeInstanceOf(Order);
    expect(order.customer).toBeInstanceOf(Customer);
    expect({ ...order }).toEqual({
      id: 7,
      createdAt: new Date('2027-01-05T10:00:00Z'),
      customer: { name: 'Acme', email: 'orders@example.com', password: 'hunter2' },
      lines: [
        { quantity: 2, price: 5 },
        { quantity: 1, price: 1.5 },
      ],
    });
  });

  test('lists every issue with both of its paths', () => {
    const error = refusalOf(() =>
      Order.parse({ id: '7', customer: { name: '' }, lines: [{ price: 1 }, {}] }),
    );
    expect(error.issues.map(({ code, path, wirePath }) => [code, path, wirePath])).toEqual([
      ['wrongType', ['id'], ['id']],
      ['required', ['createdAt'], ['created_at']],
      ['isTooShort', ['customer', 'name'], ['customer', 'name']],
      ['required', ['lines', 1, 'price'], ['lines', 1, 'price']],
    ]);
    expect(JSON.parse(JSON.stringify(error.issues))).toEqual(error.issues);
  });

  test('takes any type as its root, and names it in the error', () => {
    expect(parse([Line], [{ price: 1 }])[0]).toBeInstanceOf(Line);
    expect(refusalOf(() => parse([Line], [{}])).message).toBe(
      'Invalid Line[] (1 issue)\n  [0].price: is required',
    );
    expect(refusalOf(() => parse([String], 1)).message).toBe('Invalid value (1 issue)\n  must be a list');
  });

  test('has a form that does not throw, and one that waits', async () => {
    expect(Line.safeParse({ price: 1 })).toEqual({ ok: true, value: expect.any(Line) });
    expect(safeParse(Line, {})).toEqual({
      ok: false,
      issues: [expect.objectContaining({ code: 'required' })],
    });
    await expect(Line.parseAsync({ price: 1 })).resolves.toBeInstanceOf(Line);
    await expect(parseAsync(Line, {})).rejects.toThrow('price: is required');
  });

  test('works on a class that does not extend EnTT', () => {
    class Point {
      @Property(Number) x!: number;
    }
    expect(parse(Point, { x: 1 })).toBeInstanceOf(Point);
  });

  test('neither reads a computed field nor local state', () => {
    class Session extends EnTT {
      @Property(String) user!: string;
      @Property(String) get label() {
        return `@${this.user}`;
      }
      isAdmin = false;
    }
    const session = Session.parse({ user: 'ops', label: 1, isAdmin: true });
    expect([session.label, session.isAdmin]).toEqual(['@ops', false]);
  });

  test('as a bare callback is a clear error', () => {
    expect(() => [{}].map(Line.parse as any)).toThrow(/write \(row\) => Model.parse\(row\)/);
    expect(() => [{ price: 1 }].map(Line.parse.bind(Line) as any)).toThrow(DefinitionError);
  });

  test.each([
    [{ source: 'xml' }, 'source must be'],
    [{ unknownKeys: 'allow' }, 'unknownKeys must be'],
    [{ io: 'both' }, 'io must be'],
    [{ unknownkeys: 'reject' }, 'there is no option "unknownkeys"'],
    [0, 'options must be an object; as a callback'],
    ['json', "options must be an object, such as { type: 'json' }"],
    [null, 'options must be an object'],
  ])('the options %j are misuse', (options, message) => {
    expect(() => Line.parse({ price: 1 }, options as any)).toThrow(message);
  });
});

describe('the shape of the input', () => {
  test.each([
    [null, 'cantBeNull'],
    [undefined, 'required'],
    ['hi', 'wrongType'],
    [[], 'wrongType'],
    [new Map(), 'wrongType'],
    [new Date(0), 'wrongType'],
  ])('%p as the root is one issue', (input, code) => {
    expect(codesFrom(Order, input)).toEqual([`: ${code}`]);
  });

  test('text that should have been parsed first says how', () => {
    expect(issuesFrom(Line, ' {"price": 1}')[0].message).toContain('use parseJson');
    expect(issuesFrom(Line, 'price=1', { source: 'query' })[0].message).toContain('pass URLSearchParams');
    expect(issuesFrom([Line], ['{}'])[0].message).toBe('must be an object');
  });

  test('a list is no model', () => {
    const input = { ...orderJson(), customer: [], lines: [[]] };
    expect(codesFrom(Order, input)).toEqual(['customer: wrongType', 'lines.0: wrongType']);
  });

  test('an object with no prototype, or of another class, is read like any other', () => {
    class Row {
      quantity = 3;
      get price() {
        return 4;
      }
    }
    expect(Line.parse(Object.assign(Object.create(null), { price: 2 })).price).toBe(2);
    expect({ ...Line.parse(new Row()) }).toEqual({ quantity: 3, price: 4 });
  });

  test('inherited data is not read', () => {
    expect(codesFrom(Line, Object.create({ price: 1 }))).toEqual(['price: required']);
  });

  test('an instance is copied by its property names', () => {
    const order = Order.parse(orderJson());
    const again = Order.parse(order);
    expect(again).toEqual(order);
    expect(again.customer).not.toBe(order.customer);
  });
});

describe('optional and nullable', () => {
  class Form extends EnTT {
    @Property(String, { optional: true }) note?: string;
    @Property(Date, { optional: true }) since?: Date;
    @Property(String, { nullable: true }) reason!: string | null;
    @Property(Line, { nullable: true }) line!: Line | null;
    @Property(Integer, { optional: true, nullable: true }) rank?: number | null;
  }

  test('are independent', () => {
    expect(codesFrom(Form, { note: null, since: null, rank: null })).toEqual([
      'note: cantBeNull',
      'since: cantBeNull',
      'reason: required',
      'line: required',
    ]);
    expect(Form.parse({ reason: null, line: null }).serialize()).toStrictEqual({ reason: null, line: null });
  });
});

describe('defaults', () => {
  class Settings extends EnTT {
    @Property(Integer) @from('page_size') pageSize = 20;
    @Property([String], { default: ['a'] }) tags!: string[];
    @Property(String, { default: (settings) => `size ${settings.pageSize}` }) label!: string;
    @Property(String, { nullable: true }) theme: string | null = null;
    @Property(Date, { optional: true }) since?: Date = new Date(0);
  }

  test('fill what is absent, under a wire name too', () => {
    expect({ ...Settings.parse({}) }).toEqual({
      pageSize: 20,
      tags: ['a'],
      label: 'size 20',
      theme: null,
      since: new Date(0),
    });
  });

  test('are never shared', () => {
    Settings.parse({}).tags.push('b');
    expect(Settings.parse({}).tags).toEqual(['a']);
  });

  test('do not replace null or a bad value', () => {
    expect(codesFrom(Settings, { page_size: null, tags: 1 })).toEqual([
      'pageSize: cantBeNull',
      'tags: wrongType',
    ]);
  });

  test('must pass the rules, so that what parse gives is valid', () => {
    class Draft extends EnTT {
      @Property(String) @Validate(minLength(1)) title = '';
      @Property([String]) @Validate(minLength(1)) tags: string[] = [];
      @Property(Line) line = new Line();
    }
    expect(codesFrom(Draft, {})).toEqual(['title: isTooShort', 'tags: isTooShort', 'line.price: required']);
  });

  test('can be turned off for one call', () => {
    const options = { defaults: false };
    expect(codesFrom(Settings, { tags: [], label: '', theme: 'x' }, options)).toEqual(['pageSize: required']);
    expect(Settings.parse({ page_size: 1, tags: [], label: '', theme: 'x' }, options).since).toBeUndefined();
  });
});

describe('a missing field', () => {
  class Person extends EnTT {
    @Property(String) firstName!: string;
  }

  test.each(['first_name', 'FirstName', 'first-name'])('mentions the key %p that was sent', (key) => {
    expect(issuesFrom(Person, { other: 1, [key]: 'x' })).toMatchObject([
      { code: 'required', params: { sent: key }, message: `is required (found "${key}" instead)` },
    ]);
  });

  test('does not blame a key that belongs to another field', () => {
    class Twins extends Person {
      @Property(String) @Serializable({ alias: 'first_name' }) other!: string;
    }
    expect(issuesFrom(Twins, { first_name: 'x', firstName: undefined })).toMatchObject([
      { message: 'is required' },
    ]);
  });
});

test('a list with a bad item is still measured', () => {
  class Basket extends EnTT {
    @Property([Integer]) @Validate(maxLength(1)) items!: number[];
  }
  expect(codesFrom(Basket, { items: [1, 'x'] })).toEqual(['items.1: wrongType', 'items: isTooLong']);
  expect(codesFrom(Basket, { items: 'long text' })).toEqual(['items: wrongType']);
});

test.each([
  ['{"price": 1}', true],
  ['\n  {"price": 1}', true],
  ['price {1}', false],
  [['{'], false],
])('the advice to use parseJson is for text that starts like an object (%j)', (input, isGiven) => {
  expect(issuesFrom(Line, input)[0].message.includes('parseJson')).toBe(isGiven);
  expect(refusalOf(() => Line.create(input as any)).message).not.toContain('parseJson');
});

test.each([{ source: 'json5' }, { source: 'platform' }, { contexts: 'a' }, { subtype: 'a' }])(
  'options that only resemble real ones are misuse (%j)',
  (options) => {
    expect(() => Line.parse({ price: 1 }, options as any)).toThrow(DefinitionError);
  },
);

test('a required field that was sent as undefined or blank is not blamed on its own key', () => {
  const issues = [
    ...issuesFrom(Line, { price: undefined }),
    ...issuesFrom(Line, { price: '' }, { source: 'form' }),
  ];
  expect(issues.map(({ message }) => message)).toEqual(['is required', 'is required']);
});

test('an object that was edited since the last call is judged afresh', () => {
  class Shipment extends EnTT {
    @Property(unionOf(Line, Customer)) subject!: Line | Customer;
  }
  const subject: Record<string, unknown> = { price: 1 };
  expect(Shipment.parse({ subject }).subject).toBeInstanceOf(Line);
  Object.assign(subject, { price: undefined, name: 'Acme' });
  expect(Shipment.parse({ subject }).subject).toBeInstanceOf(Customer);
});

test('a rule on presence judges an absent or null value, beside rules that do not', () => {
  class Note extends EnTT {
    @Property(String, { optional: true, nullable: true }) @Validate(present(), maxLength(9)) text?:
      string | null;
  }
  expect([{}, { text: null }, { text: 'a' }].map((input) => issuesFrom(Note, input).length)).toEqual([
    1, 1, 0,
  ]);
});
