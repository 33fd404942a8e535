import { describe, expect, test } from '@jest/globals';
import { Controller, Get } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { Ajv } from 'ajv';
import { Entity, Integer, Property, Serializable, unionOf, recordOf } from 'entt-models';
import { EnTTModule, Returns } from 'entt-models/nestjs';
import { ATTACHMENTS, PLATFORMS, useServer, useStarter } from './support/app';
import { documentOf, json, VERSIONS } from './support/documents';
import { Card, Invoice, Payment } from './support/models';
import { startService, useService } from './support/service';

class Item {
  @Property(String) sku!: string;
  @Property(Integer) @Serializable({ serialize: ['admin'] }) cost!: number;
}

@Entity({ contexts: { card: { include: ['id'] } } })
class Sale {
  @Property(Integer) id!: number;
  @Property([Item]) items!: Item[];
  @Property(String) @Serializable({ serialize: ['owner'] }) address!: string;
  @Property(String) @Serializable({ serialize: false }) token!: string;
}

const SALE = { id: 1, ownerId: '7', items: [{ sku: 'A', cost: 3 }], address: 'Dock Road', token: 'secret' };

const byCaller = ({ headers }: any, sale: any) => [
  ...(headers['x-roles']?.split(',') ?? []),
  ...(headers['x-user'] === sale.ownerId ? ['owner'] : []),
];

@Controller()
class Sales {
  @Get('sale') @Returns(Sale, { context: byCaller }) sale() {
    return SALE;
  }
  @Get('both') @Returns(Sale, { context: ['owner', 'admin'] }) both() {
    return SALE;
  }
  @Get('any') @Returns([unionOf(Sale, Payment)], { context: () => 'admin' }) any() {
    return [Card.create({ last4: '1234' })];
  }
  @Get('late') @Returns(Sale, { context: (async () => 'admin') as never }) late() {
    return SALE;
  }
  @MessagePattern('sale')
  @Returns(Sale, { context: (context: any) => (context.getPattern() === 'sale' ? 'card' : 'admin') })
  message() {
    return SALE;
  }
}

const PUBLIC = { id: 1, items: [{ sku: 'A' }] };
const ALL = { id: 1, items: SALE.items, address: 'Dock Road' };

describe.each(PLATFORMS)('output by the role of the caller, on %s', (platform) => {
  const server = useServer(platform, { controllers: [Sales] });
  const CASES: [Record<string, string>, object][] = [
    [{}, PUBLIC],
    [{ 'x-user': '7' }, { ...PUBLIC, address: 'Dock Road' }],
    [{ 'x-roles': 'admin' }, { id: 1, items: SALE.items }],
    [{ 'x-roles': 'admin', 'x-user': '7' }, ALL],
    [{ 'x-roles': 'card' }, { id: 1 }],
  ];

  test("follows each request, whatever its neighbours' roles", async () => {
    const answers = await Promise.all(CASES.map(([headers]) => server.get('/sale', headers)));
    expect(answers.map(({ body }) => body)).toEqual(CASES.map(([, body]) => body));
    expect([(await server.get('/both')).body, server.logs]).toEqual([ALL, []]);
  });

  test('takes a name that only another option of a union knows', async () => {
    expect((await server.get('/any')).body).toEqual([{ kind: 'card', last4: '1234' }]);
  });

  test('sends nothing for a name that no model knows, or for a promise', async () => {
    expect([
      (await server.get('/sale', { 'x-roles': 'crad' })).status,
      (await server.get('/late')).status,
    ]).toEqual([500, 500]);
    expect(server.logs).toEqual([
      expect.stringContaining('no context "crad"'),
      expect.stringContaining('cannot be async'),
    ]);
  });

  test.each(VERSIONS)('is documented in %s, with what only some see as optional', async (version) => {
    const { paths, components } = await documentOf(server.app, version);
    expect(JSON.stringify([paths, components])).not.toContain('in-context');
    const { SaleByCaller, ItemByCaller, SaleOwnerAdmin } = components.schemas;
    expect([Object.keys(SaleByCaller.properties), SaleByCaller.required]).toEqual([
      ['id', 'items', 'address'],
      ['id'],
    ]);
    expect([Object.keys(ItemByCaller.properties), ItemByCaller.required]).toEqual([['sku', 'cost'], ['sku']]);
    expect(SaleOwnerAdmin.required).toEqual(['id', 'items', 'address']);
    const fits = new Ajv({ strict: false }).compile({
      ...json(paths['/sale'].get.responses[200]),
      components,
    });
    expect([...CASES.map(([, body]) => fits(body)), fits({})]).toEqual([true, true, true, true, true, false]);
  });
});

describe('in a microservice', () => {
  const service = useService({ controllers: [Sales] });

  test("the function is given the message's context", async () => {
    expect(await service.send('sale', {})).toEqual({ id: 1 });
  });
});

describe.each(ATTACHMENTS)('a result that lacks a required field, %s', (_name, setup) => {
  const start = useStarter('express');
  let result: unknown;

  @Controller()
  class Partial {
    @Get('sale') @Returns(Sale) sale() {
      return result;
    }
    @Get('owned') @Returns([Sale], { context: ['card', 'owner'] }) owned() {
      return result;
    }
    @Get('stock') @Returns(recordOf(Item)) stock() {
      return result;
    }
    @Get('payment') @Returns(unionOf(Card, Invoice)) payment() {
      return result;
    }
  }

  test('is sent, and logged once for the route', async () => {
    const server = await start({ controllers: [Partial], ...setup });
    result = { id: 1, items: [{}] };
    expect([(await server.get('/sale')).body, (await server.get('/sale')).status]).toEqual([result, 200]);
    expect(server.logs).toEqual([expect.stringMatching(/^Partial.sale: the result lacks items.0.sku/)]);
  });

  test('is a 500 with checkResults, in the fields that go out alone', async () => {
    const server = await start({
      imports: [EnTTModule.forRoot({ checkResults: true })],
      controllers: [Partial],
      ...setup,
    });
    const cases: [string, unknown, number][] = [
      ['/sale', PUBLIC, 200],
      ['/sale', { id: 1 }, 500],
      ['/sale', { id: 1, items: [null] }, 500],
      ['/sale', { ...PUBLIC, id: null }, 500],
      ['/sale', Object.assign(new Sale(), { items: [] }), 500],
      ['/stock', { a: { sku: 'A' } }, 200],
      ['/stock', { a: null }, 500],
      ['/owned', [ALL], 200],
      ['/owned', [ALL, PUBLIC], 500],
      ['/payment', { kind: 'invoice', days: 3 }, 200],
      ['/payment', { kind: 'invoice' }, 500],
    ];
    for (const [path, given, status] of cases) {
      result = given;
      expect([path, given, (await server.get(path)).status]).toEqual([path, given, status]);
    }
    expect(server.logs.at(-1)).toContain('lacks days');
  });
});

test('a misspelt name in a list stops the start', async () => {
  @Controller()
  class Misspelt {
    @MessagePattern('a') @Returns(Sale, { context: ['owner', 'amdin'] }) sale() {}
  }
  await expect(startService({ controllers: [Misspelt] })).rejects.toThrow('no context "amdin"');
});
