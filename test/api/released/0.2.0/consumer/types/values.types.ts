import { expectTypeOf } from 'expect-type';
import { EnTT, Property, create, isChanged, merge, parsePatch, type Patch } from 'entt-models';
import { Customer, Line, Order, Point, input, order } from './models';

// `create` checks its keys and values, at any depth.
{
  expectTypeOf(Order.create({ id: 1, createdAt: new Date(), note: null })).toEqualTypeOf<Order>();
  expectTypeOf(create(Point, { x: 1, y: 2 })).toEqualTypeOf<Point>();
  expectTypeOf(create([Line], [{ price: 1 }])).toEqualTypeOf<Line[]>();
  Order.create({
    customer: { name: 'Acme' },
    lines: [{ price: 1 }],
    extras: new Map([['gift', { price: 0 }]]),
  });
  Order.create({ customer: new Customer(), lines: [new Line()] });
  // @ts-expect-error: no such field
  Order.create({ identifier: 1 });
  // @ts-expect-error: no such field in a nested model
  Order.create({ lines: [{ cost: 1 }] });
  // @ts-expect-error: no such field, with no base class
  create(Point, { z: 1 });
  // @ts-expect-error: wire data in place of a runtime value
  Order.create({ createdAt: '2027-01-05' });
  // @ts-expect-error: not a member of the enumeration
  Order.create({ status: 'lost' });
  // @ts-expect-error: not nullable
  Order.create({ id: null });
  // @ts-expect-error: a method is not data
  Order.create({ pay() {} });
  // @ts-expect-error: nor is what EnTT adds
  Order.create({ valid: true });
}

// So do `merge` and `isChanged`.
{
  order.merge({ customer: { email: 'orders@example.com' } });
  isChanged(order, 'status');
  // @ts-expect-error: the wrong type
  order.merge({ id: '1' });
  // @ts-expect-error: no such field
  merge(new Point(), { z: 1 });
  // @ts-expect-error: no such field
  isChanged(order, 'state');
}

// A class can use them on itself.
{
  class Counter extends EnTT {
    @Property(Number) count = 0;

    restart(): void {
      merge<Counter>(this, { count: 0 });
      this.update((counter) => counter.count++);
    }

    static zero(): Counter {
      return this.create({ count: 0 });
    }
  }
  expectTypeOf(Counter.zero().count).toEqualTypeOf<number>();
}

// In a patch, fields are optional, nested models are partial, and collections are whole.
{
  const changes = Order.parsePatch(input);
  expectTypeOf(changes).toEqualTypeOf<Patch<Order>>();
  expectTypeOf(parsePatch(Point, input)).toEqualTypeOf<{ x?: number; y?: number }>();
  expectTypeOf(changes.createdAt).toEqualTypeOf<Date | undefined>();
  expectTypeOf(changes.note).toEqualTypeOf<string | null | undefined>();
  expectTypeOf(changes.customer!.name).toEqualTypeOf<string | undefined>();
  expectTypeOf(changes.lines).toEqualTypeOf<Line[] | undefined>();
  expectTypeOf(changes.extras).toEqualTypeOf<Map<string, Line> | undefined>();
  expectTypeOf(changes).not.toHaveProperty('pay');
  expectTypeOf(changes.customer!).not.toHaveProperty('valid');
}
