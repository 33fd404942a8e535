import { expect, test, describe } from '@jest/globals';
import { EnTT, Entity, Integer, Property, rule, Validate, defineModel } from 'entt-models';
import { brief, refusalOf } from '../support/issues';
import { listen } from '../live/support';

let built = 0;
let judged = 0;

class Line extends EnTT {
  @Property(Integer)
  @Validate((price: number, line: Line) => (judged++, price <= (line.order?.limit ?? price)))
  price = 1;
  order?: Order;
  serial = built++;
}

@Entity({
  rules: [
    rule('tooDear', (order: Order) =>
      order.lines.every((line) => line.price.toFixed() && line.price <= 2 * order.limit),
    ),
  ],
})
class Order extends EnTT {
  @Property(Integer) limit = 10;
  @Property(Line, { optional: true }) first?: Line;
  @Property([Line]) lines: Line[] = [];
}

const order = () => Order.parse({ first: {}, lines: Array.from({ length: 50 }, () => ({ price: 6 })) });
const codes = (instance: Order, input: unknown) => brief(refusalOf(() => instance.patch(input)).issues);

test('a patch copies and checks only the instances that it touches', () => {
  const instance = order();
  built = judged = 0;
  instance.patch({ limit: 9 });
  expect([built, judged]).toEqual([0, 0]);
  instance.patch({ first: { price: 2 } });
  expect([built, judged, instance.first!.price]).toEqual([1, 1, 2]);
});

test('a rule on the whole model still reads what was left alone', () => {
  expect(codes(order(), { limit: 2 })).toEqual([': tooDear']);
});

test('the rules of a child that refers back to the instance see the changes', () => {
  const instance = order();
  instance.lines[7].order = instance;
  expect([codes(instance, { limit: 5 }), instance.limit]).toEqual([['lines.7.price: invalid'], 10]);
});

test('an instance that is held twice is changed in both places for the rules', () => {
  const instance = order();
  instance.first = instance.lines[0];
  expect(codes(instance, { first: { price: 21 } })).toEqual([': tooDear']);
});

test('a rule that stumbles over a bad value elsewhere does not stop the patch', () => {
  const instance = order();
  (instance.lines[0] as any).price = 'free';
  expect(instance.patch({ limit: 9 }).limit).toBe(9);
});

describe('a long list whose items have no rule that reads others', () => {
  let reads = 0;
  class Item extends EnTT {
    cart?: Cart;
    @Property(Integer) price = 1;
    taxed() {
      return this.price * this.cart!.rate;
    }
  }
  @Entity({
    rules: [rule('tooDear', (cart: Cart) => !cart.items[0]!.cart || cart.items[0]!.taxed() <= cart.most)],
  })
  class Cart extends EnTT {
    @Property(Integer) rate = 1;
    @Property(Integer) most = 5;
    @Property([Item]) items: Item[] = [];
  }
  const cart = () => Cart.parse({ items: Array.from({ length: 200 }, () => ({})) });

  test('is not looked into', () => {
    const instance = cart();
    Object.defineProperty(instance.items[50], 'spy', { enumerable: true, get: () => reads++ });
    expect([instance.patch({ rate: 2 }).rate, reads]).toEqual([2, 0]);
  });

  test('may still refer back to the instance, for a rule on that to follow', () => {
    const instance = cart();
    instance.items[0]!.cart = instance;
    const { take } = listen(instance);
    expect(brief(refusalOf(() => instance.patch({ rate: 6 })).issues)).toEqual([': tooDear']);
    expect([instance.rate, take()]).toEqual([1, []]);
    expect(instance.patch({ rate: 5 }).patch({ rate: 1, most: 1 }).most).toBe(1);
  });
});

test.each([3, 300])('beside %i items, a rule may compare with the instance as it was', (length) => {
  const isNewer = rule(
    'stale',
    (version: number, _, { services }) => !services || version > services.version,
  );
  const total = ({ rows }: { rows: { size: number }[] }) => rows.reduce((sum, { size }) => sum + size, 0);
  const rows = [defineModel('Row', { size: Integer })] as const;
  const Sheet = defineModel(
    'Sheet',
    { rows, version: { type: Integer, rules: isNewer } },
    { rules: [(sheet) => total(sheet) > 0] },
  );
  const sheet = Sheet.parse({ rows: Array.from({ length }, () => ({ size: 1 })), version: 1 });
  expect(sheet.patch({ version: 2 }, { services: sheet }).version).toBe(2);
  expect(brief(refusalOf(() => sheet.patch({ version: 2 }, { services: sheet })).issues)).toEqual([
    'version: stale',
  ]);
});
