import { describe, expect, jest, test } from '@jest/globals';
import { defineModel, diff } from 'entt-models';
import fc from 'fast-check';
import jsonPatch from 'fast-json-patch';
import { Order, orderJson } from '../support/order';

test('compares wire forms: computed fields count, hidden ones do not', () => {
  const [a, b] = [Order.parse(orderJson()), Order.parse(orderJson())];
  expect(diff(a, b)).toEqual([]);
  Object.assign(b.customer, { password: 'other', email: undefined });
  b.createdAt = new Date(0);
  b.lines[0]!.quantity = 3;
  expect(diff(a, b)).toEqual([
    { op: 'replace', path: '/createdAt', value: '1970-01-01T00:00:00.000Z' },
    { op: 'remove', path: '/customer/email' },
    { op: 'replace', path: '/lines/0/quantity', value: 3 },
    { op: 'replace', path: '/total', value: 16.5 },
  ]);
  expect(diff(a, b, { exclude: ['createdAt', 'customer', 'lines'] })).toHaveLength(1);
});

test.each([
  [[1, 2, 3], [0, 1, 2, 3], [{ op: 'add', path: '/0', value: 0 }]],
  [[{ a: 1 }, { a: 2 }, { a: 3 }], [{ a: 1 }, { a: 3 }], [{ op: 'remove', path: '/1' }]],
  [{}, { 'a/b~c': 1 }, [{ op: 'add', path: '/a~1b~0c', value: 1 }]],
  [{}, { toString: 1 }, [{ op: 'add', path: '/toString', value: 1 }]],
  [[], {}, [{ op: 'replace', path: '', value: {} }]],
])('from %j to %j is one step', (a, b, operations) => {
  expect(diff(a, b)).toEqual(operations);
});

test('fast-json-patch turns any JSON into any other with it', () => {
  const { json } = fc.letrec((tie) => ({
    json: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, 0, 1, 'a'),
      fc.array(tie('json'), { maxLength: 5 }),
      fc.dictionary(fc.constantFrom('a', '', '~', '/', '0'), tie('json'), { noNullPrototype: true }),
    ),
  }));
  const property = fc.property(json, json, (a, b) => {
    expect(
      jsonPatch.applyPatch({ root: a }, diff({ root: a }, { root: b }), true, false).newDocument,
    ).toEqual({ root: b });
  });
  fc.assert(property, { seed: 6902, numRuns: 1000 });
});

describe('with moves', () => {
  const Item = defineModel('Item', { id: { type: Number, id: true, alias: 'key' }, size: Number });
  const items = (...ids: number[]) => ids.map((id) => Item.create({ id, size: 0 }));

  test.each([
    [[1, 2, 3, 4], [2, 3, 4, 1], [{ op: 'move', from: '/0', path: '/3' }]],
    [[1, 2, 3, 4], [4, 1, 2, 3], [{ op: 'move', from: '/3', path: '/0' }]],
    [[1, 2, 3], [1, 3], [{ op: 'remove', path: '/1' }]],
    [
      [1],
      [2],
      [
        { op: 'remove', path: '/0' },
        { op: 'add', path: '/0', value: { key: 2, size: 0 } },
      ],
    ],
  ])('from the ids %j to %j takes the fewest steps', (a, b, operations) => {
    expect(diff(items(...a), items(...b), { moves: true })).toEqual(operations);
  });

  test('fast-json-patch turns any list into any other with it', () => {
    const list = fc.array(fc.nat(12), { maxLength: 20 });
    const property = fc.property(list, list, (a, b) => {
      expect(jsonPatch.applyPatch(a, diff(a, b, { moves: true }), true, false).newDocument).toEqual(b);
    });
    fc.assert(property, { seed: 6902, numRuns: 500 });
  });

  test('a reversed list is not searched or shifted for each move', () => {
    const list = Array.from({ length: 1000 }, (_, n) => n);
    const spies = (['indexOf', 'lastIndexOf', 'splice'] as const).map((name) =>
      jest.spyOn(Array.prototype, name),
    );
    const operations = diff(list, [...list].reverse(), { moves: true });
    const passes = spies
      .flatMap(({ mock }) => mock.contexts)
      .filter((each) => (each as unknown[]).length > 900);
    jest.restoreAllMocks();
    expect([operations.length, passes.length]).toEqual([999, 0]);
  });

  test('an item that moved is edited where it ends up', () => {
    const after = items(3, 1, 2);
    after[0]!.size = 5;
    expect(diff(items(1, 2, 3), after, { moves: true })).toEqual([
      { op: 'move', from: '/2', path: '/0' },
      { op: 'replace', path: '/0/size', value: 5 },
    ]);
  });

  test('items with no id match by content, and then in order', () => {
    expect(diff(['a', 'b', { n: 1 }], ['b', { n: 2 }, 'a'], { moves: true })).toEqual([
      { op: 'move', from: '/0', path: '/2' },
      { op: 'replace', path: '/1/n', value: 2 },
    ]);
  });

  test('an instance with another id is replaced whole', () => {
    const [a, b] = items(1, 2);
    expect(diff({ item: a }, { item: b }, { moves: true })).toEqual([
      { op: 'replace', path: '/item', value: { key: 2, size: 0 } },
    ]);
  });
});
