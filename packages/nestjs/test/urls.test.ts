import { describe, expect, test } from '@jest/globals';
import { Controller, DefaultValuePipe, Get, Param, ParseIntPipe, Query } from '@nestjs/common';
import { DateOnly, Integer, Property } from 'entt-models';
import { EnTTModule, EnTTPipe } from 'entt-models/nestjs';
import { MAJOR, PLATFORMS, refusals, useServer } from './support/app';
import { Account, Customer, Search } from './support/models';
import { receive, received } from './support/received';

class Slot {
  @Property(Integer) room!: number;
  @Property(DateOnly) day!: Date;
}

@Controller()
class Urls {
  @Get('search') search(@Query() search: Search) {
    receive(search);
  }
  @Get('slots/:room/:day') slot(@Param() slot: Slot) {
    receive(slot);
  }
  @Get('items/:id') item(@Param('id') id: number) {
    receive(id);
  }
  @Get('parsed/:id') parsed(@Param('id', ParseIntPipe) id: number) {
    receive(id);
  }
  @Get('scalars') scalars(
    @Query('n') n?: number,
    @Query('on') on?: boolean,
    @Query('at') at?: Date,
    @Query('big') big?: bigint,
  ) {
    receive(n, on, at, big);
  }
  @Get('text') text(@Query('q') q: string) {
    receive(q);
  }
  @Get('ids') ids(@Query('ids', new EnTTPipe({ type: [Integer] })) ids: number[]) {
    receive(ids);
  }
  @Get('filter') filter(@Query('by') by: Customer, @Query('page') page: number) {
    receive(by, page);
  }
  @Get('size') size(
    @Query('size', new EnTTPipe({ type: Integer, optional: true }), new DefaultValuePipe(20)) size: number,
  ) {
    receive(size);
  }
  @Get('as') as(@Query('user', new EnTTPipe({ context: 'admin', optional: true })) user?: Account) {
    receive(user);
  }
}

describe.each(PLATFORMS)('queries and paths on %s', (platform) => {
  const server = useServer(platform, {
    imports: [EnTTModule.forRoot({ unknownKeys: 'reject' })],
    controllers: [Urls],
  });

  test('a query is converted from text', async () => {
    await server.get('/search?page=2&is_archived=false&sizes=8&customer[name]=Depot');
    expect(received[0]).toBeInstanceOf(Search);
    expect(received[0]).toEqual({ page: 2, archived: false, sizes: [8], customer: { name: 'Depot' } });
  });

  test('an empty query gives the defaults', async () => {
    await server.get('/search');
    expect(received[0]).toEqual({ page: 1 });
  });

  test.each([
    ['page=0x10', 'page: wrongType'],
    ['page=0', 'page: notGreaterThanOrEqualTo'],
    ['is_archived=banana', 'is_archived: wrongType'],
    ['sort=a&sort=b', 'sort: wrongType'],
    ['sizes=8&sizes=x', 'sizes.1: wrongType'],
    ['color=red', 'color: unknownKey'],
  ])('?%s is refused', async (query, issue) => {
    expect(refusals(await server.get(`/search?${query}`))).toEqual([issue]);
  });

  test('a key that names a prototype changes none', async () => {
    const answer = await server.get('/search?constructor[prototype][polluted]=1&__proto__[polluted]=1');
    // The parser of Express 4 drops the second by itself.
    const isDropped = platform === 'express' && MAJOR === 10;
    expect(refusals(answer)).toEqual([
      'constructor: unknownKey',
      ...(isDropped ? [] : ['__proto__: unknownKey']),
    ]);
    expect({}).not.toHaveProperty('polluted');
  });

  test('path parameters fill a model', async () => {
    await server.get('/slots/4/2027-03-01');
    expect(received[0]).toEqual({ room: 4, day: new Date('2027-03-01') });
    expect(refusals(await server.get('/slots/4/2027-04-31'))).toEqual(['day: wrongType']);
  });

  test('a single number, boolean, date or bigint is converted by its TypeScript type', async () => {
    await server.get('/items/12');
    expect(received).toEqual([12]);
    await server.get('/scalars?n=1.5&on=false&at=2027-01-05T10:00:00Z&big=9007199254740993');
    expect(received).toEqual([1.5, false, new Date('2027-01-05T10:00:00Z'), 9007199254740993n]);
    expect(refusals(await server.get('/items/12abc'))).toEqual(['id: wrongType']);
  });

  test('such a value may be absent, and is then not 0 or false', async () => {
    await server.get('/scalars?n=');
    expect(received).toStrictEqual([undefined, undefined, undefined, undefined]);
  });

  test('a string, and a parameter with a converter of its own, are left to Nest', async () => {
    await server.get('/text?q=');
    expect(received).toEqual(['']);
    expect((await server.get('/parsed/x')).body.message).toMatch(/numeric string is expected/);
  });

  test.each(['ids=8', 'ids[]=8', 'ids[0]=8'])('?%s is a list', async (query) => {
    await server.get(`/ids?${query}`);
    expect(received).toEqual([[8]]);
  });

  test('a declared key is required', async () => {
    expect(refusals(await server.get('/ids'))).toEqual(['ids: required']);
  });

  test('one parameter does not take the key of another for an unknown one', async () => {
    await server.get('/filter?by[name]=Depot&page=3');
    expect(received).toEqual([expect.any(Customer), 3]);
    expect(refusals(await server.get('/filter?by[name]=Depot&by[age]=3'))).toEqual(['by.age: unknownKey']);
  });

  test('later pipes get the checked value', async () => {
    await server.get('/size');
    expect(received).toEqual([20]);
    await server.get('/size?size=5');
    expect(received).toEqual([5]);
  });

  test('an optional key with a context may be absent', async () => {
    await server.get('/as');
    expect(received).toStrictEqual([undefined]);
    await server.get('/as?user[user_name]=buyer&user[password]=long-enough-to-pass&user[role]=owner');
    expect(received[0].role).toBe('owner');
  });
});
