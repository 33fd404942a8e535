import { expectTypeOf } from 'expect-type';
import * as entt from 'entt-models';
import { delimited, enumOf, Integer, normalized, parse, Property, trim } from 'entt-models';
import { input, Line } from './models';

enum Size {
  Small = 's',
  Large = 'l',
}

// A wrapper has the type of what it wraps.
{
  expectTypeOf(parse(normalized(String, trim, entt.lowerCase), input)).toEqualTypeOf<string>();
  expectTypeOf(
    parse(
      normalized(entt.nullable(String), (text) => text.trim() || null),
      input,
    ),
  ).toEqualTypeOf<string | null>();
  expectTypeOf(parse(entt.coerced(Integer), input)).toEqualTypeOf<number>();
  expectTypeOf(parse(delimited(Integer), input)).toEqualTypeOf<number[]>();
  expectTypeOf(parse(delimited([Integer]), input)).toEqualTypeOf<number[]>();
  expectTypeOf(parse(delimited(enumOf(['a', 'b'])), input)).toEqualTypeOf<('a' | 'b')[]>();
  expectTypeOf(parse(delimited(entt.setOf(String)), input)).toEqualTypeOf<Set<string>>();
  // @ts-expect-error: the step is for text
  normalized(Number, trim);
  // @ts-expect-error: the step gives another type
  normalized(String, (text) => text.length);
}

// Keys are text.
{
  expectTypeOf(parse(entt.recordOf(Line, { keys: enumOf(['a', 'b']) }), input)).toEqualTypeOf<
    Partial<Record<'a' | 'b', Line>>
  >();
  expectTypeOf(parse(entt.recordOf(Number, { keys: entt.DateOnly }), input)).toEqualTypeOf<
    Record<string, number>
  >();
  expectTypeOf(parse(entt.mapOf(Number, { keys: enumOf(Size, { name: 'Size' }) }), input)).toExtend<
    Map<Size, number>
  >();
  expectTypeOf(parse(entt.mapOf(Number, { keys: Integer }), input)).toEqualTypeOf<Map<`${number}`, number>>();
}

// JSON text has the type of what it holds, and an upload is a File.
{
  expectTypeOf(parse(entt.jsonText(Line), input)).toEqualTypeOf<Line>();
  expectTypeOf(parse(entt.jsonText([() => Line]), input)).toEqualTypeOf<Line[]>();
  expectTypeOf(parse(entt.jsonText(entt.nullable(Integer)), input)).toEqualTypeOf<number | null>();
  expectTypeOf(parse(entt.fileOf(), input)).toEqualTypeOf<File>();
  expectTypeOf(parse([entt.fileOf({ maxSize: 1, types: ['image/*'] as const })], input)).toEqualTypeOf<
    File[]
  >();
  // @ts-expect-error: the size is in bytes
  entt.fileOf({ maxSize: '5mb' });
  // @ts-expect-error: there is no such option
  entt.fileOf({ accept: ['image/*'] });
}

export class Upload {
  @Property(entt.fileOf()) scan!: File;
  // @ts-expect-error: the field is not a File
  @Property(entt.fileOf()) path!: string;
  // @ts-expect-error: the field holds the value, and not its text
  @Property(entt.jsonText(Line)) filter!: string;
  @Property(entt.Bytes) digest!: Uint8Array;
  @Property(entt.timestamp('s')) expires!: Date;
  @Property(entt.recordOf(Number, { keys: enumOf(Size) })) stock!: Partial<Record<Size, number>>;
  @Property([Line]) @entt.Validate(entt.unique((line: Line) => line.price)) lines!: Line[];
  // @ts-expect-error: the field is not a Date
  @Property(entt.timestamp('ms')) issued!: number;
}
