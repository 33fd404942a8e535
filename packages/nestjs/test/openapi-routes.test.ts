import { describe, expect, test } from '@jest/globals';
import { Body, Controller, Get, Injectable, Module, Param, Post, Query, UsePipes } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ApiOkResponse, ApiProperty, SwaggerModule } from '@nestjs/swagger';
import { Property } from 'entt-models';
import { EnTTModule, EnTTPipe, Returns } from 'entt-models/nestjs';
import { useStarter } from './support/app';
import { documentOf, json, ref } from './support/documents';
import { Account, Customer, Line } from './support/models';

const start = useStarter('express');

describe('an inherited route', () => {
  abstract class Accounts {
    @Post(':team') create(
      @Param('team') team: string,
      @Query('note') _note: string,
      @Body() account: Account,
    ) {
      return { team, role: account.role };
    }
  }
  @Controller('users')
  class Users extends Accounts {}
  @Controller('admins')
  @UsePipes(new EnTTPipe({ context: 'admin' }))
  class Admins extends Accounts {}

  test('has all its parameters, and the context of its own controller', async () => {
    const { paths } = await documentOf((await start({ controllers: [Users, Admins] })).app);
    const operations = [paths['/users/{team}'].post, paths['/admins/{team}'].post];
    for (const { parameters } of operations)
      expect(parameters.map(({ name }: any) => name).sort()).toEqual(['note', 'team']);
    expect(operations.map(({ requestBody }) => json(requestBody))).toEqual([
      ref('Account'),
      ref('AccountAdmin'),
    ]);
    expect(operations.map(({ operationId }) => operationId)).toEqual(['Users_create', 'Admins_create']);
  });

  test('still answers once it has been described', async () => {
    const server = await start({ controllers: [Users, Admins], prepare: documentOf });
    const account = { user_name: 'ann', password: 'a very long phrase', role: 'owner' };
    expect((await server.post('/admins/red', account)).body).toEqual({ team: 'red', role: 'owner' });
    expect(Admins.prototype.create).toBe(Accounts.prototype.create);
  });
});

describe('an app in preview mode', () => {
  @Injectable()
  class Settings {
    limits = { depth: 5 };
  }
  @Module({ providers: [Settings], exports: [Settings] })
  class SettingsModule {}

  @Injectable()
  class AdminPipe extends EnTTPipe {
    constructor() {
      super({ context: 'admin' });
    }
  }

  @Controller()
  class Lines {
    @Post() @Returns(Line) create(@Body() _line: Line) {}
    @Post('admins') admin(@Body(AdminPipe) _account: Account) {}
  }

  test.each([
    ['forRoot', () => EnTTModule.forRoot()],
    ['forRoot with another 400', () => EnTTModule.forRoot({ exceptionFactory: () => new Error() })],
    [
      'forRootAsync',
      () =>
        EnTTModule.forRootAsync({
          imports: [SettingsModule],
          inject: [Settings],
          useFactory: ({ limits }: Settings) => ({ limits: { depth: limits.depth } }),
        }),
    ],
  ])('has the document of the running app, with %s', async (_, module) => {
    @Module({ imports: [module()], controllers: [Lines] })
    class Previewed {}
    const app = await NestFactory.create(Previewed, { preview: true, logger: false, abortOnError: false });
    const previewed = await documentOf(app);
    expect(previewed.components.schemas.Line.required).toContain('unit_price');
    expect(previewed).toEqual(
      await documentOf((await start({ imports: [module()], controllers: [Lines] })).app),
    );
  });
});

test('two apps with one controller each get their own document', async () => {
  @Controller()
  class Lines {
    @Post() create(@Body() _line: Line) {}
  }
  const first = await start({ controllers: [Lines] });
  const imports = [EnTTModule.forRoot({ exceptionFactory: () => new Error() })];
  const second = await start({ imports, controllers: [Lines] });
  expect(Object.keys((await documentOf(first.app)).paths['/'].post.responses)).toEqual(['201', '400']);
  expect(Object.keys((await documentOf(second.app)).paths['/'].post.responses)).toEqual(['201']);
});

test('a type that is written by hand beside @Returns is shown', async () => {
  class Envelope {
    @ApiProperty() data!: Customer;
  }
  @Controller()
  class Wrapped {
    @Get() @Returns(Customer) @ApiOkResponse({ type: Envelope, description: 'Wrapped' }) get() {}
  }
  const { paths } = await documentOf((await start({ controllers: [Wrapped] })).app);
  expect(json(paths['/'].get.responses[200])).toEqual(ref('Envelope'));
});

test('the metadata that the plugin writes for swc gives comments and return types', async () => {
  class Note {
    @Property(String) text!: string;
  }
  @Controller()
  class Notes {
    @Post() create(@Body() _note: Note) {}
  }
  const { app } = await start({ controllers: [Notes] });
  const found = (type: object, members: object) => [[Promise.resolve({ It: type }), { It: members }]];
  await SwaggerModule.loadPluginMetadata(async () => ({
    '@nestjs/swagger': {
      models: found(Note, { text: { required: true, type: () => String, description: 'In Markdown' } }),
      controllers: found(Notes, { create: { type: [Note] } }),
    },
  }));
  const { paths, components } = await documentOf(app);
  expect(json(paths['/'].post.responses[201])).toEqual({ type: 'array', items: ref('Note') });
  expect(components.schemas.Note.properties.text).toEqual({ type: 'string', description: 'In Markdown' });
});
