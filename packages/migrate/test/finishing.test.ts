import { describe, expect, test } from '@jest/globals';
import { ClassSerializerInterceptor, ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { cast, safeParse, serialize } from 'entt-models';
import { EnTTModule } from 'entt-models/nestjs';
import { join } from 'node:path';
import { load } from './support/packages';
import { project } from './support/project';
import { answersOf, type Request } from './support/serving';

// The last stage, in which `Bridged` has been renamed to `ModelOptions` and the models work by themselves.

const HEAD = `import { Body, Controller, Get, ParseArrayPipe, Post, Query, ValidationPipe } from '@nestjs/common';
import { ApiProperty, PickType } from '@nestjs/swagger';
import { Exclude, Expose, instanceToPlain, plainToInstance, Transform, Type } from 'class-transformer';
import { IsArray, IsEmpty, IsEnum, IsInt, IsString, MaxLength, ValidateNested } from 'class-validator';
`;

/** The exports of a file as it is, once it is converted, and once it is renamed. */
function stagesOf(source: string, pipe: ValidationPipeOptions = {}) {
  const files = {
    'app.ts': HEAD + source,
    'tsconfig.json': '{ "compilerOptions": { "emitDecoratorMetadata": true } }',
  };
  const app = project(files);
  const { output } = app.migrate('--write', '--pipe', JSON.stringify(pipe));
  expect(output).toContain('and left 0.');
  const renamed = project({ 'app.ts': app.read('app.ts').replaceAll('Bridged', 'ModelOptions') });
  const [original, bridged, finished] = [project(files), app, renamed].map(({ folder }) =>
    load(join(folder, 'app')),
  );
  return { original, bridged, finished, output };
}

/** Gives the bodies of the answers, which have to be the same at each stage. */
async function bodiesOf(source: string, requests: Request[], pipe: ValidationPipeOptions = {}) {
  const { original, bridged, finished } = stagesOf(source, pipe);
  const serve = async ({ App }: any, imports: any[] = []) => {
    const { answers } = await answersOf({ imports, controllers: [App] }, requests, (app) =>
      app
        .useGlobalPipes(new ValidationPipe({ ...pipe, transform: true }))
        .useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector))),
    );
    return answers;
  };
  const before = await serve(original);
  expect(await serve(bridged)).toEqual(before);
  expect(await serve(finished, [EnTTModule.forRoot()])).toEqual(before);
  return before.map(([, body]) => body);
}

test('a row in a field with @Type is written as its class', async () => {
  const [body] = await bodiesOf(
    `class Person {
      @Exclude() hash: string;
      @Expose({ groups: ['admin'] }) salary: number;
      @Transform(({ value }) => value.slice(-1), { toPlainOnly: true }) phone: string;
    }
    const row = { hash: 'a', salary: 1, phone: '12', other: 2 };
    class Page { @Type(() => Person) all = [row]; @Type(() => Person) first = row; }
    @Controller() export class App { @Get() find() { return new Page(); } }`,
    [['GET', '/']],
  );
  expect(body).toEqual({ all: [{ phone: '2', other: 2 }], first: { phone: '2', other: 2 } });
});

test("such a row goes by its own toJSON first, as an ORM's document does", () => {
  const { finished } = stagesOf(
    `class Person { @Exclude() hash: string; }
    export class Page { @Type(() => Person) first: any; }`,
  );
  const first = { inner: { hash: 'a' }, toJSON: () => ({ id: 1, hash: 'a' }) };
  expect(serialize(Object.assign(new finished.Page(), { first }))).toEqual({ first: { id: 1 } });
});

test('so is an instance of another class there', async () => {
  const [body] = await bodiesOf(
    `@Exclude() class Public { @Expose() id = 1; }
    class Private extends Public { @Expose({ toClassOnly: true }) email = 'a'; }
    class Staff { @Exclude() salary: number; }
    class Record { @Expose() salary = 2; @Expose() id = 3; }
    class Page { @Type(() => Public) author = new Private(); @Type(() => Staff) editor = new Record(); }
    @Controller() export class App { @Get() find() { return new Page(); } }`,
    [['GET', '/']],
  );
  expect(body).toEqual({ author: { id: 1 }, editor: { id: 3 } });
});

describe.each([{}, { whitelist: true }])('excludeExtraneousValues, in an app with the pipe %j', (pipe) => {
  const source = (
    call: string,
  ) => `class Owner { @Expose() id: number; @Expose({ name: 'full_name' }) name: string; @IsString() token: string; hash: string; }
    class Whole { @Expose() @Type(() => Owner) owner: Owner; @Expose() size: number; hash: string; }
    export class View extends PickType(Whole, ['owner']) {}
    export class Account { id: number; @Expose() get label() { return '#' + this.id; } }
    export const row = { hash: 'a', size: 1, owner: { id: 1, full_name: 'e', token: 'b', hash: 'c', other: 'd' } };
    const viewOf = (type: any) => plainToInstance(type, row, { excludeExtraneousValues: true });
    @Controller() export class App { @Get() find() { return ${call}; } }`;
  const shown = { owner: { id: 1, full_name: 'e' } };

  test.each(['plainToInstance(View, row, { excludeExtraneousValues: true })', 'viewOf(View)'])(
    'filters each level in %s, and so does cast in its place',
    async (call) => {
      expect(await bodiesOf(source(call), [['GET', '/']], pipe)).toEqual([shown]);
      const { finished, output } = stagesOf(source(call), pipe);
      expect(serialize(cast(finished.View, finished.row))).toEqual(shown);
      expect(cast(finished.Account, { id: 7 })).toHaveProperty('label', '#7');
      expect(output).toMatch(/Before you rewrite these calls.*\n.*app\.ts:10\n/);
    },
  );
});

test('a response is made from any key of an entity that is a model too', async () => {
  const [body] = await bodiesOf(
    `class Row { @Exclude() hash = 'a'; }
    class View { @Expose() hash: string; @Expose({ name: 'post_count' }) posts: number; }
    const row = Object.assign(new Row(), { post_count: 3 });
    @Controller() export class App { @Get() find() { return plainToInstance(View, row, { excludeExtraneousValues: true }); } }`,
    [['GET', '/']],
  );
  expect(body).toEqual({ hash: 'a', post_count: 3 });
});

test('a class that is not seen to be loaded as a response keeps the whitelist', () => {
  const { finished } = stagesOf(
    `export class Unseen { @IsString() name: string; @Expose() bio: string; }
    export class View { @IsString() name: string; @Expose() bio: string; }
    plainToInstance(View, {});`,
    { whitelist: true },
  );
  const input = { name: 'a', bio: 'b' };
  expect([finished.Unseen, finished.View].map((type) => serialize(cast(type, input)))).toEqual([
    { name: 'a' },
    input,
  ]);
});

test('@Type converts a value on the way out', async () => {
  const [body] = await bodiesOf(
    `class Bill { @Type(() => Number) total: any = '12.50'; constructor(readonly id = 1) {} }
    @Controller() export class App { @Get() find() { return new Bill(); } }`,
    [['GET', '/']],
  );
  expect(body).toEqual({ total: 12.5, id: 1 });
});

test.each([
  ['is also checked without excludeExtraneousValues', 8],
  ['will read only what is exposed', 10],
  ['keeps its initial value', 6],
  ['An instance of another class in this field', 7],
])('the report says "%s" at its line', (text, line) => {
  const { output } = stagesOf(
    `class Part { @Exclude() hash: string; }
    class Form { @Expose() @IsString() name: string; status = 'draft';
      @ValidateNested() @Type(() => Part) part: Part; }
    const viewOf = (type: any) => plainToInstance(type, {}, { excludeExtraneousValues: true });
    class App { add(@Body() form: Form) { return instanceToPlain(viewOf(Form)); } }
    class Brief { @Expose() id: number; } viewOf(Brief); plainToInstance(Brief, {});`,
    { whitelist: true },
  );
  expect(output).toMatch(new RegExp(`${text}.*\\n.*app\\.ts:${line}\\n`));
});

test('with no whitelist, a field with no decorator is still read and written', async () => {
  const sent = { title: 'a', status: 'live', author: 'b' };
  const [read, written] = await bodiesOf(
    `class Signed { author = 'nobody'; }
    class Note extends Signed { @IsString() title: string; status = 'draft'; }
    @Controller() export class App {
      @Post() add(@Body() note: Note) { return { ...note }; }
      @Get() find() { return new Note(); }
    }`,
    [
      ['POST', '/', sent],
      ['GET', '/'],
    ],
  );
  expect([read, written]).toEqual([sent, { author: 'nobody', status: 'draft' }]);
});

test('a getter is written only where it is exposed', async () => {
  const [body] = await bodiesOf(
    `class Name {
      @MaxLength(4) get checked() { return 'a'; }
      @Expose() get shown() { return 'b'; }
    }
    class Open extends Name { @Expose() override get checked() { return 'c'; } }
    @Controller() export class App { @Get() find() { return [new Name(), new Open()]; } }`,
    [['GET', '/']],
  );
  expect(body).toEqual([{ shown: 'b' }, { checked: 'c', shown: 'b' }]);
});

test('a bare @Type() converts by the type of its field', async () => {
  const bodies = await bodiesOf(
    `class Size { @Type() @IsInt() width: number; }
    class Box { @Type() @ValidateNested() size: Size; }
    @Controller() export class App { @Post() add(@Body() box: Box) { return [box.size instanceof Size, box]; } }`,
    [['POST', '/', { size: { width: '7' } }]],
  );
  expect(bodies).toEqual([[true, { size: { width: 7 } }]]);
});

test("a subclass that repeats a field's @Type keeps the rules of its parent", () => {
  const { finished } = stagesOf(
    `class Cell { @IsInt() value: number; }
    class Row { @ValidateNested() @Type(() => Cell) first: Cell; }
    export class Header extends Row { @Type(() => Cell) override first: Cell; }`,
    { whitelist: true },
  );
  expect([1, 'a'].map((value) => safeParse(finished.Header, { first: { value } }))).toMatchObject([
    { ok: true, value: { first: { value: 1 } } },
    { ok: false },
  ]);
});

test('a list of lists of a class is still taken, and checked', () => {
  const { finished } = stagesOf(
    `class Cell { @IsInt() value: number; }
    export class Table { @IsArray() @ValidateNested({ each: true }) @Type(() => Cell) rows: Cell[][]; }`,
  );
  expect([1, 'a'].map((value) => safeParse(finished.Table, { rows: [[{ value }]] }).ok)).toEqual([
    true,
    false,
  ]);
});

test('a class that a pipe names has the options and the groups of that pipe', () => {
  const { finished, output } = stagesOf(
    `export class Article { @IsEmpty({ groups: ['create'] }) @IsInt({ groups: ['update'] }) id?: number; }
    export class Line { @IsString() sku: string; }
    class App {
      add(@Body(new ValidationPipe({ groups: ['create'], expectedType: Article })) article: any) {}
      change(@Body(new ValidationPipe({ groups: ['update'], expectedType: Article })) article: any) {}
      addAll(@Body(new ParseArrayPipe({ items: Line })) lines: Line[]) {}
    }`,
    { enableImplicitConversion: true } as ValidationPipeOptions,
  );
  const takes = (context: string) =>
    [{}, { id: 1 }].map((input) => safeParse(finished.Article, input, { context }).ok);

  expect([takes('create'), takes('update')]).toEqual([
    [true, false],
    [false, true],
  ]);
  expect(safeParse(finished.Line, { sku: 0 }).ok).toBe(false);
  expect(output).toMatch(/an EnTTPipe with its type.*\n.*app\.ts:8\n.*app\.ts:9\n.*app\.ts:10\n/);
});

test('groups that no check is seen to name are listed', () => {
  const { output } = stagesOf("class Article { @IsEmpty({ groups: ['create'] }) id?: number; }");
  expect(output).toMatch(/every group of this class run together.*\n.*app\.ts:5\n/);
});

test('the choices of a value that may come in a list are documented for each item', async () => {
  const { finished } = stagesOf(
    `enum Role { Buyer = 'buyer' }
    class Search { @ApiProperty({ enum: Role, isArray: true }) @IsEnum(Role, { each: true }) roles: Role[]; }
    @Controller() export class App { @Get() find(@Query() search: Search) {} }`,
  );
  const { document } = await answersOf({ imports: [EnTTModule.forRoot()], controllers: [finished.App] }, []);
  const role = { type: 'string', enum: ['buyer'] };
  expect((document.paths['/'].get!.parameters![0] as any).schema).toEqual({
    anyOf: [role, { type: 'array', items: role }],
  });
});
