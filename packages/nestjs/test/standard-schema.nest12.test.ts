import { describe, expect, test } from '@jest/globals';
import { Body, Controller, Post, StandardSchemaValidationPipe } from '@nestjs/common';
import { z } from 'zod';
import { PLATFORMS, refusals, useServer, useStarter } from './support/app';
import { Line } from './support/models';
import { route } from './support/route';

@Controller()
class Schemas {
  @Post('zod') zod(@Body({ schema: z.object({ size: z.number() }) }) _body: { size: number }) {}
  @Post('line') line(@Body() _line: Line) {}
}

describe.each(PLATFORMS)("beside Nest's Standard Schema pipe on %s", (platform) => {
  const server = useServer(platform, {
    controllers: [Schemas],
    prepare: (app) => app.useGlobalPipes(new StandardSchemaValidationPipe()),
  });

  test('a parameter with a schema is left to that pipe, and does not count as erased', async () => {
    expect((await server.post('/zod', { size: 1 })).status).toBe(201);
    expect((await server.post('/zod', {})).body.message).toEqual([
      expect.stringContaining('expected number'),
    ]);
    expect(refusals(await server.post('/line', {}))).toEqual(['unit_price: required']);
  });
});

describe('a schema that no pipe applies', () => {
  const start = useStarter('express');

  test('gets a warning', async () => {
    expect((await start({ controllers: [Schemas] })).logs).toEqual([
      expect.stringContaining('Schemas.zod @Body()'),
    ]);
  });

  test('stops the start if it is a model', async () => {
    const controllers = [route(Body({ schema: Line }), [Object])];
    await expect(start({ controllers })).rejects.toThrow('StandardSchemaValidationPipe');
  });
});
