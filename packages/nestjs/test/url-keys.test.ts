import { describe, expect, test } from '@jest/globals';
import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { Integer, Property, Serializable } from 'entt-models';
import { EnTTModule } from 'entt-models/nestjs';
import { MAJOR, refusals, useServer, type Platform, type Setup } from './support/app';
import { receive, received } from './support/received';

class Paging {
  @Property(Integer) @Serializable({ alias: 'page[size]' }) size = 20;
  @Property([String]) @Serializable({ alias: 'filter[tags][]' }) tags: string[] = [];
  @Property([Integer]) ids: number[] = [];
}

const SETUPS: [string, Platform, Setup][] = [
  ['Express', 'express', {}],
  ["Express's nesting parser", 'express', { prepare: (app) => app.set('query parser', 'extended') }],
  ['Fastify', 'fastify', {}],
];

describe.each(SETUPS)('keys of a URL under %s', (_name, platform, setup) => {
  @Controller()
  class Keys {
    @Delete('users/:id') remove(@Param('id') id: number) {
      receive(id);
    }
    @Get(platform === 'express' && MAJOR > 10 ? 'years{/:year}' : 'years/:year?') years(
      @Param('year') year?: number,
    ) {
      receive(year);
    }
    @Get('keys') keys(@Query('page[size]') size: number, @Query('page[number]') number: number) {
      receive(size, number);
    }
    @Get('model') model(@Query() paging: Paging) {
      receive(paging);
    }
    @Post('body') body(@Body() paging: Paging, @Body('page[size]') size: number) {
      receive(paging.size, size);
    }
  }

  const imports = [EnTTModule.forRoot({ unknownKeys: 'reject' })];
  const server = useServer(platform, { imports, controllers: [Keys], ...setup });

  test.each(['%20', '%09%20'])('a blank path value is refused: %s', async (blank) => {
    expect(refusals(await server.send('DELETE', `/users/${blank}`))).toEqual(['id: required']);
    expect(received).toEqual([]);
  });

  test('an optional path value may be absent', async () => {
    await server.get('/years');
    expect(received).toStrictEqual([undefined]);
  });

  test('a key with brackets is read at its path', async () => {
    await server.get('/keys?page[size]=5&page[number]=2');
    expect(received).toEqual([5, 2]);
    await server.get('/keys');
    expect(received).toStrictEqual([undefined, undefined]);
    expect(refusals(await server.get('/keys?page[size]=x'))).toEqual(['page.size: wrongType']);
  });

  test('so is an alias with brackets, beside keys that nest', async () => {
    await server.get('/model?page[size]=5&filter[tags][]=a&filter[tags][]=b&ids[]=1');
    expect(received).toEqual([{ size: 5, tags: ['a', 'b'], ids: [1] }]);
    expect(refusals(await server.get('/model?page[size]=x&size=1'))).toEqual([
      'page.size: wrongType',
      'size: unknownKey',
    ]);
  });

  test('such a name is the same in a form and in JSON', async () => {
    for (const body of [new URLSearchParams('page[size]=5'), { 'page[size]': 5 }]) {
      expect((await server.post('/body', body)).status).toBe(201);
      expect(received).toEqual([5, 5]);
    }
  });
});
