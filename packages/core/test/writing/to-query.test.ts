import { describe, expect, test } from '@jest/globals';
import {
  codec,
  create,
  DateOnly,
  defineModel,
  delimited,
  EnTT,
  Entity,
  enumOf,
  equals,
  fileOf,
  Integer,
  jsonText,
  mapOf,
  nullable,
  parse,
  Property,
  recordOf,
  setOf,
  toQuery,
  tupleOf,
  unionOf,
  Unknown,
} from 'entt-models';

const spelt = (...args: Parameters<typeof toQuery>) => decodeURIComponent(String(toQuery(...args)));

/** An instance whose field `a` holds a value. */
function holding(field: any, a: unknown) {
  return create(defineModel('Filter', { a: field }), { a } as never) as object;
}

const Range = defineModel('Range', {
  min: { type: Integer, default: 0 },
  max: { type: Integer, default: 9 },
});
const Card = defineModel('Card', { kind: { type: enumOf(['card', 'debit']), default: 'card' } });
const Cash = defineModel('Cash', { kind: { type: enumOf(['cash']), default: 'cash' } });
const Priced = defineModel(
  'Priced',
  { cents: { type: Integer, default: 0 } },
  { migrations: [(old) => old] },
);
const Link = codec({
  name: 'link',
  wire: String,
  is: (value) => value instanceof URL,
  decode: (text) => new URL(text),
  encode: String,
});

describe('toQuery', () => {
  test.each<[string, unknown, unknown]>([
    ['', { type: Integer, default: 1 }, 1],
    ['', { type: [String], default: ['x'] }, ['x']],
    ['', { type: String, nullable: true, default: null }, null],
    ['', { type: String, optional: true }, undefined],
    ['a=false', { type: Boolean, default: true }, false],
    ['page[size]=5', { type: Integer, from: 'page.size', to: 'size' }, 5],
    ['a=2027-01-05', DateOnly, new Date('2027-01-05')],
    ['a=https://example.com/', Link, new URL('https://example.com')],
    ['a=x&a=y', [String], ['x', 'y']],
    ['a=1', setOf(Integer), new Set([1])],
    ['a=1&a=x', tupleOf(Integer, String), [1, 'x']],
    ['a[]=', { type: [String], default: ['x'] }, []],
    ['a[]=', { type: delimited(setOf(Integer)), default: new Set([1]) }, new Set()],
    ['a[]=x', { type: [String], alias: 'a[]' }, ['x']],
    ['a=1|2', delimited(Integer, '|'), [1, 2]],
    ['a[0]=1&a[0]=2&a[1][]=', [[Integer]], [[1, 2], []]],
    ['a[]=x', unionOf(String, [String]), ['x']],
    ['a[k][]=x', Unknown, { k: ['x'] }],
    ['a[EUR]=1', mapOf(Integer), new Map([['EUR', 1]])],
    ['a[_]=', { type: recordOf(Integer), default: { EUR: 1 } }, {}],
    ['a[max]=5', Range, { max: 5 }],
    ['', { type: Range, default: { max: 5 } }, { max: 5 }],
    ['a[min]=', { type: Range, default: { max: 5 } }, {}],
    ['a[0][min]=&a[1][min]=1', [Range], [{}, { min: 1 }]],
    ['a[kind]=card', unionOf(Cash, Card), Card.parse({})],
    ['a={"min":0,"max":5}', jsonText(Range), { max: 5 }],
    ['a=null', { type: jsonText(nullable(Integer)), default: 1 }, null],
    ['a=""', { type: jsonText(String), default: 'x' }, ''],
  ])('writes %j (%#)', (text, field, value) => {
    const instance = holding(field, value);
    expect(spelt(instance)).toBe(text);
    expect(equals(parse(instance.constructor, toQuery(instance), { source: 'query' }), instance)).toBe(true);
  });

  test.each<[string, unknown, unknown]>([
    ['"a": it is null', { type: Integer, nullable: true, default: 1 }, null],
    ['"a": it is blank', { type: String, default: 'x' }, ''],
    ['"a": it is blank', { type: String, default: '' }, ' '],
    ['"a.1": it is blank', [String], ['x', '', 'y']],
    ['"a": it is a file', fileOf(), new File(['a'], 'a.txt')],
    ['"a.0": it would be read back as another value', delimited(String), ['x,y']],
    ['"a.k": it would be read back as another value', Unknown, { k: 1 }],
    ['"a": it would be read back as another value', unionOf(String, Integer), 1],
    ['"a": it would be read back as another value', { type: String, set: (text: string) => `${text}!` }, 'x'],
    ['the key of "a.k]"', recordOf(String), { 'k]': 'x' }],
  ])('refuses %s (%#)', (message, field, value) => {
    expect(() => toQuery(holding(field, value))).toThrow(message);
  });

  test('refuses an absent value that would get its default', () => {
    const filter = Object.assign(holding({ type: Integer, optional: true, default: 1 }, 1), { a: undefined });
    expect(() => toQuery(filter)).toThrow('"a": it is absent');
  });

  test('refuses what is no instance, and an unknown option', () => {
    expect(() => toQuery({ a: 1 })).toThrow('takes an instance');
    expect(() => toQuery(Range.parse({}), { io: 'input' } as never)).toThrow('no option "io"');
  });

  test('keeps a hidden field out of the URL, and says so, unless it is told what to do', () => {
    const Login = defineModel('Login', {
      user: String,
      token: { type: String, serialize: false, default: '' },
    });
    const login = Login.parse({ user: 'u', token: 'secret' });
    expect(() => toQuery(login)).toThrow('"token": it is hidden');
    expect(() => toQuery(holding(jsonText([Login]), [login]))).toThrow('"a.0.token": it is hidden');
    expect(spelt(Login.parse({ user: 'u' }))).toBe('user=u');
    expect(spelt(login, { exclude: ['token'] })).toBe('user=u');
    expect(spelt(login, { hidden: true })).toBe('user=u&token=secret');
  });

  test('leaves out what input cannot set, in its context', () => {
    const props = { id: { type: Integer, deserialize: false }, a: Integer, b: Integer } as const;
    const Row = defineModel('Row', props, { contexts: { short: { exclude: ['b'] } } });
    expect(spelt(Row.create({ id: 1, a: 2, b: 3 }), { context: 'short' })).toBe('a=2');
  });

  test('writes the tag of a root that its parent class or a union will read', () => {
    @Entity({ subtypes: () => [Round, Square] })
    class Shape extends EnTT {}
    class Round extends Shape {
      @Property(enumOf(['circle', 'oval'])) kind = 'circle';
    }
    class Square extends Shape {
      @Property(enumOf(['square'])) kind = 'square';
    }
    const queries = [
      spelt(new Round()),
      spelt(Cash.parse({})),
      spelt(Card.parse({}), { as: unionOf(Cash, Card) }),
    ];
    expect(queries).toEqual(['kind=circle', 'kind=cash', 'kind=card']);
  });

  test('writes the defaults too where another option of a union would be read without them', () => {
    const Near = defineModel('Near', { km: { type: Integer, default: 5 } }, { unknownKeys: 'reject' });
    const Within = defineModel('Within', { km: Integer, of: { type: String, default: 'home' } });
    expect(spelt(holding(unionOf(Near, Within), Within.parse({ km: 1 })))).toBe('a[km]=1&a[of]=home');
  });

  test('writes the version only beside a value', () => {
    expect([spelt(Priced.parse({})), spelt(Priced.parse({ cents: 1 }))]).toEqual(['', 'cents=1&_v=2']);
  });

  test('writes a value that breaks a rule, and text as it is', () => {
    const text = 'a&b=c+d #%é ';
    expect(
      toQuery(
        Object.assign(holding({ type: String, rules: (v: string) => v === 'x' }, 'x'), { a: text }),
      ).get('a'),
    ).toBe(text);
  });
});
