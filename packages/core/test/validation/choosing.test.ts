import { describe, expect, jest, test } from '@jest/globals';
// prettier-ignore
import {
  cast, configure, create, defineModel, Entity, EnTT, enumOf, from, issuesOf, min, parse, Property, serialize, to, unionOf, Validate,
} from 'entt-models';
import { brief, codesFrom, issuesFrom } from '../support/issues';

describe('subtypes with a tag', () => {
  @Entity({ subtypes: () => [Card, Transfer] })
  abstract class Payment extends EnTT {}
  class Card extends Payment {
    @Property(enumOf([1, 2])) @from(['type', 'old.type']) @to('kind') method = 1;
    @Property(String) last4!: string;
  }
  class Transfer extends Payment {
    @Property(enumOf([3])) @from(['type', 'old.type']) @to('kind') method = 3;
  }

  test('are chosen at the root, by any place that the tag is read from', () => {
    const payments = parse([Payment], [{ type: 2, last4: '4242' }, { old: { type: 3 } }]);
    expect(payments.map((payment) => payment.constructor)).toEqual([Card, Transfer]);
    expect(Payment.parse(new URLSearchParams('type=3'), { source: 'query' })).toBeInstanceOf(Transfer);
  });

  test('are chosen by the name that each form gives the tag', () => {
    expect(Payment.parse(serialize(new Transfer()), { io: 'output' })).toBeInstanceOf(Transfer);
    expect(create(Payment, { method: 3 } as object)).toBeInstanceOf(Transfer);
    const Foreign = defineModel('Foreign', { method: Number });
    expect(Payment.parse(Foreign.create({ method: 3 }))).toBeInstanceOf(Transfer);
  });

  test('give one issue at an unknown tag, with the allowed ones', () => {
    expect(issuesFrom([Payment], [{ type: 4 }])).toEqual([
      {
        code: 'unknownSubtype',
        message: 'must be one of 1, 2, 3',
        params: { values: [1, 2, 3] },
        path: [0, 'method'],
        wirePath: [0, 'type'],
      },
    ]);
  });

  test('refuse what is no object as a wrong type', () => {
    expect(codesFrom([unionOf(Card, Transfer)], [[], 'card', null])).toEqual([
      '0: wrongType',
      '1: wrongType',
      '2: cantBeNull',
    ]);
  });
});

describe('subtypes with no tag', () => {
  @Entity({ subtypes: () => [Bulk, Single] })
  abstract class Purchase extends EnTT {}
  class Bulk extends Purchase {
    @Property(Number) @Validate(min(10)) count!: number;
    @Property([Number]) weights: number[] = [];
  }
  class Single extends Purchase {
    @Property(Number) count!: number;
    @Property([Number]) weights: number[] = [];
  }

  test('are tried in order, with their rules, in a lenient load too', () => {
    for (const load of [parse, cast])
      expect([10, 1].map((count) => (load as typeof parse)(Purchase, { count }).constructor)).toEqual([
        Bulk,
        Single,
      ]);
  });

  test('give the first of equally close options', () => {
    expect(cast(Purchase, { count: 'many' })).toBeInstanceOf(Bulk);
  });

  test('keep all of a lenient value, however many issues it has', () => {
    const weights = ['a', 'b', 'c', 'd'];
    const purchases = cast([Purchase], [{ count: 10, weights }, { count: 1 }], { limits: { issues: 2 } });
    expect(purchases).toEqual([
      { count: 10, weights },
      { count: 1, weights: [] },
    ]);
    expect(brief(issuesOf(purchases))).toHaveLength(4);
  });

  test('tell onIssue of the chosen option alone', () => {
    const onIssue = jest.fn();
    configure({ onIssue });
    cast(Purchase, { count: 1, weights: ['a'] });
    expect(onIssue.mock.calls).toMatchObject([[{ path: ['weights', 0] }]]);
  });

  test('do not hide nesting that is too deep behind another option', () => {
    expect(codesFrom(unionOf([[Number]], Object, [String]), [[1]], { limits: { depth: 1 } })).toEqual([
      '0: tooDeep',
    ]);
  });
});

test('no option is tried after one that fits', () => {
  const seen = jest.fn(() => true);
  parse(unionOf(defineModel('First', {}), defineModel('Second', {}, { rules: [seen] })), {});
  expect(seen).not.toHaveBeenCalled();
});

test('an option that only a whole-model rule refuses has the right shape', () => {
  expect(codesFrom(unionOf(String, defineModel('Model', {}, { rules: [() => false] })), {})).toEqual([
    ': invalid',
  ]);
});

describe('a builder function', () => {
  const Product = defineModel('Product', { price: Number });
  const Note = defineModel('Note', { text: String });
  const byKind: Record<string, typeof Product | typeof Note> = { product: Product, note: Note };
  const Item = unionOf(Product, Note, { pick: (input) => byKind[input.meta.kind] });

  test('picks the class of each element', () => {
    const items = parse(
      [Item],
      [
        { meta: { kind: 'note' }, price: 1, text: 'a' },
        { meta: { kind: 'product' }, price: 1 },
      ],
    );
    expect(items.map((item) => item.constructor)).toEqual([Note, Product]);
  });

  test('gives an issue when it finds none, or stumbles over the input', () => {
    const unknown = { code: 'unknownSubtype', message: 'is not of a known kind' };
    expect(issuesFrom([Item], [{ meta: {} }, 5, null])).toMatchObject([
      unknown,
      unknown,
      { code: 'cantBeNull' },
    ]);
  });
});

test('an instance in a union is read as its own class, although an earlier option would fit', () => {
  const Draft = defineModel('Draft', { title: String });
  const Post = defineModel('Post', { title: String });
  expect(parse(unionOf(Draft, Post), Post.create({ title: 'a' }))).toBeInstanceOf(Post);
});

test('two unions with no tag choose independently in one call', () => {
  const Pair = defineModel('Pair', {
    left: unionOf([Number], [String]),
    right: unionOf([Boolean], [String]),
  });
  const shared = ['a'];
  expect({ ...Pair.parse({ left: shared, right: shared }) }).toEqual({ left: ['a'], right: ['a'] });
});

test('the chosen option is read once, in a lenient load too', () => {
  const deserialize = jest.fn((size: unknown) => size);
  const Box = defineModel('Box', { size: { type: Number, deserialize } });
  const Load = defineModel('Load', { cargo: unionOf(Box, String) });
  Load.parse({ cargo: { size: 1 } });
  cast(Load, { cargo: { size: 'x' } }, { limits: { issues: 1 } });
  expect(deserialize.mock.calls.map(([size]) => size)).toEqual([1, 'x']);
});

test('a missing tag does not choose the subtype whose tag is the text "null" or "undefined"', () => {
  const Nothing = defineModel('Nothing', { kind: enumOf(['null']) });
  const Absent = defineModel('Absent', { kind: enumOf(['undefined']) });
  for (const input of [{}, { kind: null }]) {
    expect(codesFrom(unionOf(Nothing, Absent), input)).toEqual(['kind: unknownSubtype']);
  }
});
