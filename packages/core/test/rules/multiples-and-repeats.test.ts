import { describe, expect, test } from '@jest/globals';
import { Decimal } from 'decimal.js';
import * as entt from 'entt-models';
import { check, defineModel, DefinitionError, multipleOf, unique } from 'entt-models';
import { codesFrom } from '../support/issues';

describe('multipleOf', () => {
  test.each<[number | bigint, unknown[], unknown[]]>([
    [
      0.01,
      [0, -0.07, 19.99, 4.35, 1e308, 5n, new Decimal('1e900000000')],
      [0.001, 0.1 + 0.2, 5e-324, NaN, '1', new Decimal('1e-900000000')],
    ],
    [3, [-9, 3e21, 3n * 10n ** 30n], [1, 1.5, 1e21, Infinity, new Decimal('3.0000000000000000000001')]],
    [1024, [1e10], [1e9]],
    [10n ** 20n, [1e20, 2n * 10n ** 20n], [10n ** 20n + 1n]],
  ])('%s goes by decimal digits', (step, good, bad) => {
    expect([...good, ...bad].filter((value) => !check(value, multipleOf(step)).length)).toEqual(good);
  });

  test.each([0, -1, NaN, Infinity, '1'])('%p is no step', (step) => {
    expect(() => multipleOf(step as number)).toThrow(DefinitionError);
  });
});

describe('unique', () => {
  const Line = defineModel('Line', {
    sku: { type: String, optional: true },
    cost: { type: Number, enumerable: false, serialize: false },
  });
  const line = (sku: string | undefined, cost = 1) => Line.create({ sku, cost });

  test.each<[string, unknown, unknown, unknown]>([
    ['numbers', 1, '1', 1],
    ['null', null, 0, null],
    ['dates', new Date(1), new Date(2), new Date(1)],
    ['bytes', new Uint8Array([1]), [1], Buffer.from([1])],
    ['decimals', new Decimal('1.0'), new Decimal(2), new Decimal(1)],
    ['lists', [1, 2], [2, 1], [1, 2]],
    ['Sets', new Set([1, 2]), new Set([1]), new Set([2, 1])],
    ['objects', { a: 1, b: [2] }, { a: [2], b: 1 }, { b: [2], a: 1 }],
    ['models, with their hidden fields', line('a'), line('a', 2), line('a')],
    [
      'value classes',
      new URL('https://example.com'),
      new URL('https://example.org'),
      new URL('https://example.com/'),
    ],
  ])('compares %s by their contents', (_, first, other, same) => {
    expect(check([first, other], unique())).toEqual([]);
    expect(check([first, other, same], unique())).toMatchObject([
      { code: 'notUnique', params: { first: 0, index: 2 } },
    ]);
  });

  test('asks a function once for the key of each item, and leaves out those with none', () => {
    let calls = 0;
    const Order = defineModel('Order', {
      lines: { type: [Line], rules: unique(({ sku }) => (calls++, sku)) },
    });
    expect(codesFrom(Order, { lines: [{ cost: 1 }, { cost: 1 }, { sku: 'a', cost: 1 }] })).toEqual([]);
    expect(
      codesFrom(Order, {
        lines: [
          { sku: 'a', cost: 1 },
          { sku: 'a', cost: 2 },
        ],
      }),
    ).toEqual(['lines: notUnique']);
    expect(calls).toBe(5);
  });

  test('sees the items as they are held', () => {
    const Post = defineModel('Post', {
      tags: { type: [entt.normalized(String, entt.trim)], rules: unique({ message: 'repeats' }) },
    });
    expect(() => Post.parse({ tags: ['a', ' a'] })).toThrow('tags: repeats');
  });

  test('reads each item once, and ends on a cycle', () => {
    let reads = 0;
    const items = Array.from({ length: 500 }, (_, n) => ({
      get n() {
        return (reads++, n);
      },
    }));
    const cycle: unknown[] = [];
    cycle.push(cycle);
    expect([check([...items, cycle], unique()), reads]).toEqual([[], 500]);
  });

  test('reads a deep tree a few times, not once for each level', () => {
    const Branch: any = defineModel('Branch', {
      data: entt.instanceOf(URL),
      children: { type: [() => Branch], rules: unique() },
    });
    let reads = 0;
    const data = Object.assign(new URL('https://example.com'), { toJSON: () => (reads++, '') });
    let tree = { data, children: [{ data, children: [] }] as unknown[] };
    for (let level = 0; level < 40; level++) tree = { data, children: [tree, { data, children: [] }] };
    Branch.create(tree);
    expect(reads).toBeLessThan(3 * 40);
  });

  test('finds the first repeat, however deep the items differ', () => {
    const nested = (leaf: number) => Array.from({ length: 80 }).reduce((inner) => [inner], leaf);
    expect(check([1, 2, 3, 2, 1].map(nested), unique())).toMatchObject([{ params: { first: 1, index: 3 } }]);
  });

  test('refuses what it cannot compare', () => {
    class Sealed {}
    expect(() => check([new Sealed(), new Sealed()], unique())).toThrow('cannot judge Sealed values');
    expect(() =>
      defineModel('Post', { tag: { type: String, rules: unique() } }).parse({ tag: 'aa' }),
    ).toThrow('cannot judge String values');
    expect(() => unique('sku' as any)).toThrow(DefinitionError);
  });
});
