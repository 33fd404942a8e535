import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { Body, Controller, Post, Query } from '@nestjs/common';
import { ClientProxyFactory, MessagePattern, Transport, type ClientProxy } from '@nestjs/microservices';
import type { AddressInfo, Server } from 'node:net';
import { firstValueFrom } from 'rxjs';
import { refusals, useServer } from './support/app';
import { Account } from './support/models';

@Controller()
class Accounts {
  @Post() @MessagePattern('add') add(@Body() account: Account, @Query('page') _page: number) {
    return { account, isInstance: account instanceof Account };
  }
}

const ACCOUNT = { user_name: 'buyer', password: 'long enough to pass' };
const REPLY = { account: { user_name: 'buyer' }, isInstance: true };

describe.each([false, true])(
  'a method that is a route and a message handler (inheritAppConfig: %s)',
  (inheritAppConfig) => {
    const host = '127.0.0.1';
    const server = useServer('express', {
      controllers: [Accounts],
      async prepare(app) {
        app.connectMicroservice(
          { transport: Transport.TCP, options: { host, port: 0 } },
          { inheritAppConfig },
        );
        await app.startAllMicroservices();
      },
    });
    let client: ClientProxy;
    beforeAll(() => {
      const { port } = server.app.getMicroservices()[0]!.unwrap<Server>().address() as AddressInfo;
      client = ClientProxyFactory.create({ transport: Transport.TCP, options: { host, port } });
    });
    afterAll(() => client.close());

    test('is checked and written over TCP', async () => {
      expect(await firstValueFrom(client.send('add', ACCOUNT))).toEqual(REPLY);
      await expect(firstValueFrom(client.send('add', { user_name: 'buyer' }))).rejects.toMatchObject({
        issues: [{ path: ['password'], code: 'required' }],
      });
    });

    test('is checked and written over HTTP', async () => {
      expect((await server.post('/', ACCOUNT)).body).toEqual(REPLY);
      expect(refusals(await server.post('/', { user_name: 'buyer' }))).toEqual(['password: required']);
    });
  },
);
