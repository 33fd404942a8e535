import { describe, expect, test } from '@jest/globals';
import { Body, Controller, Get, Headers, Post, UsePipes, ValidationPipe } from '@nestjs/common';
import { delimited, Integer, normalized, Property, Serializable, trim, uuid, Validate } from 'entt-models';
import { EnTTPipe } from 'entt-models/nestjs';
import { PLATFORMS, refusals, useServer } from './support/app';
import { documentOf } from './support/documents';

class Tracing {
  @Property(String) @Validate(uuid()) @Serializable({ alias: 'X-Request-Id' }) id!: string;
  @Property(Integer) @Serializable({ alias: 'x-attempt' }) attempt = 1;
  @Property(delimited(normalized(String, trim)), { optional: true }) xFlags?: string[];
}

class Note {
  @Property(String) text!: string;
}

@Controller()
class Traced {
  @Get() read(@Headers() tracing: Tracing) {
    return { ...tracing, isInstance: tracing instanceof Tracing };
  }
  @Get('raw') raw(@Headers('X-Attempt') attempt: number, @Headers() all: Record<string, string>) {
    return [attempt, all['x-attempt']];
  }
  @Post()
  @UsePipes(new EnTTPipe({ type: Note, patch: true, unknownKeys: 'reject' }))
  change(@Headers() tracing: Tracing, @Body() changes: Partial<Note>) {
    return { attempt: tracing.attempt, changes };
  }
}

const id = '3b241101-e2bb-4255-8caf-4136c566a962';

describe.each(PLATFORMS)('a model in @Headers, on %s', (platform) => {
  const server = useServer(platform, {
    controllers: [Traced],
    prepare: (app) => app.useGlobalPipes(new ValidationPipe({ whitelist: true })),
  });

  test('is read from names in any case, and converted from text', async () => {
    const { body } = await server.get('/', { 'x-REQUEST-id': id, 'X-Attempt': '3', XFLAGS: 'a, b' });
    expect(body).toEqual({ id, attempt: 3, xFlags: ['a', 'b'], isInstance: true });
  });

  test('is refused with a 400 that has the declared names', async () => {
    expect(refusals(await server.get('/', { 'x-attempt': 'many' }))).toEqual([
      'X-Request-Id: required',
      'x-attempt: wrongType',
    ]);
  });

  test("does not take the type, the patch or the unknown keys of its method's pipe", async () => {
    expect((await server.post('/', {}, { 'x-request-id': id })).body).toEqual({ attempt: 1, changes: {} });
    expect(refusals(await server.post('/', {}))).toEqual(['X-Request-Id: required']);
  });

  test('is in the OpenAPI document', async () => {
    const { parameters } = (await documentOf(server.app)).paths['/'].get;
    expect(parameters).toMatchObject([
      { in: 'header', name: 'X-Request-Id', required: true, schema: { format: 'uuid' } },
      { in: 'header', name: 'x-attempt', required: false, schema: { type: 'integer' } },
      { in: 'header', name: 'xFlags', required: false },
    ]);
  });

  test('leaves other header parameters as they are, and logs nothing', async () => {
    expect([(await server.get('/raw', { 'x-attempt': 'many' })).body, server.logs]).toEqual([
      ['many', 'many'],
      [],
    ]);
  });
});
