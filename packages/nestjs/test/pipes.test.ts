import { describe, expect, test } from '@jest/globals';
import {
  Body,
  Controller,
  Get,
  Injectable,
  ParseArrayPipe,
  Post,
  Query,
  Scope,
  UsePipes,
  ValidationPipe,
  type ArgumentMetadata,
} from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { EnTTModule, EnTTPipe } from 'entt-models/nestjs';
import { PLATFORMS, refusals, useServer, useStarter, type Setup } from './support/app';
import { Account, Customer, Line } from './support/models';
import { receive, received } from './support/received';
import { route } from './support/route';

const ACCOUNT = { user_name: 'buyer', password: 'long enough to pass', role: 'owner' };

class AdminPipe extends EnTTPipe {
  constructor() {
    super({ context: 'admin', unknownKeys: 'reject' });
  }
}

@Injectable()
class Catalogue {
  price = 5;
}

@Injectable()
class PricingPipe extends EnTTPipe {
  constructor(private readonly catalogue: Catalogue) {
    super({ type: Line });
  }
  override async transform(value: any, metadata: ArgumentMetadata) {
    const line = await super.transform({ ...value, unit_price: this.catalogue.price }, metadata);
    return { line, from: metadata.type };
  }
}

class DoublingPipe extends EnTTPipe {
  override async transform(value: unknown, metadata: ArgumentMetadata) {
    return 2 * ((await super.transform(value, metadata)) as number);
  }
}

class CustomerPipe extends EnTTPipe {
  override transform(value: unknown, metadata: ArgumentMetadata) {
    return super.transform(value, { ...metadata, metatype: Customer });
  }
}

@Controller()
class Piped {
  @Post('class') class(@Body(AdminPipe) account: Account) {
    receive(account);
  }
  @Post('method') @UsePipes(AdminPipe) method(@Body() account: Account) {
    receive(account);
  }
  @Post('priced') priced(@Body(PricingPipe) priced: object) {
    receive(priced);
  }
  @Get('doubled') doubled(@Query('page[size]', new DoublingPipe()) size: number) {
    receive(size);
  }
  @Post('other') other(@Body(CustomerPipe) customer: Line) {
    receive(customer);
  }
}

describe.each(PLATFORMS)('a subclass of EnTTPipe on %s', (platform) => {
  const server = useServer(platform, {
    imports: [EnTTModule.forRoot({ messagesFor: () => ({ required: 'fehlt' }) })],
    controllers: [Piped],
    providers: [Catalogue],
    prepare: (app) => app.useGlobalPipes(new ValidationPipe({ whitelist: true })),
  });
  const start = useStarter(platform);

  test.each(['/class', '/method'])('has its options honoured: %s', async (path) => {
    await server.post(path, ACCOUNT);
    expect(received[0].role).toBe('owner');
    expect(refusals(await server.post(path, { ...ACCOUNT, more: 1 }))).toEqual(['more: unknownKey']);
  });

  test('has its transform run once, around the check, with its providers', async () => {
    await server.post('/priced', new URLSearchParams('quantity=2'));
    expect(received).toEqual([{ line: { quantity: 2, unitPrice: 5 }, from: 'body' }]);
    expect(refusals(await server.post('/priced', { quantity: 0 }))).toEqual([
      'quantity: notGreaterThanOrEqualTo',
    ]);
    await server.get('/doubled?page[size]=4');
    expect(received).toEqual([8]);
  });

  test("may choose another class, and keeps the module's options", async () => {
    expect((await server.post('/other', {})).body.issues).toMatchObject([
      { path: ['name'], message: 'fehlt' },
    ]);
  });

  test('gets the providers of the app that has the request', async () => {
    const other = await start({
      controllers: [Piped],
      providers: [{ provide: Catalogue, useValue: { price: 9 } }],
    });
    await other.post('/priced', {});
    expect(received[0].line.unitPrice).toBe(9);
    await server.post('/priced', {});
    expect(received[0].line.unitPrice).toBe(5);
  });
});

describe('a pipe that the module cannot honour', () => {
  const start = useStarter('express');

  test('stops the start if it overrides transform for more than one parameter', async () => {
    const controllers = [route(Body(), [Line], UsePipes(DoublingPipe))];
    await expect(start({ controllers })).rejects.toThrow('must be the first pipe of @Body()');
    await expect(start({ providers: [{ provide: APP_PIPE, useClass: DoublingPipe }] })).rejects.toThrow(
      'global EnTTPipe',
    );
  });

  test('stops the start if it depends on the request', async () => {
    const providers = [{ provide: Catalogue, useClass: Catalogue, scope: Scope.REQUEST }];
    const controllers = [route(Body(PricingPipe), [Object])];
    await expect(start({ controllers, providers })).rejects.toThrow(/PricingPipe.*cannot be request-scoped/);
  });

  test('gets a warning if it is global and has options', async () => {
    const { logs } = await start({ prepare: (app) => app.useGlobalPipes(new AdminPipe()) });
    expect(logs).toEqual([expect.stringContaining('(context, unknownKeys)')]);
  });
});

describe('an erased type that the module lets through', () => {
  const start = useStarter('express');
  const imports = () => [EnTTModule.forRoot({ onErasedType: 'warn' })];

  test.each([
    ['a global pipe', { prepare: (app) => app.useGlobalPipes(new EnTTPipe()) }, []],
    ['APP_PIPE', { providers: [{ provide: APP_PIPE, useClass: EnTTPipe }] }, []],
    ["the method's pipe", {}, [UsePipes(EnTTPipe)]],
  ] as [string, Setup, MethodDecorator[]][])(
    'is not refused later by %s',
    async (_name, setup, decorators) => {
      const controllers = [route(Body(), [Array], ...decorators)];
      const server = await start({ imports: imports(), controllers, ...setup });
      expect((await server.post('/', [1])).status).toBe(201);
      expect(server.logs).toEqual([expect.stringContaining('Sample.act @Body()')]);
    },
  );

  test('reaches a pipe of its own, past a global one', async () => {
    const server = await start({
      controllers: [route(Query('ids', ParseArrayPipe), [Array])],
      prepare: (app) => app.useGlobalPipes(new EnTTPipe()),
    });
    await server.post('/?ids=a,b');
    expect(received).toEqual([['a', 'b']]);
  });

  test('may be allowed for one route alone', async () => {
    const controllers = [route(Body(new EnTTPipe({ onErasedType: 'warn' })), [Array])];
    expect((await start({ controllers })).logs).toHaveLength(1);
  });
});
