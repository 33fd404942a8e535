import { describe, expect, test } from '@jest/globals';
import { Body, Query, ValidationPipe, type Type } from '@nestjs/common';
import {
  ApiExtraModels,
  ApiOkResponse,
  ApiProperty,
  ApiPropertyOptional,
  getSchemaPath,
} from '@nestjs/swagger';
import { EnTT, Integer, Property, Serializable, Unknown, Validate } from 'entt-models';
import {
  ModelOptions,
  notEmpty,
  nullish,
  ruleless,
  Transformed,
  unchecked,
} from 'entt-models/class-validator';
import { EnTTPipe } from 'entt-models/nestjs';
import { useStarter } from './support/app';
import { documentOf, json, ref, VERSIONS } from './support/documents';
import { route } from './support/route';

const start = useStarter('express');

class Author {
  @ApiProperty() name!: string;
}
class Memo {
  @ApiProperty() text!: string;
  @ApiProperty() author!: Author;
}
class Card {
  @ApiProperty() last4!: string;
}
class Tag {
  @Property(String) label!: string;
}
enum Level {
  Low = 1,
  High = 2,
}

const none: PropertyDecorator = () => {};

/** A class as it was before its conversion, or after. Both have the same decorators of Swagger's. */
function orderOf(isConverted: boolean, options = {}): Type {
  const as = (...decorators: any[]): PropertyDecorator =>
    isConverted ? (...args) => decorators.forEach((decorator) => decorator(...args)) : none;
  const untyped = as(Property(Unknown, ruleless));

  @ApiExtraModels(Card)
  class Order {
    @ApiProperty() @as(Property(Unknown, { optional: true }), Validate(notEmpty())) voucher!: string;
    @ApiProperty({ title: 'Ruled' }) @as(Validate(notEmpty())) ruled!: string;
    @ApiProperty() @as(Serializable({})) plain!: number;
    @ApiProperty() @untyped memo!: Memo;
    @ApiPropertyOptional({ type: String, description: 'Any' }) @untyped note?: unknown;
    @ApiProperty({ type: () => [Memo] }) @untyped memos!: unknown;
    @ApiProperty({ type: [Number] }) @as(Property([Unknown])) sizes!: number[];
    @ApiProperty() @untyped words!: string[];
    @ApiProperty() @untyped due!: Date;
    @ApiProperty({ enum: Level }) @untyped level!: Level;
    @ApiProperty({ enum: ['a', 'b'], isArray: true }) @untyped kinds!: string[];
    @ApiProperty({ type: 'integer', minimum: 1 })
    @as(Property(Integer), Transformed(({ value }) => +value))
    page!: number;
    @ApiProperty({ type: Memo }) @as(Property(Object)) held!: object;
    @ApiProperty({ type: Tag }) @as(Property(unchecked(Tag), nullish)) tag!: object;
    @ApiProperty({ type: 'object', additionalProperties: { type: 'string' } }) @untyped labels!: object;
    @ApiProperty({ type: 'array', items: { $ref: getSchemaPath(Card) } }) @untyped cards!: object[];
    @ApiProperty() bare!: boolean;
  }
  if (isConverted) ModelOptions(options)(Order);
  return Order;
}

async function documentFor(controller: Type, version?: string): Promise<any> {
  const prepare = (app: any) => app.useGlobalPipes(new ValidationPipe());
  const { app, logs } = await start({ controllers: [controller], prepare });
  const document = await documentOf(app, version);
  expect(logs.filter((line) => line.includes('Duplicate'))).toEqual([]);
  return document;
}

/** Swagger wraps a reference if the entry has any other option. */
function schemasIn({ components }: any): any {
  const unwrap = (key: string, value: any) =>
    key === 'required'
      ? [...value].sort()
      : value?.allOf && Object.keys(value).length === 1
        ? value.allOf[0]
        : value;
  const { InvalidRequest, RequestIssue, ...schemas } = JSON.parse(JSON.stringify(components.schemas), unwrap);
  return schemas;
}

describe.each(VERSIONS)('in OpenAPI %s, a class with @ModelOptions()', (version) => {
  const before = async () =>
    schemasIn(await documentFor(route(none as never, [], ApiOkResponse({ type: orderOf(false) })), version));

  test.each([{}, { whitelist: true }])(
    'keeps what @ApiProperty said of its input, with %j',
    async (options) => {
      const after = await documentFor(route(Body(), [orderOf(true, options)]), version);
      expect(schemasIn(after)).toEqual(await before());
    },
  );

  test('keeps that of the fields that it sends', async () => {
    const after = await documentFor(
      route(none as never, [], ApiOkResponse({ type: orderOf(true) })),
      version,
    );
    const expected = await before();
    delete expected.Order.properties.bare;
    expected.Order.required = expected.Order.required.filter((name: string) => name !== 'bare');
    expect(schemasIn(after)).toEqual(expected);
  });
});

describe('a class with @ModelOptions()', () => {
  test('requires nothing in a patch', async () => {
    const { components } = await documentFor(route(Body(new EnTTPipe({ patch: true })), [orderOf(true)]));
    expect(components.schemas.OrderPatch.required).toBeUndefined();
    expect(components.schemas.OrderPatch.properties.memo).toEqual(ref('Memo'));
  });

  test('keeps its query parameters', async () => {
    const { paths } = await documentFor(route(Query(), [orderOf(true)]));
    const named = (name: string) => paths['/'].post.parameters.find((each: any) => each.name === name);
    expect(named('page')).toMatchObject({ required: true, schema: { type: 'integer', minimum: 1 } });
    expect(named('note')).toMatchObject({ required: false, schema: { type: 'string' } });
  });

  test('keeps what the compiler plugin found', async () => {
    const classOf = (decorator: PropertyDecorator) => {
      class Report {
        @decorator memo!: unknown;
        @decorator level!: unknown;
        @decorator range!: unknown;
        static _OPENAPI_METADATA_FACTORY() {
          return {
            memo: { required: false, type: () => [Memo] },
            level: { required: true, enum: Level },
            range: { required: true, type: () => ({ low: { required: true, type: () => Number } }) },
          };
        }
      }
      return Report;
    };
    const Converted = classOf(Property(Unknown, ruleless) as PropertyDecorator);
    ModelOptions()(Converted);
    const before = await documentFor(route(Body(), [classOf(none)]));
    expect(schemasIn(await documentFor(route(Body(), [Converted])))).toEqual(schemasIn(before));
  });

  test('may lead back to itself, through models and other classes', async () => {
    class Wrapper {
      @ApiProperty({ type: () => Folder }) folder!: object;
    }
    @ModelOptions()
    class Entry {
      @ApiProperty({ type: () => Folder, nullable: true }) @Property(Unknown, ruleless) folder!: unknown;
    }
    @ModelOptions()
    class Folder {
      @ApiProperty({ type: [Entry] }) @Property(Unknown, ruleless) entries!: unknown;
      @ApiProperty({ type: Wrapper }) @Property(Unknown, ruleless) wrapper!: unknown;
    }
    const { paths, components } = await documentFor(route(Body(), [Folder]), '3.1.0');
    expect(json(paths['/'].post.requestBody)).toEqual(ref('Folder'));
    expect(components.schemas.Folder.properties).toEqual({
      entries: { type: 'array', items: ref('Entry') },
      wrapper: ref('Wrapper'),
    });
    expect(components.schemas.Entry.properties.folder).toEqual({ anyOf: [ref('Folder'), { type: 'null' }] });
    expect(JSON.stringify(components.schemas.Wrapper)).toContain(ref('Folder').$ref);
  });

  test('still has the say over a field with a type, as a model that was written by hand has over all', async () => {
    @ModelOptions()
    class Typed {
      @ApiProperty({ type: String }) @Property(Integer, { optional: true }) value?: number;
    }
    class Written {
      @ApiProperty({ type: String }) @Property(Unknown, { optional: true }) value?: unknown;
    }
    const schemaOf = async (type: Type) =>
      (await documentFor(route(Body(), [type]))).components.schemas[type.name];
    expect(await schemaOf(Typed)).toEqual({ type: 'object', properties: { value: { type: 'integer' } } });
    class Undeclared extends EnTT {
      @ApiProperty({ type: String }) value?: unknown;
    }
    expect(await schemaOf(Undeclared)).toEqual({ type: 'object', properties: {} });
    expect(await schemaOf(Written)).toEqual({ type: 'object', properties: { value: {} } });
  });
});
