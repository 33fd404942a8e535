import { describe, expect, test } from '@jest/globals';
import {
  Body,
  Controller,
  DefaultValuePipe,
  Get,
  ParseArrayPipe,
  Post,
  Query,
  UploadedFile,
  UsePipes,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Integer } from 'entt-models';
import { EnTTModule, EnTTPipe, Returns } from 'entt-models/nestjs';
import { refusals, useStarter } from './support/app';
import { Account, Card, Invoice, Line, Order } from './support/models';
import { receive, received } from './support/received';
import { route } from './support/route';

const start = useStarter('express');

describe('a parameter whose type was erased', () => {
  @Controller()
  class Erased {
    @Post('list') list(@Body() _lines: Line[]) {}
    @Post('union') union(@Body() _payment: Card | Invoice) {}
    @Post('partial') partial(@Body(EnTTPipe) _changes: Partial<Order>) {}
    @Post('key') key(@Body('lines') _lines: Line[]) {}
    @Get('ids') ids(@Query('ids') _ids: number[]) {}
    @Get('text') text(@Query('q') _q: string | undefined) {}
    @Get('kind') kind(@Query('kind', new EnTTPipe()) _kind: 1 | 'one') {}
    @Get('piped') piped(@Query('ids', ParseArrayPipe) _ids: string[]) {}
    @Post('known') known(@Body() _line: Line) {}
  }
  const named = (message: string) => message.match(/(?<=^ {2}).*/gm);
  const ERASED = [
    'Erased.list @Body()',
    'Erased.union @Body()',
    'Erased.partial @Body()',
    "Erased.key @Body('lines')",
    "Erased.ids @Query('ids')",
    "Erased.kind @Query('kind')",
  ];

  test('stops the start, with all such parameters and the fix', async () => {
    const error = await start({ controllers: [Erased] }).catch((thrown) => thrown);
    expect(named(error.message)).toEqual(ERASED);
    expect(error.message).toContain('new EnTTPipe({ type: [Line] })');
  });

  test('can be only a warning, while the other parameters are checked', async () => {
    const server = await start({
      imports: [EnTTModule.forRoot({ onErasedType: 'warn' })],
      controllers: [Erased],
    });
    expect(server.logs.map(named)).toEqual([ERASED]);
    expect(refusals(await server.post('/known', {}))).toEqual(['unit_price: required']);
  });

  test.each([
    ['a compiler that emits no types', undefined],
    ['an import cycle', [undefined]],
    ['a type-only import', [Function]],
  ])('is found after %s', async (_name, types) => {
    await expect(start({ controllers: [route(Body(), types)] })).rejects.toThrow('Sample.act @Body()');
  });

  test('works without emitted types once it is declared', async () => {
    const server = await start({ controllers: [route(Body(new EnTTPipe({ type: () => Line })), undefined)] });
    await server.post('/', { unit_price: 1 });
    expect(received[0]).toBeInstanceOf(Line);
  });
});

describe('a mistake in a declaration', () => {
  test.each([
    ['an unknown context', () => route(Body(new EnTTPipe({ context: 'admn' })), [Account]), /admn/],
    [
      'an unknown context on a key',
      () => route(Body('a', new EnTTPipe({ context: 'admn' })), [Account]),
      /admn/,
    ],
    [
      'an unknown response context',
      () => route(Body(), [Line], Returns(Account, { context: 'admn' })),
      /admn/,
    ],
    ['a class that is no model', () => route(Body(new EnTTPipe({ type: URL })), [URL]), /URL is not a model/],
    [
      'options for a class that is no model',
      () => route(Body(new EnTTPipe({ unknownKeys: 'reject' })), [URL]),
      /URL is not a model/,
    ],
    [
      'a patch of a list',
      () => route(Body(new EnTTPipe({ type: [Line], patch: true })), [Array]),
      /patch needs a model/,
    ],
    ['a pipe on another kind of parameter', () => route(UploadedFile(new EnTTPipe()), [Line]), /@Validator/],
    ['two response types', () => route(Body(), [Line], Returns(Line), Returns(Order)), /unionOf/],
    [
      'a pipe that would run too late',
      () => route(Query('n', new DefaultValuePipe(1), new EnTTPipe({ type: Integer })), [Number]),
      /list it first/,
    ],
  ])('stops the start and names the route: %s', async (_name, controller, cause) => {
    const error = await start({ controllers: [controller()] }).catch((thrown) => thrown);
    expect(error.message).toMatch(/^Sample\.act: /);
    expect(error.message).toMatch(cause);
  });

  test('is refused at once where that is possible', () => {
    for (const type of [Line, [Line], Integer]) expect(() => new EnTTPipe(type as never)).toThrow('{ type }');
    expect(() => new EnTTPipe({ type: undefined })).toThrow('circular');
    expect(() => Returns(undefined as never)).toThrow('circular');
  });
});

describe('controllers', () => {
  test('that inherit a route each read it with their own pipes', async () => {
    @Controller('members')
    class Members {
      @Post() add(@Body() account: Account) {
        receive(account.role);
      }
    }
    @Controller('admins')
    @UsePipes(new EnTTPipe({ context: 'admin' }))
    class Admins extends Members {}

    const body = { user_name: 'buyer', password: 'long enough to pass', role: 'owner' };
    for (const controllers of [
      [Members, Admins],
      [Admins, Members],
    ]) {
      const server = await start({ controllers });
      await server.post('/admins', body);
      expect(received).toEqual(['owner']);
      await server.post('/members', body);
      expect(received).toEqual([undefined]);
    }
  });

  test('that got a route from a mixin helper have it checked', async () => {
    const Mixin = route(Body(), [Line]);
    @Controller()
    class Mixed {}
    // As the usual helper does, this also copies `constructor`.
    Object.defineProperties(Mixed.prototype, Object.getOwnPropertyDescriptors(Mixin.prototype));
    const server = await start({ controllers: [Mixed] });
    expect(refusals(await server.post('/', {}))).toEqual(['unit_price: required']);
  });

  test('that an app with the module has used do not go unchecked in an app without it', async () => {
    const controllers = [route(Body(), [Line])];
    await start({ controllers });
    const bare = await start({ imports: [], controllers });
    expect((await bare.post('/', {})).status).toBe(500);
    expect(bare.logs.join()).toContain('EnTTModule.forRoot()');
  });

  test('do not stand in the way of an app without HTTP', async () => {
    const app = await NestFactory.createApplicationContext(EnTTModule.forRoot(), { logger: false });
    expect(app.get(EnTTModule)).toBeInstanceOf(EnTTModule);
    await app.close();
  });
});
