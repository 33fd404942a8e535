import { beforeAll, describe, expect, test } from '@jest/globals';
import { Module, ValidationPipe, type INestApplication } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { constraint } from 'entt-models/class-validator';
import { IsOptional } from 'class-validator';
import { check, safeParse, toJsonSchema } from 'entt-models';
import { EnTTModule } from 'entt-models/nestjs';
import { join } from 'node:path';
import { load } from './support/packages';
import { fixture, project } from './support/project';

describe('a converted app', () => {
  const app = project(fixture('shop'));
  const from = (file: string) => load(join(app.folder, file));
  let output: string;
  beforeAll(() => void ({ output } = app.migrate('--write', '--pipe', '{"whitelist":true}')));

  test('does not change in a second run', () => {
    const again = app.migrate();
    expect(again).toEqual({ code: 0, output: 'Nothing to convert.\n' });
  });

  test('is told what to install, and how to add the module', () => {
    expect(output).toContain('npm install entt-models validator @types/validator');
    expect(output).toContain('Add EnTTModule.forRoot()');
  });

  test('keeps its messages, and those of its own constraints', () => {
    const messagesOf = (model: string, input: object) => {
      const result = safeParse(from('basics')[model], input, { skipAsync: true });
      return result.ok ? [] : result.issues.map(({ message }) => message);
    };
    expect(messagesOf('Scalars', { count: 'x', note: 1 })).toEqual(
      expect.arrayContaining(['needs a name', 'needs a count', 'note is no text']),
    );
    expect(messagesOf('Signup', { handle: 'a', name: 'b', password: 'c' })).toEqual([
      'must repeat the password',
    ]);
  });

  test('says in its schema what @ApiProperty said', () => {
    const { properties, $defs } = toJsonSchema(from('basics').Scalars) as any;
    expect(properties.name).toMatchObject({ type: 'string', description: 'Shown to buyers' });
    expect($defs.Size).toEqual({ type: 'string', enum: ['s', 'l'] });
    expect(toJsonSchema(from('basics').Conversions).properties).toMatchObject({
      page: { anyOf: [{ type: 'integer', minimum: 1 }, { type: 'null' }] },
    });
    expect(app.read('basics.ts')).not.toContain('ApiProperty');
  });

  test("validates by its own calls, with errors in class-validator's shape", async () => {
    const { errorsIn } = from('calls');
    const [error] = await errorsIn(from('basics').Signup, { handle: ' A ', name: 'abc' });
    expect(error).toMatchObject({
      property: 'name',
      value: 'abc',
      constraints: { isFree: 'name: abc is taken' },
    });
    expect(
      await errorsIn(from('relatives').Order, { first: { sku: 'a' }, lines: [{ sku: 1 }] }),
    ).toMatchObject([{ property: 'lines', children: [{ property: '0', children: [{ property: 'sku' }] }] }]);
    expect(await errorsIn(from('relatives').Line, { sku: 'a' })).toEqual([]);
    expect(await errorsIn(class Other {}, {})).toMatchObject([
      { constraints: { unknownValue: expect.any(String) } },
    ]);
  });

  test('starts under NestJS beside the stock pipe, and checks its erased parameters', async () => {
    await serving(
      from('app').Shop,
      async (send) => {
        expect(await send('POST', '/signups', { handle: ' Ab ', name: 'b', stray: 1 })).toEqual({
          handle: 'ab',
          name: 'b',
        });
        expect(await send('PUT', '/lines', [{ sku: 'a' }])).toEqual([{ sku: 'a', quantity: 1 }]);
        expect(await send('PUT', '/lines', [{ sku: 1 }])).toMatchObject({ statusCode: 400 });
        expect(await send('PATCH', '/lines', { quantity: 2 })).toEqual({ quantity: 2 });
        expect(await send('GET', '/search?email=A@example.com&page=2&tags=a,b&isArchived=no')).toEqual({
          email: 'a@example.com',
          page: 2,
          tags: ['a', 'b'],
          isArchived: false,
          limit: 10,
        });
      },
      new ValidationPipe({ whitelist: true }),
    );
  });
});

test("a pipe's own transform still sees the raw body before the check", async () => {
  const app = project({
    'app.ts': `import { Body, Controller, Injectable, Post, UsePipes, ValidationPipe } from '@nestjs/common';
      import { IsString } from 'class-validator';
      class Note { @IsString() text!: string; }
      @Injectable()
      class Filling extends ValidationPipe {
        constructor() { super({ whitelist: true }); }
        transform(value: any, metadata: any) { return super.transform({ text: value.old, ...value }, metadata); }
      }
      @Controller()
      export class Notes { @Post() @UsePipes(Filling) add(@Body() note: Note) { return note; } }`,
  });
  expect(app.migrate('--write').output).toContain('Converted 1 class');
  await serving(load(join(app.folder, 'app')).Notes, async (send) => {
    expect(await send('POST', '/', { old: 'a' })).toEqual({ text: 'a' });
    expect(await send('POST', '/', { old: 1 })).toMatchObject({ statusCode: 400 });
  });
});

test('class-transformer still makes the instances that it made apart from a check', () => {
  const files = {
    'app.ts': `import { OmitType } from '@nestjs/mapped-types';
      import { Expose, plainToInstance, Type } from 'class-transformer';
      import { IsString } from 'class-validator';
      class Row { @Expose() @Type(() => String) @IsString() id!: string; @Expose() @IsString() secret!: string; }
      class Shown extends OmitType(Row, ['secret']) {}
      const mapTo = (type: any, row: object) => plainToInstance(type, row, { excludeExtraneousValues: true });
      export const shown = mapTo(Shown, { id: 7, secret: 's', other: 1 });`,
  };
  const app = project(files);
  expect(app.migrate('--write').output).toContain('Converted 2 classes');
  expect({ ...load(join(app.folder, 'app')).shown }).toEqual({ id: '7' });
});

test('a subclass in another file imports what the rules that it repeats need', () => {
  const app = project({
    'base/base.ts': `import { IsOptional, MaxLength } from 'class-validator';
      export const LIMIT = 3;
      export class Base { @MaxLength(LIMIT) name?: string; }`,
    'child.ts': `import { IsOptional } from 'class-validator';
      import { Base } from './base/base';
      const LIMIT = 99, Property = 1;
      export class Child extends Base { @IsOptional() override name?: string; }`,
  });
  app.migrate('--write');
  const { Child } = load(join(app.folder, 'child'));
  expect([{}, { name: 'abc' }, { name: 'abcd' }].map((input) => safeParse(Child, input).ok)).toEqual([
    true,
    true,
    false,
  ]);
});

test.each([
  ['a condition', IsOptional(), 'cannot run a conditionalValidation'],
  ['a decorator of another kind', () => {}, 'needs a decorator that registers'],
])('constraint() refuses %s, which would check nothing', (_name, decorator, message) => {
  expect(() => check('a', constraint(decorator))).toThrow(message);
});

async function serving(
  controller: new () => object,
  use: (send: (method: string, path: string, body?: object) => Promise<unknown>) => Promise<void>,
  ...pipes: ValidationPipe[]
) {
  @Module({ imports: [EnTTModule.forRoot()], controllers: [controller] })
  class App {}
  const server: INestApplication = await NestFactory.create(App, { logger: false, abortOnError: false });
  await server.useGlobalPipes(...pipes).listen(0, '127.0.0.1');
  const url = await server.getUrl();
  const headers = { 'content-type': 'application/json' };
  await use(async (method, path, body) =>
    (await fetch(url + path, { method, headers, body: JSON.stringify(body) })).json(),
  ).finally(() => server.close());
}
