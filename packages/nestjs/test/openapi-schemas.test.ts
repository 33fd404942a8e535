import { describe, expect, test } from '@jest/globals';
import { Body, Controller, Get, Patch, Post, Query } from '@nestjs/common';
import {
  ApiBody,
  ApiExtraModels,
  ApiHideProperty,
  ApiOkResponse,
  ApiProperty,
  ApiQuery,
  ApiSchema,
} from '@nestjs/swagger';
import { Ajv2020 } from 'ajv/dist/2020.js';
// prettier-ignore
import {
  defineModel, delimited, Entity, enumOf, greaterThan, Integer, maxLength, Property, Serializable, tupleOf, Validate,
} from 'entt-models';
import { EnTTPipe, Returns } from 'entt-models/nestjs';
import { useServer, useStarter, MAJOR } from './support/app';
import { documentOf, json, ref, VERSIONS } from './support/documents';
import { Account, Customer, Line, Order, Payment } from './support/models';

const start = useStarter('express');
const SIZES = ['s', 'm'];

@ApiSchema({ name: 'Article', description: 'For sale' })
@Entity({ naming: 'snake_case' })
class Product {
  @ApiProperty({ description: 'Home', example: 'a.example', deprecated: true, format: 'hostname' })
  @Property(String)
  siteHost!: string;

  @ApiProperty({ type: Number, required: false, name: 'other', maxLength: 99, minLength: 1 })
  @Property(String)
  @Validate(maxLength(5))
  code!: string;

  @ApiProperty({ enum: SIZES, enumName: 'Size' }) @Property(enumOf(SIZES)) size!: string;
  @ApiProperty({ enum: SIZES, enumName: 'Size', isArray: true }) @Property([String]) sizes!: string[];
  @ApiProperty({ enum: SIZES, enumName: 'Size' }) @Property(enumOf(SIZES), { nullable: true }) fit!:
    string | null;
  @ApiProperty({ description: 'Who made it' }) @Property(Customer) maker!: Customer;
  @ApiHideProperty() @Property(String) trace!: string;
  @Property(String, { jsonSchema: false }) shard!: string;
}

describe.each(VERSIONS)("in OpenAPI %s, Swagger's decorators on a model", (version) => {
  @Controller()
  class Products {
    @Post() @Returns(Product) create(@Body() _product: Product) {}
    @Get() find(@Query() _product: Product) {}
  }
  const server = useServer('express', { controllers: [Products] });
  const schemas = async () => (await documentOf(server.app, version)).components.schemas;
  const isOld = version === '3.0.0';

  test('name and describe it, and annotate its fields under their wire names', async () => {
    const { Article, ArticleInput } = await schemas();
    expect(Article.description).toBe('For sale');
    expect(ArticleInput.properties).toMatchObject({ site_host: Article.properties.site_host });
    expect(Article.properties.site_host).toEqual({
      type: 'string',
      description: 'Home',
      deprecated: true,
      format: 'hostname',
      ...(isOld ? { example: 'a.example' } : { examples: ['a.example'] }),
    });
    expect(Article.properties.maker).toEqual({
      description: 'Who made it',
      ...(isOld ? { allOf: [ref('Customer')] } : ref('Customer')),
    });
  });

  test('do not contradict what the model checks', async () => {
    const { Article } = await schemas();
    expect(Article.properties.code).toEqual({ type: 'string', maxLength: 5, minLength: 1 });
    expect(Article.required).toContain('code');
  });

  test('make one component of an enumName', async () => {
    const { Article, Size, ...others } = await schemas();
    expect(Size).toEqual({ type: 'string', enum: SIZES });
    const { size, sizes, fit } = Article.properties;
    expect([size, sizes.items, fit.anyOf[0]]).toEqual([ref('Size'), ref('Size'), ref('Size')]);
    expect(Object.keys(others).filter((name) => name.startsWith('Size'))).toEqual([]);
  });

  test('apply to query parameters', async () => {
    const [host, , size] = (await documentOf(server.app, version)).paths['/'].get.parameters;
    expect(host).toMatchObject({ name: 'site_host', description: 'Home', deprecated: true });
    expect(size).toEqual({ name: 'size', in: 'query', required: true, schema: ref('Size') });
  });

  test('hide a field on Swagger 12, and jsonSchema: false does on any', async () => {
    const text = JSON.stringify(await documentOf(server.app, version));
    expect(text).not.toContain('shard');
    // Before Swagger 12 the decorator is an empty function, which only the compiler plugin looks for.
    expect(text.includes('trace')).toBe(MAJOR < 12);
  });
});

describe('the fields of a component', () => {
  const Status = enumOf(['open', 'paid'], { name: 'Status' });
  const Parcel = defineModel('Parcel', {
    code: { type: String, readOnly: true },
    status: Status,
    labels: Object,
    note: { type: String, nullable: true },
    to: { type: Customer, nullable: true },
    weight: { type: Number, rules: greaterThan(0) },
    place: tupleOf(String, Integer),
  });
  const Filter = defineModel('Filter', {
    status: { type: Status, default: 'open' },
    commas: { type: delimited(Status), nullable: true },
    pipes: delimited(Integer, '|'),
    spaces: delimited(Integer, ' '),
    colons: delimited(Integer, ':'),
    near: { type: Customer, nullable: true },
    other: enumOf([1], { name: 'Status' }),
  });

  @Controller()
  class Parcels {
    @Post() @Returns(Parcel) create(@Body(new EnTTPipe({ type: Parcel })) _parcel: object) {}
    @Patch() change(@Body(new EnTTPipe({ type: Parcel, patch: true })) _changes: object) {}
    @Get() find(@Query(new EnTTPipe({ type: Filter })) _filter: object) {}
    @Get('ids') ids(@Query('ids', new EnTTPipe({ type: delimited(Integer) })) _ids: unknown) {}
    @Post('accounts') @Returns(Account) account(@Body() _account: Account) {}
    @Get('orders') @Returns(Order) order() {}
  }
  const server = useServer('express', { controllers: [Parcels] });

  test('are marked if they go only one way, or cannot be patched', async () => {
    const { schemas } = (await documentOf(server.app)).components;
    const marked = (name: string, mark: string) =>
      Object.keys(schemas[name].properties).filter((key) => schemas[name].properties[key][mark]);
    expect(marked('Account', 'readOnly')).toEqual(['id']);
    expect(marked('Order', 'readOnly')).toEqual(['total']);
    expect(marked('AccountInput', 'writeOnly')).toEqual(['password']);
    expect(marked('ParcelPatch', 'readOnly')).toEqual(['code']);
    expect(marked('ParcelInput', 'readOnly')).toEqual([]);
  });

  test('share a named enum in all routes and directions, and not with another of its name', async () => {
    const { schemas } = (await documentOf(server.app)).components;
    for (const name of ['Parcel', 'ParcelInput', 'ParcelPatch'])
      expect(schemas[name].properties.status).toEqual(ref('Status'));
    expect(Object.keys(schemas).filter((name) => name.startsWith('Status'))).toEqual(['Status', 'Status2']);
    expect(schemas.Status2.enum).toEqual([1]);
  });

  test('have any keys in an Object', async () => {
    const { labels } = (await documentOf(server.app)).components.schemas.Parcel.properties;
    expect(labels).toEqual({ type: 'object', additionalProperties: true });
  });

  test.each(VERSIONS)('have the style of their type as query parameters, in %s', async (version) => {
    const { paths } = await documentOf(server.app, version);
    const parameters = [...paths['/'].get.parameters, ...paths['/ids'].get.parameters];
    expect(parameters.map(({ name, style, explode }) => [name, style, explode].join(' ').trim())).toEqual([
      'status',
      'commas form false',
      'pipes pipeDelimited false',
      'spaces spaceDelimited false',
      'colons',
      'near deepObject true',
      'other',
      'ids form false',
    ]);
  });

  test('are in the dialect that each document asks for', async () => {
    const modern = await documentOf(server.app, '3.1.0');
    expect(JSON.stringify(modern)).not.toContain('nullable');
    const fits = new Ajv2020({ strict: false, validateFormats: false }).compile({
      ...ref('Parcel'),
      components: modern.components,
    });
    const parcel = {
      code: 'a',
      status: 'open',
      labels: {},
      note: null,
      to: null,
      weight: 1,
      place: ['a', 1],
    };
    const parcels = [parcel, { ...parcel, weight: 0 }, { ...parcel, place: [1, 'a'] }];
    expect(parcels.map((each) => fits(each))).toEqual([true, false, false]);

    const { note } = (await documentOf(server.app)).components.schemas.Parcel.properties;
    expect(note).toEqual({ type: 'string', nullable: true });
  });
});

describe('a model that only Swagger knows of', () => {
  class Secret {
    @Property(String, { nullable: true }) @Serializable({ alias: 'the_key' }) key!: string | null;
  }
  class Inner {
    @ApiProperty({ type: () => [Line] }) lines!: Line[];
  }
  @ApiExtraModels(Account)
  class Envelope {
    @ApiProperty({ description: 'The first' }) order!: Order;
    @ApiProperty({ type: [Payment] }) payments!: Payment[];
    @ApiProperty() inner!: Inner;
    @ApiProperty({ type: () => Envelope, required: false }) next?: object;
  }
  class Request {
    @ApiProperty({ type: Secret }) secret!: object;
  }

  test.each(VERSIONS)('is described inside an unconverted class, at any depth, in %s', async (version) => {
    @Controller()
    class Legacy {
      @Post() @ApiBody({ type: Request }) @ApiOkResponse({ type: Envelope }) send() {}
    }
    const { app, logs } = await start({ controllers: [Legacy] });
    const { paths, components } = await documentOf(app, version);
    const { schemas } = components;
    expect(json(paths['/'].post.responses[200])).toEqual(ref('Envelope'));
    expect(schemas.Envelope.properties.order).toEqual({ description: 'The first', allOf: [ref('Order')] });
    expect(schemas.Order.required).toContain('placedAt');
    expect(schemas.Inner.properties.lines).toEqual({ type: 'array', items: ref('Line') });
    expect(schemas.Payment.oneOf).toEqual([ref('Card'), ref('Invoice')]);
    expect(Object.keys(schemas.Account.properties)).toEqual(['id', 'user_name']);
    expect(schemas.Secret.properties.the_key.nullable).toBe(version === '3.0.0' || undefined);
    expect(logs.filter((line) => line.includes('Duplicate'))).toEqual([]);
  });

  test('is still refused as unchecked input once a document has been made', async () => {
    @Controller()
    class Documented {
      @Get() @ApiOkResponse({ type: Request }) get() {}
    }
    @Controller()
    class Unchecked {
      @Post() send(@Body() _request: Request) {}
    }
    await documentOf((await start({ controllers: [Documented] })).app);
    await expect(start({ controllers: [Unchecked] })).rejects.toThrow('holds the model Secret');
  });

  test('gives its fields to an @ApiQuery without a name', async () => {
    @Controller()
    class Raw {
      @Get() @ApiQuery({ type: Secret }) get() {}
    }
    const { paths } = await documentOf((await start({ controllers: [Raw] })).app);
    expect(paths['/'].get.parameters).toMatchObject([{ name: 'the_key', in: 'query', required: true }]);
  });

  test('is described among the extraModels of createDocument', async () => {
    const { app } = await start({});
    const { schemas } = (await documentOf(app, '3.0.0', { extraModels: [Secret, Inner] })).components;
    expect(schemas.Secret.required).toEqual(['the_key']);
    expect(schemas.Line.required).toContain('unit_price');
  });
});
