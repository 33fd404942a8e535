import { describe, expect, test } from '@jest/globals';
import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { create } from 'entt-models';
import { EnTTInterceptor, EnTTPipe, Returns } from 'entt-models/nestjs';
import { MAJOR, PLATFORMS, refusals, useServer, useStarter } from './support/app';
import { Account, Line, Search } from './support/models';
import { receive, received } from './support/received';

const ROW = { id: 1, userName: 'buyer', password: 'long enough to pass' };

@Controller()
class Global {
  @Post('line') line(@Body() line: Line) {
    receive(line);
  }
  @Get('search/:id') search(@Param('id') id: number, @Query() search: Search) {
    receive(id, search);
  }
  @Post('erased') erased(@Body() lines: Line[]) {
    receive(lines);
  }
  @Get('account') account() {
    return { account: create(Account, ROW) };
  }
  @Get('row') @Returns(Account) row() {
    return ROW;
  }
}

@Controller()
class Local {
  @Post('lines') lines(@Body(new EnTTPipe({ type: [Line], messages: { required: 'fehlt' } })) lines: Line[]) {
    receive(lines);
  }
  @Post('form') form(@Body(new EnTTPipe({ source: 'form' })) line: Line) {
    receive(line);
  }
  @Get('row') @Returns(Account) row() {
    return ROW;
  }
}

describe.each(PLATFORMS)('without the module, on %s', (platform) => {
  describe('the pipe and the interceptor as global providers', () => {
    const server = useServer(platform, {
      imports: [],
      controllers: [Global],
      providers: [
        { provide: APP_PIPE, useClass: EnTTPipe },
        { provide: APP_INTERCEPTOR, useClass: EnTTInterceptor },
      ],
    });

    test('check bodies, queries and paths', async () => {
      await server.post('/line', { unit_price: 1 });
      expect(received[0]).toBeInstanceOf(Line);
      await server.get('/search/4?page=2');
      expect(received).toEqual([4, { page: 2 }]);
      expect(refusals(await server.get('/search/x'))).toEqual(['id: wrongType']);
      // A pipe alone cannot tell the empty object of Express 4 from one that was sent.
      const missing = platform === 'express' && MAJOR === 10 ? 'unit_price' : '';
      expect(refusals(await server.post('/line'))).toEqual([`${missing}: required`]);
    });

    test('do not let an erased type through, at the first request or later', async () => {
      for (const attempt of [1, 2]) {
        expect((await server.post('/erased', [{}])).status).toBe(500);
        expect(server.logs.filter((line) => line.includes('erased'))).toHaveLength(attempt);
      }
      expect(received).toEqual([]);
    });

    test('write models, and a declared row only once', async () => {
      expect((await server.get('/account')).body).toEqual({ account: { id: 1, user_name: 'buyer' } });
      expect((await server.get('/row')).body).toEqual({ id: 1, user_name: 'buyer' });
    });
  });

  describe('single routes', () => {
    const server = useServer(platform, { imports: [], controllers: [Local] });

    test('take a pipe with options', async () => {
      expect((await server.post('/lines', [{}])).body.issues).toMatchObject([
        { path: [0, 'unit_price'], message: 'fehlt' },
      ]);
      await server.post('/form', new URLSearchParams('unit_price=2.5'));
      expect(received).toEqual([{ quantity: 1, unitPrice: 2.5 }]);
    });

    test('need nothing but @Returns to filter a row', async () => {
      expect((await server.get('/row')).body).toEqual({ id: 1, user_name: 'buyer' });
    });
  });

  const start = useStarter(platform);

  test('a pipe can warn of an erased type, once', async () => {
    const prepare = (app: any) => app.useGlobalPipes(new EnTTPipe({ onErasedType: 'warn' }));
    const server = await start({ imports: [], controllers: [Global], prepare });
    await server.post('/erased', [{}]);
    await server.post('/erased', [{}]);
    expect(received).toEqual([[{}]]);
    expect(server.logs).toEqual([expect.stringContaining('@Body()')]);
  });
});
