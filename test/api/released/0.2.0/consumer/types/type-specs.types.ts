import { expectTypeOf } from 'expect-type';
import {
  DateOnly,
  Integer,
  Unknown,
  codec,
  dateTime,
  enumOf,
  instanceOf,
  mapOf,
  nullable,
  parse,
  recordOf,
  setOf,
  tupleOf,
  unionOf,
  type Infer,
  type Type,
} from 'entt-models';
import { Customer, Line, input } from './models';

// Scalars.
{
  expectTypeOf(parse(String, input)).toEqualTypeOf<string>();
  expectTypeOf(parse(Number, input)).toEqualTypeOf<number>();
  expectTypeOf(parse(Integer, input)).toEqualTypeOf<number>();
  expectTypeOf(parse(Boolean, input)).toEqualTypeOf<boolean>();
  expectTypeOf(parse(BigInt, input)).toEqualTypeOf<bigint>();
  expectTypeOf(parse(Date, input)).toEqualTypeOf<Date>();
  expectTypeOf(parse(DateOnly, input)).toEqualTypeOf<Date>();
  expectTypeOf(parse(dateTime({ assume: '+02:00' }), input)).toEqualTypeOf<Date>();
  expectTypeOf(parse(Object, input)).toEqualTypeOf<object>();
  expectTypeOf(parse(Unknown, input)).toBeUnknown();
  expectTypeOf(parse(instanceOf(URL), input)).toEqualTypeOf<URL>();
  // @ts-expect-error: a zone is an offset
  dateTime({ assume: 'Europe/Paris' });
}

// Collections nest freely.
{
  const index = mapOf(recordOf([nullable(() => Line)]));
  expectTypeOf(parse(index, input)).toEqualTypeOf<Infer<typeof index>>();
  expectTypeOf<Infer<typeof index>>().toEqualTypeOf<Map<string, Record<string, (Line | null)[]>>>();
  expectTypeOf(parse(setOf(Date), input)).toEqualTypeOf<Set<Date>>();
  expectTypeOf(parse(tupleOf(String, [Line]), input)).toEqualTypeOf<[string, Line[]]>();
  expectTypeOf(parse(() => [Line], input)).toEqualTypeOf<Line[]>();
}

// Enumerations keep their literals.
{
  enum Size {
    Small,
    Large,
  }
  expectTypeOf(parse(enumOf(['open', 'paid']), input)).toEqualTypeOf<'open' | 'paid'>();
  expectTypeOf(parse(enumOf(Size), input)).toEqualTypeOf<Size>();
  // @ts-expect-error: a member is a literal
  enumOf([{}]);
}

// Unions, with and without a builder function.
{
  expectTypeOf(parse(unionOf(String, [Integer]), input)).toEqualTypeOf<string | number[]>();
  const picked = unionOf(Customer, Line, { pick: (data) => ('price' in data ? Line : Customer) });
  expectTypeOf(parse(picked, input)).toEqualTypeOf<Customer | Line>();
  // @ts-expect-error: the builder gives a type
  unionOf(Customer, Line, { pick: () => 'Line' });
}

// A codec takes its type from `decode`, and hands it the wire type.
{
  const link = codec({
    name: 'link',
    wire: String,
    is: (value) => value instanceof URL,
    decode(text) {
      expectTypeOf(text).toEqualTypeOf<string>();
      return new URL(text);
    },
    encode: (value) => value.href,
  });
  expectTypeOf(link).toEqualTypeOf<Type<URL>>();
  codec({
    name: 'link',
    wire: Number,
    is: () => true,
    // @ts-expect-error: `decode` contradicts `wire`
    decode: (text: string) => new URL(text),
    encode: String,
  });
}
