import { expect, test } from '@jest/globals';
import { EnTT, Entity, Integer, Property, rule, Validate } from 'entt-models';
import { brief, refusalOf } from '../support/issues';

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
