import { describe, expect, test } from '@jest/globals';
import { Controller, Get, Header, HttpCode, Query, UseGuards, type CanActivate } from '@nestjs/common';
import { Integer, Params } from 'entt-models';
import { PLATFORMS, useServer } from './support/app';

class Deny implements CanActivate {
  canActivate() {
    return false;
  }
}

@Controller()
class Reports {
  @Get('between') @Params(Integer) @UseGuards(Deny) between(@Query('n') n: number) {
    return n;
  }
  @Params(Integer) @Get('above') @UseGuards(Deny) above(@Query('n') n: number) {
    return n;
  }
  @UseGuards(Deny) @Get('below') @Params(Integer) below(@Query('n') n: number) {
    return n;
  }
  @Params(Integer) @Get('open') @HttpCode(202) @Header('x-report', 'yes') async open(@Query('n') n: number) {
    return { n };
  }
}

describe.each(PLATFORMS)('@Params on a route, on %s', (platform) => {
  const server = useServer(platform, { controllers: [Reports] });

  test.each(['above', 'between', 'below'])('keeps the guard from %s the other decorators', async (order) => {
    expect((await server.get(`/${order}?n=1`)).status).toBe(403);
  });

  test('keeps the path, the status and the headers', async () => {
    const { status, headers, body } = await server.get('/open?n=1');
    expect([status, headers.get('x-report'), body]).toEqual([202, 'yes', { n: 1 }]);
  });

  test('still checks the arguments', async () => {
    await expect(server.app.get(Reports).open(1.5)).rejects.toThrow('[0]: must be an integer');
  });
});
