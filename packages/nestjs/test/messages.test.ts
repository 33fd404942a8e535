import { afterAll, describe, expect, test } from '@jest/globals';
import { Body, Controller, Post, Query } from '@nestjs/common';
import { MessagePattern, type ClientProxy } from '@nestjs/microservices';
import { firstValueFrom } from 'rxjs';
import { refusals, useServer } from './support/app';
import { Account } from './support/models';
import { clientFor, tcpOptions } from './support/service';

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
    let client: ClientProxy;
    const server = useServer('express', {
      controllers: [Accounts],
      async prepare(app) {
        const options = await tcpOptions();
        ({ client } = clientFor(options));
        app.connectMicroservice(options, { inheritAppConfig });
        await app.startAllMicroservices();
      },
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
