import { describe, expect, test } from '@jest/globals';
import {
  defineModel,
  EnTT,
  Integer,
  isModel,
  issuesOf,
  min,
  parse,
  Property,
  schemaOf,
  serialize,
  Validate,
} from 'entt-models';
import { brief, codesFrom } from '../support/issues';
import { Line, Order } from '../support/order';

describe('static props', () => {
  class Base extends EnTT {
    static props: object = {
      name: String,
      count: { type: Integer, default: 1, rules: min(1), from: { path: 'n', map: Number }, to: 'out.n' },
    };
  }
  class Derived extends Base {
    @Property(Boolean) flag = true;
  }
  class Leaf extends Derived {}
  Object.defineProperty(Leaf, 'props', { get: () => ({ lines: [Line], loose: { default: 'x' } }) });

  test('declare what decorators do, and merge with them down the chain', () => {
    expect(Leaf.parse({ name: 'a', n: '2', lines: [], loose: 5 }).serialize()).toEqual({
      name: 'a',
      out: { n: 2 },
      flag: true,
      lines: [],
      loose: 5,
    });
    expect(codesFrom(Base, { n: '0' })).toEqual(['name: required', 'count: notGreaterThanOrEqualTo']);
  });

  test('give their defaults to every bare new', () => {
    expect([new Base(), new Base()]).toEqual([{ count: 1 }, { count: 1 }]);
  });

  test('work without EnTT', () => {
    class Plain {
      static props = { at: Date };
    }
    expect(parse(Plain, { at: '2027-01-05' })).toEqual({ at: new Date('2027-01-05') });
  });
});

describe('defineModel', () => {
  const Square = defineModel(
    'Square',
    { side: Number, area: Number },
    {
      methods: {
        get area(): number {
          return this.side ** 2;
        },
        grow() {
          this.side++;
        },
      },
    },
  );

  test('makes an EnTT subclass with methods and computed fields', () => {
    const square = new Square({ side: 1 });
    square.grow();
    expect(square).toBeInstanceOf(EnTT);
    expect(square.serialize()).toEqual({ side: 2, area: 4 });
    expect(() => Square.parse({})).toThrow('Invalid Square');
  });

  test('can be extended with methods', () => {
    class Tile extends Square {
      twice() {
        return this.side * 2;
      }
    }
    expect([new Tile({ side: 2 }).twice(), Tile.parse({ side: 3 }).twice()]).toEqual([4, 6]);
  });
});

test('a field with no @Property is untyped: its rules alone judge it', () => {
  class Loose extends EnTT {
    @Validate((value) => value !== undefined) anything: unknown;
  }
  expect(codesFrom(Loose, { anything: null })).toEqual([]);
  expect(codesFrom(Loose, {})).toEqual(['anything: invalid']);
});

test('data fields may have the names of EnTT members', () => {
  const optional = { type: String, optional: true } as const;
  const Report = defineModel('Report', {
    errors: [String],
    valid: Boolean,
    patch: optional,
    toJSON: optional,
  });
  const report = Report.parse({ errors: ['a'], valid: false });
  expect([report.errors, report.valid, report.patch]).toEqual([['a'], false, undefined]);
  expect(serialize(report)).toStrictEqual({ errors: ['a'], valid: false });
  expect(brief(issuesOf(new Report()))).toEqual(['errors: required', 'valid: required']);
});

describe('introspection', () => {
  test('schemaOf describes a class or an instance, and cannot be changed', () => {
    const schema = schemaOf(Order);
    expect(schemaOf(new Order())).toBe(schema);
    expect(schema).toMatchObject({ name: 'Order', ids: ['id'] });
    expect(schema.fields[1]).toMatchObject({
      name: 'createdAt',
      from: [['created_at']],
      to: ['createdAt'],
      optional: false,
    });
    expect(schema.fields[4]).toMatchObject({ name: 'total', computed: true });
    expect([schema, schema.fields, schema.fields[0], schema.fields[0].options].every(Object.isFrozen)).toBe(
      true,
    );
  });

  test('isModel knows classes and instances', () => {
    expect([Order, new Order()].map(isModel)).toEqual([true, true]);
    expect([Date, new Date(), {}, null, () => Order].some(isModel)).toBe(false);
  });
});

test('a class with no base keeps a hidden prop out of JSON.stringify', () => {
  class Login {
    static props = { name: String, password: { type: String, serialize: false } };
  }
  expect(JSON.stringify([parse(Login, { name: 'a', password: 'b' })])).toBe('[{"name":"a"}]');
});
