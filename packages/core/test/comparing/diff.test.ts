import { expect, test } from '@jest/globals';
import { diff } from 'entt-models';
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
