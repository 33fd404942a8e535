import { describe, expect, jest, test } from '@jest/globals';
import {
  codec,
  configure,
  DefinitionError,
  EnTT,
  Entity,
  enumOf,
  fallback,
  Integer,
  is,
  min,
  minLength,
  normalized,
  Property,
  recordOf,
  rule,
  unionOf,
  unique,
  Validate,
  type PropertyOptions,
  type RuleSpec,
  type TypeSpec,
} from 'entt-models';

/** A line and a model that holds a type made of it, which both count their instances. */
function shop(typeOf: (line: any) => TypeSpec = (line) => [line], ...rules: RuleSpec[]) {
  const made: string[] = [];
  class Line extends EnTT {
    mark = made.push('line');
    @Property(String, { readOnly: true }) sku!: string;
    @Property(Integer) @Validate(min(1)) quantity: number = 1;
  }
  class Order extends EnTT {
    mark = made.push('order');
    @Property(typeOf(Line)) @Validate(...rules) lines!: any;
  }
  return { Line, Order, made };
}

const line = { sku: 'a', quantity: 2 };

describe('is builds nothing', () => {
  test.each<[string, (line: any) => TypeSpec, (line: object) => unknown]>([
    ['a model', (Line) => Line, (line) => line],
    ['a list', (Line) => [Line], (line) => [line, line]],
    ['a record', (Line) => recordOf(Line), (line) => ({ a: line })],
    ['a union', (Line) => unionOf(String, [Line]), (line) => [line]],
  ])('for %s, whether it is good or bad', (_, typeOf, holding) => {
    const { Order, made } = shop(typeOf);
    expect(is(Order, { lines: holding(line) })).toBe(true);
    expect(is([Order], [{ lines: holding(line) }])).toBe(true);
    expect(is(Order, { lines: holding({ ...line, quantity: 0 }) })).toBe(false);
    expect(is(Order, { lines: holding({ ...line, sku: null }) })).toBe(false);
    expect(is(Order, { lines: holding({ ...line, more: 1 }) }, { unknownKeys: 'reject' })).toBe(false);
    expect(made).toEqual([]);
  });

  test('for a rule on the length of a list', () => {
    const { Order, made } = shop(undefined, minLength(1));
    expect([is(Order, { lines: [line] }), is(Order, { lines: [] })]).toEqual([true, false]);
    expect(made).toEqual([]);
  });
});

describe('is makes an instance', () => {
  test('to see the default of an absent field', () => {
    const { Order, made } = shop();
    expect(is(Order, { lines: [line, { sku: 'b' }] })).toBe(true);
    expect(is(Order, { lines: [{}] })).toBe(false);
    expect(made).toEqual(['line', 'line']);

    class Wrong {
      @Property(Integer, { optional: true }) @Validate(min(1)) count?: number = 0;
    }
    expect([is(Wrong, {}), is(Wrong, { count: 1 })]).toEqual([false, true]);
  });

  test('for a rule that looks inside', () => {
    const seen = jest.fn((_lines: unknown[]) => true);
    const { Line, Order } = shop(
      undefined,
      unique((line: any) => line.sku),
      seen,
    );
    expect([is(Order, { lines: [line] }), is(Order, { lines: [line, line] })]).toEqual([true, false]);
    expect(seen.mock.calls.map(([lines]) => lines[0] instanceof Line)).toEqual([true, true]);
  });

  test.each<[string, (line: any, see: (value: any) => any) => TypeSpec]>([
    ['a step of normalized', (Line, see) => normalized(Line, see)],
    [
      'a codec',
      (wire, decode) =>
        codec({ name: 'line', wire, is: (it) => it instanceof wire, decode, encode: (it) => it }),
    ],
  ])('for %s', (_, typeOf) => {
    const see = jest.fn((value) => value);
    const { Line, Order } = shop((Line) => typeOf(Line, see));
    expect(is(Order, { lines: line })).toBe(true);
    expect(see.mock.calls).toEqual([[expect.any(Line)]]);
  });

  test('for an instance in the input, which is held to the rules of its own class', () => {
    const { Line, Order } = shop();
    @Entity({ rules: [(order: any) => order.lines.every((each: unknown) => each instanceof Line)] })
    class Checked extends Order {}
    expect(is(Order, Object.assign(new Checked(), { lines: [line] }))).toBe(true);
  });

  const refuse = (value: string) => {
    if (value === 'no') throw new RangeError('refused');
    return value;
  };

  test.each<PropertyOptions & { nullable?: false }>([
    { set: refuse },
    { set: (value) => (value === 'no' ? 7 : value) },
  ])('for a set function, which may refuse', (options) => {
    class Word {
      @Property(String, options) text!: string;
    }
    expect([is(Word, { text: 'yes' }), is(Word, { text: 'no' })]).toEqual([true, false]);
  });

  test('for construct, which may refuse', () => {
    @Entity({ construct: ({ text }) => new Word(text) })
    class Word {
      @Property(String) text: string;
      constructor(text: string) {
        this.text = refuse(text);
      }
    }
    expect([is(Word, { text: 'yes' }), is(Word, { text: 'no' })]).toEqual([true, false]);
  });
});

describe('is takes the options of parse', () => {
  @Entity({ contexts: { create: { exclude: ['id'] } } })
  class Page {
    @Property(Integer) id!: number;
    @Property(enumOf(['a', 'b'])) sort!: 'a' | 'b';
  }

  test('a source, a context and limits', () => {
    expect(is(Page, new URLSearchParams('id=1&sort=a'), { source: 'query' })).toBe(true);
    expect(is(Page, { id: '1', sort: 'a' })).toBe(false);
    expect(is(Page, { sort: 'a' }, { context: 'create' })).toBe(true);
    expect(is([Page], [{ id: 1, sort: 'a' }], { limits: { depth: 1 } })).toBe(false);
  });

  test('and throws at a mistake, as parse does', () => {
    const input = { id: 1, sort: 'a' };
    expect(() => is(Page, input, { context: 'creat' })).toThrow('Page has no context "creat"');
    expect(() => is(Page, input, { unknownKey: 'reject' } as any)).toThrow(DefinitionError);
    const { Order } = shop(
      undefined,
      rule('free', async () => true),
    );
    expect(() => is(Order, { lines: [] })).toThrow('has an async rule');
    expect(is(Order, { lines: [] }, { skipAsync: true })).toBe(true);
  });
});

test('is passes what a tolerant type would let go, and tells no listener, since nothing is loaded', () => {
  const onIssue = jest.fn();
  configure({ onIssue });
  const { Order } = shop(() => fallback(Integer, 0));
  expect(is(Order, { lines: 'many' })).toBe(true);
  expect(onIssue).not.toHaveBeenCalled();
});
