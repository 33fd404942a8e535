import { describe, expect, test } from '@jest/globals';
import {
  Body,
  Controller,
  Post,
  StandardSchemaValidationPipe,
  Get,
  Param,
  Query,
  SerializeOptions,
} from '@nestjs/common';
import { MessagePattern, Payload } from '@nestjs/microservices';
import { Integer, Property, standardSchema } from 'entt-models';
import { Returns } from 'entt-models/nestjs';
import { z } from 'zod';
import { PLATFORMS, refusals, useServer, useStarter } from './support/app';
import { documentOf, json, ref, VERSIONS } from './support/documents';
import { Line, Account } from './support/models';
import { receive, received } from './support/received';
import { route } from './support/route';
import { clientFor, tcpOptions } from './support/service';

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

class Paging {
  @Property(Integer) page!: number;
}

class Signup {
  @Property(Account) account!: Account;
}

describe('a model as a schema', () => {
  const start = useStarter('express');
  const prepare = (app: any) => app.useGlobalPipes(new StandardSchemaValidationPipe());

  @Controller()
  class Accounts {
    @Get('pages/:page') pages(
      @Query({ schema: standardSchema(Paging) }) query: any,
      @Param('page', { schema: standardSchema(Integer) }) page: any,
    ) {
      return [query.page, page];
    }
    @Post() @Returns(Account) add(@Body({ schema: standardSchema(Signup) }) _signup: any) {}
  }

  test('reads the text of a query and a path', async () => {
    const server = await start({ controllers: [Accounts], prepare });
    expect((await server.get('/pages/3?page=2')).body).toEqual([2, 3]);
    expect((await server.get('/pages/3?page=x')).status).toBe(400);
  });

  test.each(VERSIONS)('keeps both forms of a nested model in the document of %s', async (version) => {
    const { paths, components } = await documentOf(
      (await start({ controllers: [Accounts], prepare })).app,
      version,
    );
    const { Account: output, AccountInput: input } = components.schemas;
    expect(json(paths['/'].post.requestBody).properties.account).toEqual(ref('AccountInput'));
    expect([output.required, input.required]).toEqual([
      ['id', 'user_name'],
      ['user_name', 'password'],
    ]);
    expect(paths['/pages/{page}'].get.parameters).toContainEqual(
      expect.objectContaining({ in: 'query', name: 'page' }),
    );
  });

  test('stops the start in @SerializeOptions, where it would read a result as input', async () => {
    const controllers = [route(Body(), [String], SerializeOptions({ schema: Line }))];
    await expect(start({ controllers })).rejects.toThrow('Replace the option with @Returns');
  });

  test.each([true, false])(
    "checks a hybrid app's messages (inheritAppConfig: %s)",
    async (inheritAppConfig) => {
      @Controller()
      class Lines {
        @MessagePattern('line') line(@Payload({ schema: Line }) line: any) {
          receive(line);
        }
      }
      const options = await tcpOptions();
      await start({
        controllers: [Lines],
        async prepare(app) {
          prepare(app).connectMicroservice(options, { inheritAppConfig });
          await app.startAllMicroservices();
        },
      });
      const { client, send } = clientFor(options);
      await send('line', { unit_price: 'free' });
      expect(received).toEqual([]);
      await send('line', { unit_price: 2 });
      await client.close();
      expect(received).toEqual([Line.create({ unitPrice: 2 })]);
    },
  );
});
