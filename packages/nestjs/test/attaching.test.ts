import { describe, expect, test } from '@jest/globals';
import {
  Body,
  Controller,
  Get,
  Header,
  HttpCode,
  Module,
  Post,
  Scope,
  UseGuards,
  type ExecutionContext,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { create } from 'entt-models';
import { EnTTModule, type EnTTModuleOptions } from 'entt-models/nestjs';
import { PLATFORMS, useServer } from './support/app';
import { Account, Line } from './support/models';

const account = create(Account, { id: 1, userName: 'buyer', password: 'long enough to pass' });
const PUBLIC = { id: 1, user_name: 'buyer' };

const isOwnRoute = {
  canActivate: (context: ExecutionContext): boolean => context.getHandler() === Accounts.prototype.guarded,
};

@Controller()
class Accounts {
  seenAtInit: unknown;
  onModuleInit() {
    this.seenAtInit = this.find();
  }
  @Get('find') @HttpCode(202) @Header('x-kind', 'account') find() {
    return account;
  }
  @Get('name') name() {
    return this.find().userName;
  }
  @Get('guarded') @UseGuards(isOwnRoute) guarded() {
    return account;
  }
  @Post() add(@Body() _line: Line) {}
}

@Controller({ path: 'scoped', scope: Scope.REQUEST })
class Scoped {
  @Post() add(@Body() line: Line) {
    return { line, account };
  }
}

describe.each(PLATFORMS)('a controller under the module, on %s', (platform) => {
  const server = useServer(platform, { controllers: [Accounts, Scoped] });

  test("keeps its routes' other decorators", async () => {
    const { status, headers, body } = await server.get('/find');
    expect([status, headers.get('x-kind'), body]).toEqual([202, 'account', PUBLIC]);
  });

  test('gives instances to code that calls its methods', async () => {
    expect((await server.get('/name')).text).toBe('buyer');
    expect(server.app.get(Accounts).seenAtInit).toBe(account);
    expect(server.app.get(Accounts).find).toBe(Accounts.prototype.find);
  });

  test('shows a guard the method itself', async () => {
    expect((await server.get('/guarded')).body).toEqual(PUBLIC);
  });

  test('may be request-scoped', async () => {
    const { body } = await server.post('/scoped', { unit_price: 1 });
    expect(body).toEqual({ line: { quantity: 1, unit_price: 1 }, account: PUBLIC });
  });
});

test('two apps on one Express server each use their own options', async () => {
  const express = new ExpressAdapter().getInstance();
  const mount = async (prefix: string, options: EnTTModuleOptions) => {
    @Module({ imports: [EnTTModule.forRoot(options)], controllers: [Accounts] })
    class Root {}
    // Under Nest 11, the first app's 404 would answer for the second.
    const adapter = Object.assign(new ExpressAdapter(express), { setNotFoundHandler() {} });
    const app = await NestFactory.create(Root, adapter, {
      logger: false,
      forceCloseConnections: true,
    });
    return app.setGlobalPrefix(prefix).init();
  };
  const apps = [await mount('lax', {}), await mount('strict', { unknownKeys: 'reject' })];
  try {
    await apps[0]!.listen(0, '127.0.0.1');
    const url = await apps[0]!.getUrl();
    const request = { method: 'POST', body: new URLSearchParams('unit_price=1&more=1') };
    expect((await fetch(`${url}/lax`, request)).status).toBe(201);
    expect((await fetch(`${url}/strict`, request)).status).toBe(400);
  } finally {
    await Promise.all(apps.map((app) => app.close()));
  }
});
