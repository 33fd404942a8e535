import { expect, test } from '@jest/globals';
import {
  EnTT,
  Entity,
  Integer,
  Property,
  Serializable,
  Validate,
  applyDiff,
  equals,
  min,
  rule,
  serialize,
  defineModel,
} from 'entt-models';
import fc from 'fast-check';
import { reactive } from 'vue';
import { brief, refusalOf } from '../support/issues';

let reads = 0;

class Line extends EnTT {
  @Property(Integer, { id: true }) id!: number;
  @Property(Integer) @Validate(min(0)) quantity = 1;
  @Property(Integer) @Serializable({ serialize: false }) cost = 0;
  @Property(Integer) get double() {
    return (reads++, this.quantity * 2);
  }
}

class Crate extends EnTT {
  @Property([Line]) lines: Line[] = [];
}

@Entity({ rules: [rule('tooMany', (order: Order) => order.lines.length <= order.most)] })
class Order extends EnTT {
  @Property(Integer) most = 1000;
  @Property([Line]) lines: Line[] = [];
  @Property(Crate) crate = new Crate();
  @Property([Integer]) codes: number[] = [];
  @Property(Line, { optional: true }) best?: Line;
}

function orderOf(length: number) {
  const lines = (first: number) =>
    Array.from({ length }, (_, index) => ({ id: first + index, cost: first + index }));
  return Order.create({
    lines: lines(0),
    crate: { lines: lines(1000) },
    codes: Array.from({ length }, (_, index) => index),
  });
}

test.each([
  { op: 'replace', path: '/most', value: 999 },
  { op: 'replace', path: '/lines/250/quantity', value: 2 },
  { op: 'add', path: '/lines/-', value: { id: 9999 } },
  { op: 'remove', path: '/crate/lines/250' },
  { op: 'move', from: '/lines/1', path: '/lines/498' },
])('$op at $path writes out only the items that it names', (operation) => {
  const order = orderOf(500);
  reads = 0;
  applyDiff(order, [operation]);
  expect([reads <= 2, equals(order, orderOf(500))]).toEqual([true, false]);
});

test('an issue has the index that its item has in the result', () => {
  const operations = [
    { op: 'remove', path: '/lines/3' },
    { op: 'replace', path: '/lines/70/quantity', value: -1 },
  ];
  expect(brief(refusalOf(() => applyDiff(orderOf(200), operations)).issues)).toEqual([
    'lines.70.quantity: notGreaterThanOrEqualTo',
  ]);
});

test('any operations give what they give when every list is written out', () => {
  const index = fc.oneof(fc.nat(20).map(String), fc.constant('-'));
  const list = fc.constantFrom('/lines', '/crate/lines', '/codes');
  const item = fc.tuple(list, index).map((keys) => keys.join('/'));
  const path = fc.oneof(
    { arbitrary: item, weight: 6 },
    { arbitrary: fc.tuple(item, fc.constantFrom('quantity', 'id')).map((keys) => keys.join('/')), weight: 4 },
    list,
    fc.constantFrom('/best', '/best/quantity', '/crate', '/most'),
  );
  const value = fc.oneof(
    fc.integer({ min: -1, max: 21 }),
    fc.record({ id: fc.nat(25) }),
    fc.constantFrom([], [{ id: 3 }], { lines: [{ id: 1002 }] }),
  );
  const op = fc.constantFrom('add', 'remove', 'replace', 'move', 'copy');
  let accepted = 0;
  fc.assert(
    fc.property(
      fc.array(fc.record({ op, path, from: path, value }), { minLength: 1, maxLength: 3 }),
      fc.nat(19),
      fc.boolean(),
      (operations, best, isReactive) => {
        // A call with limits writes everything out.
        const [lazy, whole] = [{}, { limits: {} }].map((options) => {
          const order = isReactive ? (reactive(orderOf(20)) as Order) : orderOf(20);
          order.best = order.crate.lines[best] = order.lines[best]!;
          const before = [...order.lines, ...order.crate.lines];
          try {
            applyDiff(order, operations, options);
          } catch (error: any) {
            return error.issues ?? error;
          }
          accepted++;
          return [
            serialize(order, { io: 'stored' }),
            [...order.lines, ...order.crate.lines, order.best].map((line) => before.indexOf(line!)),
          ];
        });
        expect(lazy).toEqual(whole);
        expect(lazy).not.toBeInstanceOf(Error);
      },
    ),
    { numRuns: Number(process.env.FUZZ_CASES ?? 1000), seed: Number(process.env.FUZZ_SEED ?? 1) },
  );
  expect(accepted).toBeGreaterThan(100);
});

test.each([3, 300])(
  'with %i items, a rule sees the edit in its draft and not yet in the instance',
  (length) => {
    const Row = defineModel('Row', { size: Integer });
    type Rows = { rows: { size: number }[] };
    const total = ({ rows }: Rows) => rows.reduce((sum, { size }) => sum + size, 0);
    const seen: unknown[] = [];
    const look = rule('look', (draft: Rows, _, { services }) => {
      if (services) seen.push(draft.rows[1]!.size, services.rows[1].size, total(draft) - total(services));
      return true;
    });
    const sheet = defineModel('Sheet', { rows: [Row] }, { rules: [look] }).create({ rows: [] });
    sheet.rows = Array.from({ length }, () => Row.create({ size: 1 }));
    const rows = [...sheet.rows];

    applyDiff(sheet, [{ op: 'replace', path: '/rows/1/size', value: 5 }], { services: sheet });
    expect(seen.slice(0, 3)).toEqual([5, 1, 4]);
    expect(rows[1]!.size).toBe(5);
  },
);

test.each<[string, (rows: object[]) => any[]]>([
  ['structuredClone', (rows) => structuredClone(rows)],
  ['descriptors', (rows) => [Object.getOwnPropertyDescriptor(rows, 0)!.value]],
  ['Object.values', (rows) => Object.values(rows)],
])('a rule that reads a long list by %s sees the edit', (_, read) => {
  const isSmall = rule('tooLarge', (rows: object[]) => read(rows)[0].size < 5);
  const Sheet = defineModel('Sheet', {
    rows: { type: [defineModel('Row', { size: Integer })], rules: isSmall },
  });
  const sheet = Sheet.parse({ rows: Array.from({ length: 300 }, () => ({ size: 0 })) });
  const resize = (value: number) => applyDiff(sheet, [{ op: 'replace', path: '/rows/0/size', value }]);
  expect(brief(refusalOf(() => resize(9)).issues)).toEqual(['rows: tooLarge']);
  expect(resize(1).rows[0]!.size).toBe(1);
});
