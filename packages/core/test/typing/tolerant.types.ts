import { expectTypeOf } from 'expect-type';
import * as entt from 'entt-models';
import { enumOf, fallback, Integer, parse, Property, skipInvalid, tupleOf, unionOf } from 'entt-models';
import { input, Line } from './models';

// A tolerant type has the type of what it wraps, and null or undefined if it falls back to that.
{
  expectTypeOf(parse(fallback(Integer, 0), input)).toEqualTypeOf<number>();
  expectTypeOf(parse(fallback(Date, null), input)).toEqualTypeOf<Date | null>();
  expectTypeOf(parse(fallback(Date, undefined), input)).toEqualTypeOf<Date | undefined>();
  expectTypeOf(
    parse(
      fallback(Date, () => new Date()),
      input,
    ),
  ).toEqualTypeOf<Date>();
  expectTypeOf(parse(fallback(enumOf(['a', 'b']), 'a'), input)).toEqualTypeOf<'a' | 'b'>();
  expectTypeOf(parse(fallback(skipInvalid([Line]), []), input)).toEqualTypeOf<Line[]>();
  // @ts-expect-error: the value is not of the type
  fallback(Integer, 'none');
  // @ts-expect-error: it is no member
  fallback(enumOf(['a', 'b']), 'c');
}

// What is open has its known parts in its type.
{
  class Other {
    @Property(String) type!: string;
  }
  expectTypeOf(parse(enumOf(['a', 'b'], { open: true }), input)).toEqualTypeOf<'a' | 'b' | (string & {})>();
  expectTypeOf(parse(enumOf(['a', 'b'], { name: 'Closed' }), input)).toEqualTypeOf<'a' | 'b'>();
  expectTypeOf(parse(unionOf(Line, { otherwise: Other }), input)).toEqualTypeOf<Line | Other>();
  expectTypeOf(parse(tupleOf(String, { rest: Date }), input)).toEqualTypeOf<[string, ...Date[]]>();
  expectTypeOf(parse(tupleOf(String, Date), input)).toEqualTypeOf<[string, Date]>();
}

// Options of the loads, and the schema for language models.
{
  entt.parseJson(Line, '', { positions: true, onIssue: ({ line, letGo }) => [line, letGo?.how] });
  // @ts-expect-error: only the function for JSON text has positions
  parse(Line, input, { positions: true });
  // @ts-expect-error: it takes two or more names
  entt.exactlyOneOf('a');
  entt.atLeastOneOf('a', 'b', { message: 'needs one' });
  expectTypeOf(entt.strictSchema(Line)['~standard'].types!.output).toEqualTypeOf<Line>();
}

// A model with an index signature for its rest is made from its fields and any other keys.
{
  class Stock extends entt.EnTT {
    [sku: string]: unknown;
    @Property(String) shop!: string;
  }
  Stock.create({ shop: 'north', bolts: 4 }).merge({ nuts: 2 });
  // @ts-expect-error: its fields keep their types
  Stock.create({ shop: 5 });
}
