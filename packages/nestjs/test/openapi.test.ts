import SwaggerParser from '@apidevtools/swagger-parser';
import { describe, expect, test } from '@jest/globals';
import { Body, Controller, Get, HttpCode, Param, Patch, Post, Query } from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiExtraModels,
  ApiNotFoundResponse,
  ApiOkResponse,
  ApiParam,
  ApiProperty,
  DocumentBuilder,
  getSchemaPath,
  SwaggerModule,
} from '@nestjs/swagger';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { defineModel, greaterThan, Integer, recordOf, unionOf, type TypeSpec } from 'entt-models';
import { EnTTModule, EnTTPipe, Returns } from 'entt-models/nestjs';
import { PLATFORMS, useServer, useStarter } from './support/app';
import { json, ref } from './support/documents';
import { Account, Card, Customer, Invoice, Line, ORDER, Order, Payment, Search } from './support/models';

const Category: TypeSpec = defineModel('Category', {
  weight: { type: Number, rules: [greaterThan(0)] },
  parent: { type: () => Category, nullable: true },
});
const OtherLine = defineModel('Line', { text: String });
const Numbers: TypeSpec = unionOf(Number, [() => Numbers]);
const Words: TypeSpec = unionOf(String, [() => Words]);

class Legacy {
  @ApiProperty() title!: string;
}

@Controller()
@ApiExtraModels(Customer)
class Documented {
  @Post('orders') @Returns(Order) create(@Body() order: Order) {
    return order;
  }
  @Get('orders') @Returns([Order]) list(@Query() _search: Search) {
    return [Order.parse(ORDER)];
  }

  @Patch('orders/:id')
  @ApiParam({ name: 'id', description: 'From the list' })
  @ApiOkResponse({ description: 'As changed' })
  @ApiNotFoundResponse({ description: 'No such order' })
  @Returns(Order)
  change(
    @Param('id', new EnTTPipe({ type: Integer })) _id: number,
    @Body(new EnTTPipe({ type: Order, patch: true })) _changes: object,
  ) {}

  @Post('accounts') @HttpCode(200) @Returns(Account) account(@Body() _account: Account) {}
  @Post('admins') @Returns(Account, { context: 'admin' }) admin(
    @Body(new EnTTPipe({ context: 'admin' })) _account: Account,
  ) {}
  @Post('payments') @Returns(unionOf(Card, Invoice)) pay(@Body() payment: Payment) {
    return payment;
  }
  @Get('payments') find(@Query() _payment: Payment) {}
  @Post('lines') @ApiBody({ description: 'At most a pallet' }) @ApiConsumes('multipart/form-data') lines(
    @Body(new EnTTPipe({ type: [Line], optional: true })) _lines?: Line[],
  ) {}
  @Post('keys') keys(@Body('buyer') _buyer: Customer, @Body('seats') _seats: number) {}
  @Get('categories') @Returns(recordOf(Category)) categories() {}
  @Get('other') @Returns(OtherLine) other() {}
  @Post('trees') @Returns(Numbers) trees(@Body(new EnTTPipe({ type: Words })) _words: unknown) {}
  @Post('legacy') @ApiOkResponse({ type: Legacy }) legacy(@Body() _legacy: Legacy, @Body('n') _n: number) {}
  @Get('typed') @ApiOkResponse({ type: [Order] }) typed() {}
  @Get('extra') @ApiOkResponse({ schema: { $ref: getSchemaPath(Customer) } }) extra() {}
  @Post('by-hand') @ApiBody({ schema: { type: 'string' } }) byHand(@Body() _line: Line) {}
}

function publish(app: any): void {
  SwaggerModule.setup('docs', app, SwaggerModule.createDocument(app, new DocumentBuilder().build()), {
    ui: false,
  });
}

describe.each(PLATFORMS)('the OpenAPI document on %s', (platform) => {
  const server = useServer(platform, { controllers: [Documented], prepare: publish });
  const start = useStarter(platform);
  const read = async () => (await server.get('/docs-json')).body;

  test('is valid OpenAPI 3.0, with every reference resolved and no schema defined twice', async () => {
    const options = { resolve: { external: false } };
    await expect(SwaggerParser.validate(await read(), options)).resolves.toMatchObject({ openapi: '3.0.0' });
    expect(server.logs).toEqual([expect.stringMatching(/^Documented.legacy @Body\(\): [^\n]*$/)]);

    const damaged = await read();
    damaged.components.schemas.Line.properties.quantity.type = ['integer', 'null'];
    await expect(SwaggerParser.validate(damaged, options)).rejects.toThrow('schema validation failed');
  });

  test('shows a body by its input names, with bounds, enums, defaults and nested models', async () => {
    const { paths, components } = await read();
    expect(paths['/orders'].post.requestBody).toEqual({
      required: true,
      content: { 'application/json': { schema: ref('OrderInput') } },
    });
    expect(components.schemas.OrderInput).toEqual({
      type: 'object',
      required: ['placed_at', 'customer'],
      properties: {
        placed_at: { type: 'string', format: 'date-time' },
        customer: ref('CustomerInput'),
        lines: { type: 'array', items: ref('LineInput'), default: [] },
        status: { type: 'string', enum: ['open', 'paid'], default: 'open' },
        note: { type: 'string', nullable: true },
      },
    });
    expect(components.schemas.LineInput.properties.quantity).toEqual({
      type: 'integer',
      minimum: 1,
      maximum: 99,
      default: 1,
    });
  });

  test('shows a response under its status, with computed fields', async () => {
    const { paths, components } = await read();
    expect(json(paths['/orders'].post.responses[201])).toEqual(ref('Order'));
    expect(json(paths['/orders'].get.responses[200])).toEqual({ type: 'array', items: ref('Order') });
    expect(Object.keys(paths['/accounts'].post.responses)).toEqual(['200', '400']);
    expect(components.schemas.Order.required).toContain('total');
  });

  test('has a schema for each direction and context of a model', async () => {
    const { schemas } = (await read()).components;
    const names = ['Account', 'AccountInput', 'AccountAdmin', 'AccountAdminInput'];
    expect(names.map((name) => Object.keys(schemas[name].properties).join())).toEqual([
      'id,user_name',
      'user_name,password',
      'id,user_name,role',
      'user_name,password,role',
    ]);
  });

  test('requires nothing of a patch, at any depth', async () => {
    const { paths, components } = await read();
    expect(json(paths['/orders/{id}'].patch.requestBody)).toEqual(ref('OrderPatch'));
    const { OrderPatch, CustomerPatch } = components.schemas;
    expect(OrderPatch.properties.customer).toEqual(ref('CustomerPatch'));
    expect([OrderPatch.required, CustomerPatch.required]).toEqual([undefined, undefined]);
  });

  test('lists query parameters one by one', async () => {
    const { paths } = await read();
    const optional = { in: 'query', required: false };
    expect(paths['/orders'].get.parameters).toEqual([
      {
        ...optional,
        name: 'page',
        description: 'Counted from one',
        schema: { type: 'integer', minimum: 1, default: 1 },
      },
      { ...optional, name: 'is_archived', schema: { type: 'boolean' } },
      { ...optional, name: 'sizes', schema: { type: 'array', items: { type: 'integer' } } },
      { ...optional, name: 'sort', schema: { type: 'string' } },
      { ...optional, name: 'customer', style: 'deepObject', explode: true, schema: ref('CustomerInput') },
    ]);
    expect(paths['/payments'].get.parameters).toMatchObject([
      { explode: true, schema: { oneOf: { length: 2 } } },
    ]);
  });

  test('shows subtypes and unions as oneOf with a discriminator', async () => {
    const { requestBody, responses } = (await read()).paths['/payments'].post;
    expect(json(requestBody).oneOf).toEqual([ref('CardInput'), ref('InvoiceInput')]);
    expect(json(responses[201])).toMatchObject({
      oneOf: [ref('Card'), ref('Invoice')],
      discriminator: {
        propertyName: 'kind',
        mapping: { card: ref('Card').$ref, invoice: ref('Invoice').$ref },
      },
    });
  });

  test('joins the keys of a body', async () => {
    expect(json((await read()).paths['/keys'].post.requestBody).allOf).toEqual([
      { type: 'object', properties: { buyer: ref('CustomerInput') }, required: ['buyer'] },
      { type: 'object', properties: { seats: { type: 'number' } } },
    ]);
  });

  test('keeps apart two models of one name, and two recursive types', async () => {
    const { paths, components } = await read();
    expect(json(paths['/other'].get.responses[200])).toEqual(ref('Line2'));
    expect(Object.keys(components.schemas.Line2.properties)).toEqual(['text']);
    const { requestBody, responses } = paths['/trees'].post;
    const leaves = [requestBody, responses[201]].map(
      (holder) => components.schemas[json(holder).$ref.split('/').pop()].anyOf[0],
    );
    expect(leaves).toEqual([{ type: 'string' }, { type: 'number' }]);
  });

  test("keeps what Swagger's own decorators say", async () => {
    const { paths, components } = await read();
    const { parameters, responses } = paths['/orders/{id}'].patch;
    expect(parameters).toEqual([
      { name: 'id', in: 'path', required: true, description: 'From the list', schema: { type: 'integer' } },
    ]);
    expect(responses).toMatchObject({
      200: { description: 'As changed' },
      404: { description: 'No such order' },
    });
    expect(json(responses[200])).toEqual(ref('Order'));
    expect(paths['/lines'].post.requestBody).toEqual({
      description: 'At most a pallet',
      required: false,
      content: { 'multipart/form-data': { schema: { type: 'array', items: ref('LineInput') } } },
    });
    expect(json(paths['/by-hand'].post.requestBody)).toEqual({ type: 'string' });
    expect(json(paths['/legacy'].post.requestBody)).toEqual(ref('Legacy'));
    expect(components.schemas.Legacy.properties).toEqual({ title: { type: 'string' } });
  });

  test("fills in a model that Swagger's own decorators name", async () => {
    const { paths, components } = await read();
    expect(json(paths['/typed'].get.responses[200])).toEqual({ type: 'array', items: ref('Order') });
    expect(Object.keys(components.schemas.Customer.properties)).toEqual(['name', 'email']);
  });

  test.each([
    ['/orders', ORDER, 201],
    ['/orders', { ...ORDER, note: null }, 201],
    ['/orders', { ...ORDER, status: 'lost' }, 400],
    ['/orders', { ...ORDER, lines: [{ quantity: 100, unit_price: 1 }] }, 400],
    ['/orders', { ...ORDER, customer: null }, 400],
    ['/payments', { kind: 'card', last4: '4242' }, 201],
    ['/payments', { last4: '4242' }, 400],
  ])('agrees with the server on POST %s %j, and on its answer', async (path, body, status) => {
    const { paths, components } = await read();
    // Ajv passes over `discriminator`, and `oneOf` decides alike.
    const ajv = addFormats(new Ajv({ strict: false, validateSchema: false }));
    const fits = (holder: any, value: unknown) => ajv.validate({ ...json(holder), components }, value);
    const answer = await server.post(path, body);
    expect(answer.status).toBe(status);
    expect(fits(paths[path].post.requestBody, body)).toBe(status === 201);
    expect(fits(paths[path].post.responses[status], answer.body)).toBe(true);
  });

  test('does not show the default 400 in an app that has replaced it', async () => {
    const imports = [EnTTModule.forRoot({ exceptionFactory: () => new Error('replaced') })];
    const other = await start({ imports, controllers: [Documented], prepare: publish });
    const { paths, components } = (await other.get('/docs-json')).body;
    expect(Object.keys(paths['/keys'].post.responses)).toEqual(['201']);
    expect(components.schemas).not.toHaveProperty('InvalidRequest');
  });
});
