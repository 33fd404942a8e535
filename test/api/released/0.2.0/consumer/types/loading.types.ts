import { expectTypeOf } from 'expect-type';
import {
  Integer,
  cast,
  create,
  parse,
  parseAsync,
  parseJson,
  safeParse,
  serialize,
  standardSchema,
  stringify,
  tryParse,
  type Issue,
  type SerializeOptions,
} from 'entt-models';
import { Customer, Line, Order, Point, input, order } from './models';

// The static methods give the class that they are called on.
{
  class RushOrder extends Order {
    courier = '';
  }
  expectTypeOf(Order.parse(input)).toEqualTypeOf<Order>();
  expectTypeOf(RushOrder.parse(input)).toEqualTypeOf<RushOrder>();
  expectTypeOf(Order.parseAsync(input)).toEqualTypeOf<Promise<Order>>();
  expectTypeOf(Order.parseJson(new Uint8Array())).toEqualTypeOf<Order>();
  expectTypeOf(Order.clone(order)).toEqualTypeOf<Order>();
  // What the result is assigned to must not be taken for a target.
  order.customer = Order.clone(order.customer)!;
  expectTypeOf(Order.clone(order, { target: new Customer() })).toEqualTypeOf<Customer>();
}

// The functions take any type.
{
  expectTypeOf(parse([Order], input)).toEqualTypeOf<Order[]>();
  expectTypeOf(parse([[Integer]], input)).toEqualTypeOf<number[][]>();
  expectTypeOf(parse(Point, input)).toEqualTypeOf<Point>();
  expectTypeOf(parseAsync([Order], input)).toEqualTypeOf<Promise<Order[]>>();
  expectTypeOf(parseJson([Date], '[]')).toEqualTypeOf<Date[]>();
  expectTypeOf(tryParse('1' as string, Number)).toEqualTypeOf<string | number>();
  // @ts-expect-error: a name is not a type
  parse('string', input);
  // @ts-expect-error: an instance is not a type
  parse(order, input);
  // @ts-expect-error: parsed data is not JSON text
  parseJson(Order, { id: 1 });
}

// A result narrows on `ok`.
{
  const result = safeParse([Order], input);
  // @ts-expect-error: there may be no value
  expectTypeOf(result.value);
  if (result.ok) expectTypeOf(result.value).toEqualTypeOf<Order[]>();
  else expectTypeOf(result.issues).toEqualTypeOf<Issue[]>();
}

// Options are checked.
{
  Order.parse(input, { source: 'query', unknownKeys: 'reject', limits: { depth: 8 } });
  // @ts-expect-error: there is no such source
  Order.parse(input, { source: 'xml' });
  // @ts-expect-error: a misspelt option
  Order.parse(input, { contex: 'public' });
  // @ts-expect-error: `map` would pass an index for the options, and lose the class
  [input].map(Order.parse);
}

// `cast` follows `into`, and a promise in gives a promise out.
{
  expectTypeOf(Order.cast(input)).toEqualTypeOf<Order>();
  expectTypeOf(Order.cast(JSON.parse('{}'))).toEqualTypeOf<Order>();
  expectTypeOf(Order.cast('{}', { type: 'json' })).toEqualTypeOf<Order>();
  expectTypeOf(Order.cast(input, { into: Line })).toEqualTypeOf<Line>();
  expectTypeOf(Order.cast(input, { into: [Line] })).toEqualTypeOf<Line[]>();
  expectTypeOf(Order.cast(input, { into: { Line } })).toEqualTypeOf<Record<string, Line>>();
  expectTypeOf(Order.cast(Promise.resolve(input))).toEqualTypeOf<Promise<Order>>();
  expectTypeOf(cast([Point], Promise.resolve([]))).toEqualTypeOf<Promise<Point[]>>();
}

// Instance methods chain, and only the JSON format gives text.
{
  expectTypeOf(order.validate().patch(input).deserialize(input).merge({})).toEqualTypeOf<Order>();
  expectTypeOf(order.serialize('json')).toEqualTypeOf<string>();
  // @ts-expect-error: there is no such format
  order.serialize('yaml');
}

// A Standard Schema carries its output type.
{
  const { types } = standardSchema([Order])['~standard'];
  expectTypeOf(types!.output).toEqualTypeOf<Order[]>();
}

// The functions can be chosen among, and passed on.
{
  const write = input ? stringify : serialize;
  write(order, { exclude: ['id'] });
  for (const each of [serialize, stringify]) each(order);
  for (const load of [parse, create]) load(Order, {});
  expectTypeOf(Promise.resolve(order).then(serialize)).resolves.toBeAny();
  expectTypeOf<ReturnType<Order['serialize']>>().toBeAny();

  class Redacted extends Order {
    override serialize(format?: any, options?: SerializeOptions) {
      return super.serialize(format, { ...options, exclude: ['note'] });
    }
  }
  expectTypeOf(new Redacted()).toExtend<Order>();
}
