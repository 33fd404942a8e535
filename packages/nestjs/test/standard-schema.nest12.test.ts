import { describe, expect, test } from '@jest/globals';
import { Body, Controller, Post, StandardSchemaValidationPipe } from '@nestjs/common';
import { z } from 'zod';
import { PLATFORMS, refusals, useServer } from './support/app';
import { Line } from './support/models';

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
