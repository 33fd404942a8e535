import { describe, expect, test } from '@jest/globals';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Module,
  Param,
  Patch,
  Post,
  Query,
  UseInterceptors,
  ValidationPipe,
} from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { Exclude } from 'class-transformer';
import { IsEmail } from 'class-validator';
import { create } from 'entt-models';
import { EnTTModule, EnTTPipe, Returns } from 'entt-models/nestjs';
import { PLATFORMS, refusals, useServer, type Setup } from './support/app';
import { Account, Line, ORDER, Order, Search } from './support/models';
import { receive, received } from './support/received';

class Invitation {
  @IsEmail() email!: string;
}

class Team {
  @Exclude() token = 'secret';
  @Exclude() self = this;
  constructor(readonly owner?: Account) {}
}

const ROW = { id: 1, userName: 'buyer', password: 'long enough to pass' };

@Controller()
@UseInterceptors(ClassSerializerInterceptor)
class Mixed {
  @Post('order') order(@Body() order: Order) {
    receive(order);
  }
  @Post('lines') lines(@Body(new EnTTPipe({ type: [Line] })) lines: Line[]) {
    receive(lines);
  }
  @Patch('order') change(@Body(new EnTTPipe({ patch: true })) changes: Order) {
    receive(changes);
  }
  @Post('teams/:id') invite(
    @Param('id') id: number,
    @Query() search: Search,
    @Body() invitation: Invitation,
  ) {
    receive(id, search, invitation);
  }
  @Get('teams') teams() {
    return [new Team(), new Team(create(Account, ROW))];
  }
  @Get('row') @Returns(Account) row() {
    return ROW;
  }
}

@Module({ providers: [{ provide: APP_PIPE, useValue: new ValidationPipe({ whitelist: true }) }] })
class StockModule {}

const globally = (options: object): Setup => ({
  prepare: (app) => app.useGlobalPipes(new ValidationPipe(options)),
});

const SETUPS: [string, Setup][] = [
  ['whitelist', globally({ whitelist: true })],
  [
    'transform and validateCustomDecorators',
    globally({ whitelist: true, forbidUnknownValues: true, transform: true, validateCustomDecorators: true }),
  ],
  ['whitelist, registered first', { imports: [StockModule, EnTTModule.forRoot()] }],
];

describe.each(PLATFORMS)('beside class-validator on %s', (platform) => {
  describe.each(SETUPS)('a ValidationPipe with %s', (_name, setup) => {
    const server = useServer(platform, { controllers: [Mixed], ...setup });

    test('leaves models, lists and patches whole', async () => {
      await server.post('/order', ORDER);
      expect(received[0]).toStrictEqual(Order.parse(ORDER));
      await server.post('/lines', ORDER.lines);
      expect(received[0]).toStrictEqual(Order.parse(ORDER).lines);
      await server.send('PATCH', '/order', { placed_at: '2027-02-01' });
      expect(Order.parse(ORDER).patch(received[0]).placedAt).toEqual(new Date('2027-02-01'));
    });

    test('still checks and strips its own classes, on the same route', async () => {
      await server.post('/teams/4?page=2', { email: 'desk@example.com', isAdmin: true });
      expect(received).toEqual([4, { page: 2 }, { email: 'desk@example.com' }]);
      expect((await server.post('/teams/4', { email: 'no' })).body.message).toEqual([
        'email must be an email',
      ]);
      const answer = await server.post('/teams/4?page=0', { email: 'desk@example.com' });
      expect(refusals(answer)).toEqual(['page: notGreaterThanOrEqualTo']);
    });

    test('and a ClassSerializerInterceptor hide the fields of both kinds of class', async () => {
      expect((await server.get('/teams')).body).toEqual([{}, { owner: { id: 1, user_name: 'buyer' } }]);
      expect((await server.get('/row')).body).toEqual({ id: 1, user_name: 'buyer' });
    });
  });
});
