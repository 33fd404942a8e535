import { beforeAll, describe, expect, test } from '@jest/globals';
import { ValidationPipe } from '@nestjs/common';
import { SwaggerModule } from '@nestjs/swagger';
import { IsOptional, IsString } from 'class-validator';
import { check, safeParse, serialize, toJsonSchema } from 'entt-models';
import { classValidatorErrors, transformsIn } from 'entt-models/bridge';
import { constraint } from 'entt-models/class-validator';
import { EnTTModule } from 'entt-models/nestjs';
import { join } from 'node:path';
import { load } from './support/packages';
import { command, fixture, project } from './support/project';
import { answersOf, type Request } from './support/serving';

const WHITELIST = ['--pipe', '{"whitelist":true}'];

describe('a converted app', () => {
  const [original, app] = [project(fixture('shop')), project(fixture('shop'))];
  const from = (file: string, { folder } = app) => load(join(folder, file));
  let output: string;
  beforeAll(() => void ({ output } = app.migrate('--write', ...WHITELIST)));

  const REQUESTS: Request[] = [
    ['POST', '/signups', { handle: ' Ab ', name: 'b', stray: 1 }],
    ['POST', '/signups', { handle: 7, name: 'abc', password: 'a' }],
    ['POST', '/orders', { first: { sku: 'a' }, lines: [{ sku: 'b', quantity: 2 }] }],
    ['POST', '/orders', { first: { sku: 'a' }, lines: [{ sku: 1 }] }],
    ['GET', '/search?email=A@example.com&page=2&tags=a,b&isArchived=no'],
    ['GET', '/search?email=A@example.com&page=0'],
  ];
  const served = (each: typeof app) =>
    answersOf({ controllers: [from('app', each).Shop] }, REQUESTS, (server) =>
      server.useGlobalPipes(new ValidationPipe({ whitelist: true, transform: true })),
    );

  test('gives the answers and the OpenAPI document that it gave, with no other change', async () => {
    const before = await served(original);
    expect(before.answers.map(([status]) => status)).toEqual([201, 400, 201, 400, 200, 400]);
    expect(await served(app)).toEqual(before);
  });

  test('does not change in a second run, which still says what is left to do', () => {
    const { code, output } = app.migrate();
    expect([code, output.split('\n')[0]]).toEqual([0, 'Nothing to convert.']);
    expect(output).toMatch(/can be uninstalled:[^]*constraints\.ts: Transform, .*registerDecorator/);
  });

  test('is told what to install, and which parameters will need a pipe', () => {
    expect(output).toContain(
      'npm install entt-models class-validator class-transformer validator @types/validator',
    );
    expect(output).toMatch(/an EnTTPipe with its type.*\n.*app\.ts:15\n.*app\.ts:19\n/);
  });

  test('keeps its messages as a model, and those of its own constraints', () => {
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

  test('has a JSON Schema', () => {
    const { properties, required } = toJsonSchema(from('basics').Scalars) as any;
    expect(properties).toMatchObject({ name: { type: 'string' }, size: { enum: ['s', 'l'] } });
    expect(required).toEqual(expect.arrayContaining(['name', 'price', 'size']));
    expect(toJsonSchema(from('basics').Conversions).properties).toMatchObject({
      page: { anyOf: [{ type: 'integer', minimum: 1 }, { type: 'null' }] },
    });
  });

  test("validates by its own calls, with class-validator's errors", async () => {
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
  });

  test('answers as before once its models check by themselves, with no ValidationPipe', async () => {
    const unbridged = (text: string) => text.replaceAll('Bridged', 'ModelOptions');
    const finished = project(
      Object.fromEntries(Object.keys(fixture('shop')).map((name) => [name, unbridged(app.read(name))])),
    );
    const imports = [EnTTModule.forRoot({ errors: classValidatorErrors(), onErasedType: 'warn' })];
    const { answers } = await answersOf({ imports, controllers: [from('app', finished).Shop] }, REQUESTS);
    const before = (await served(original)).answers;

    // A value of the wrong type gets fewer messages.
    expect(answers.toSpliced(1, 1)).toEqual(before.toSpliced(1, 1));
    expect(before[1][1].message).toEqual(expect.arrayContaining(answers[1][1].message));
    expect(answers[1][0]).toBe(400);
  });
});

/** Serves the controller `App` of a file with what its `setUp` adds, before and after the conversion. */
async function beforeAndAfter(source: string, requests: Request[], ...flags: string[]) {
  const apps = [project({ 'app.ts': source }), project({ 'app.ts': source })];
  const { output } = apps[1].migrate('--write', ...flags);
  const [before, after] = apps.map(({ folder }) => load(join(folder, 'app')));
  const serve = ({ App, setUp }: any) => answersOf({ controllers: [App] }, requests, setUp);
  return {
    before: await serve(before),
    after: await serve(after),
    output,
    text: apps[1].read('app.ts'),
    exported: after,
  };
}

test("pipes of the app's own, and its decorators around them, work as before", async () => {
  const { before, after, text } = await beforeAndAfter(
    `import { Body, Controller, Post, UsePipes, ValidationPipe } from '@nestjs/common';
    import { IsString } from 'class-validator';
    class Note { @IsString() text!: string; }
    class Account { @IsString() name!: string; }
    class Filling extends ValidationPipe {
      transform(value: any, metadata: any) { return super.transform({ text: value.old, ...value }, metadata); }
    }
    const Checked = (options: object) => UsePipes(new ValidationPipe({ errorHttpStatusCode: 422, ...options }));
    @Controller()
    export class App {
      @Post('notes') @UsePipes(new Filling()) add(@Body() note: Note) { return note; }
      @Post('accounts') @Checked({ whitelist: true }) open(@Body() account: Account) { return account; }
    }`,
    [
      ['POST', '/notes', { old: 'a' }],
      ['POST', '/notes', { old: 1 }],
      ['POST', '/accounts', { name: 'a', isAdmin: true }],
      ['POST', '/accounts', {}],
    ],
  );
  expect(before.answers).toMatchObject([
    [201, { text: 'a' }],
    [400, {}],
    [201, { name: 'a' }],
    [422, {}],
  ]);
  expect(after).toEqual(before);
  expect(text).toMatch(/whitelist: false }\)\s+class Note[^]*whitelist: true }\)\s+class Account/);
});

test('responses keep their groups, their names and their transforms', async () => {
  const { before, after, output, exported } = await beforeAndAfter(
    `import { ClassSerializerInterceptor, Controller, Get, SerializeOptions, UseInterceptors } from '@nestjs/common';
    import { ApiProperty } from '@nestjs/swagger';
    import { Exclude, Expose, Transform } from 'class-transformer';
    export class User {
      @ApiProperty() id = 7;
      @Expose({ name: 'full_name' }) name = 'a';
      @Expose({ groups: ['admin'] }) email = 'b';
      @Exclude({ toPlainOnly: true }) password = 'c';
      @Transform(({ value }) => '/files/' + value, { toPlainOnly: true }) photo = 'd';
      @Transform(({ value }) => value.slice(-1)) card = 'ef';
      @Expose() get initial() { return this.name; }
    }
    @Exclude()
    export class Brief extends User {}
    @Controller() @UseInterceptors(ClassSerializerInterceptor)
    export class App {
      @Get('plain') plain() { return new User(); }
      @Get('admin') @SerializeOptions({ groups: ['admin'] }) admin() { return new User(); }
      @Get('closed') @SerializeOptions({ strategy: 'excludeAll' }) closed() { return new User(); }
      @Get('brief') brief() { return new Brief(); }
    }`,
    ['plain', 'admin', 'closed', 'brief'].map((path) => ['GET', `/${path}`]),
  );
  const [plain, admin, , brief] = before.answers.map(([, body]) => body);
  expect(plain).toEqual({ id: 7, full_name: 'a', photo: '/files/d', card: 'f', initial: 'a' });
  expect(JSON.stringify(after)).toBe(JSON.stringify(before));

  const { User, Brief } = exported;
  expect([
    serialize(new User()),
    serialize(new User(), { context: 'admin' }),
    serialize(new Brief()),
  ]).toEqual([plain, admin, brief]);
  expect(output).toMatch(/each @SerializeOptions .*\n.*app\.ts:18\n/);
});

test('what a transform has parsed from a query is not read as text again, by the pipe or by the model', async () => {
  const source = `import { Controller, Get, Query, ValidationPipe } from '@nestjs/common';
    import { plainToInstance, Transform, Type } from 'class-transformer';
    import { IsInt, ValidateNested } from 'class-validator';
    class Range { @IsInt() low!: number; }
    class Search {
      @Transform(({ value }) => plainToInstance(Range, JSON.parse(value))) @ValidateNested() @Type(() => Range) range!: Range;
    }
    @Controller()
    export class App { @Get() find(@Query(new ValidationPipe({ transform: true })) search: Search) { return search; } }`;
  const requests = ['{"low":3}', '{"low":"3"}'].map((range): Request => ['GET', `/?range=${range}`]);
  const { before, after, text } = await beforeAndAfter(source, requests);
  const { App } = load(
    join(
      project({
        'app.ts': text.replaceAll('Bridged', 'ModelOptions').replace(/new ValidationPipe\(.*?\)/, ''),
      }).folder,
      'app',
    ),
  );
  const imports = [EnTTModule.forRoot({ errors: classValidatorErrors() })];

  expect(before.answers.map(([status]) => status)).toEqual([200, 400]);
  expect(after).toEqual(before);
  expect((await answersOf({ imports, controllers: [App] }, requests)).answers).toEqual(before.answers);
});

test("limits reach the metadata of Swagger's plugin when that is loaded late, as under swc", async () => {
  const app = project({
    'line.ts': "import { Max } from 'class-validator';\nexport class Line { @Max(9) count!: number; }",
  });
  app.migrate('--write');
  const file = load(join(app.folder, 'line'));
  const models = [[file, { Line: { count: { required: true, type: () => Number } } }]];
  await SwaggerModule.loadPluginMetadata(async () => ({ '@nestjs/swagger': { models } }));

  expect(file.Line._OPENAPI_METADATA_FACTORY().count).toMatchObject({ required: true, maximum: 9 });
});

test('a version that is too old for the bridge is named', () => {
  const app = project({
    'package.json': '{ "dependencies": { "class-validator": "^0.13.2", "class-transformer": "0.5.1" } }',
    'line.ts': "import { Max } from 'class-validator';\nexport class Line { @Max(9) count!: number; }",
  });
  expect(app.migrate().output).toMatch(/npm install entt-models class-validator@0\.14 +\(/);
});

test('rules that never ran are named', () => {
  const { output } = project({
    'app.ts': `import { Body } from '@nestjs/common';
      import { IsOptional, IsString, ValidateNested } from 'class-validator';
      class Line { @IsString() sku!: string; }
      class Order {
        @ValidateNested() first!: Line;
        @IsOptional() gift?: Line;
      }
      class App { add(@Body() order: Order) {} }`,
  }).migrate(...WHITELIST);
  expect(output).toMatch(/has no class in @Type.*\n.*app\.ts:5\n.*has no @ValidateNested.*\n.*app\.ts:6\n/);
});

test('the choices of an enum that is put together at run time are kept', async () => {
  const { before, after, output } = await beforeAndAfter(
    `import { Body, Controller, Post, ValidationPipe } from '@nestjs/common';
    import { IsEnum } from 'class-validator';
    enum A { One = 'a', Two = 'b' }
    enum B { One = 'c' }
    class Dto { @IsEnum(Object.assign({}, A, B)) kind!: string; }
    @Controller()
    export class App { @Post() add(@Body(new ValidationPipe()) dto: Dto) { return dto; } }`,
    ['a', 'b', 'c'].map((kind) => ['POST', '/', { kind }]),
  );
  expect(output).toContain('Converted 1 class');
  expect(before.answers.map(([status]) => status)).toEqual([400, 201, 201]);
  expect(after).toEqual(before);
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

describe('a subclass in another file', () => {
  const files = {
    'base/base.ts': `import { IsOptional, MaxLength } from 'class-validator';
      export const LIMIT = 3;
      export class Base { @MaxLength(LIMIT) name?: string; }`,
    'child.ts': `import { IsOptional } from 'class-validator';
      import { Base } from './base/base';
      const LIMIT = 99, Property = 1;
      export class Child extends Base { @IsOptional() override name?: string; }`,
  };
  const verdictsIn = (folder: string) =>
    [{}, { name: 'abc' }, { name: 'abcd' }].map(
      (input) => safeParse(load(join(folder, 'child')).Child, input).ok,
    );

  test('imports what the rules that it repeats need', () => {
    const app = project(files);
    app.migrate('--write');
    expect(verdictsIn(app.folder)).toEqual([true, true, false]);
  });

  test.each([
    ['base', 'child.ts'],
    ['child.ts', 'base'],
  ])('keeps its verdicts if %s is converted before %s', (...paths) => {
    const app = project(files);
    for (const path of paths)
      expect(command('migrate', '--write', join(app.folder, path)).output).toContain('Converted 1 class');
    expect(verdictsIn(app.folder)).toEqual([true, true, false]);
  });
});

test('a parent and an enum are found in another package of the workspace', () => {
  const app = project({
    'package.json': '{ "workspaces": ["packages/*"] }',
    'packages/shared/package.json': '{ "name": "@shop/shared", "main": "dist/index.js" }',
    'packages/shared/src/index.ts': `import { MaxLength } from 'class-validator';
      export enum Size { Small = 's' }
      export class Named { @MaxLength(3) name?: string; }`,
    'packages/api/package.json':
      '{ "name": "api", "dependencies": { "class-validator": "0.14", "class-transformer": "0.5" } }',
    'packages/api/src/item.ts': `import { Named, Size } from '@shop/shared';
      import { IsEnum, IsOptional } from 'class-validator';
      export class Item extends Named { @IsOptional() name?: string; @IsEnum(Size) size!: Size; }`,
  });
  const { output } = command('migrate', '--write', join(app.folder, 'packages/api'));

  expect(app.changed()).toEqual(['packages/api/src/item.ts']);
  expect(app.read('packages/api/src/item.ts')).toMatch(
    /inherit: false }\) @Validate\(maxLength\(3\)\).*@Property\(enumOf\(Size\)\)/,
  );
  expect(output).toMatch(/npm install entt-models {2}\(in .*packages\/api\)/);
});

test.each([
  ['a condition', IsOptional(), 'cannot run a conditionalValidation'],
  ['a decorator of another kind', () => {}, 'needs a decorator that registers'],
])('constraint() refuses %s, which would check nothing', (_name, decorator, message) => {
  expect(() => check('a', constraint(decorator))).toThrow(message);
});

test('transformsIn() refuses a decorator that has a rule, which would be lost', () => {
  expect(() => transformsIn(IsString())).toThrow('applies @Transform, and nothing else');
});

describe('--native', () => {
  const source = `import { Body, Controller, Get, Post, Query, ValidationPipe } from '@nestjs/common';
import { Transform, Type } from 'class-transformer';
import { IsDateString, IsEmail, IsInt, IsNotEmpty, IsOptional, IsString, Length, Min } from 'class-validator';
enum Role { Buyer = 'buyer' }
class Photo { @IsString() id!: string; }
class Signup {
  @Transform(({ value }) => value?.toLowerCase().trim()) @IsEmail() email!: string;
  @IsNotEmpty() name!: string;
  @IsOptional() @Length(2, 3) code?: string | null;
  @IsOptional() role?: Role;
  @IsOptional() photo?: Photo;
  @IsOptional() @IsString({ each: true }) tags?: string[];
  @IsOptional() @IsDateString() since?: Date;
  isAdmin?: boolean;
}
class Search {
  @Type(() => Number) @IsInt() @Min(1) page = 1;
  @IsOptional() isOpen?: boolean;
  @IsOptional() order?: 'up' | 'down';
}
@Controller()
export class App {
  @Post() add(@Body() signup: Signup) { return signup; }
  @Get() find(@Query() search: Search) { return search; }
}
export const setUp = (app: any) => app.useGlobalPipes(new ValidationPipe({ whitelist: true, transform: true }));`;
  const good = {
    email: ' A@example.com',
    name: 'a',
    code: null,
    role: 'buyer',
    photo: { id: 'b' },
    tags: ['c'],
    since: '2027-01-05T10:00:00.000Z',
    isAdmin: true,
  };
  const STRICTER: [line: number, change: object][] = [
    [8, { name: 7 }],
    [8, { name: ' ' }],
    [10, { role: 'other' }],
    [10, { role: null }],
    [11, { photo: { id: 1 } }],
    [12, { tags: 'c' }],
  ];
  let result: Awaited<ReturnType<typeof beforeAndAfter>>;
  beforeAll(async () => {
    const changed = STRICTER.map(([, change]): Request => ['POST', '/', { ...good, ...change }]);
    result = await beforeAndAfter(
      source,
      [['POST', '/', good], ['GET', '/?page=2&isOpen=false'], ...changed],
      '--native',
    );
  });

  test('writes built-in types and rules', () => {
    expect(result.text.match(/@Property.*/g)).toEqual([
      '@Property(String) id!: string; }',
      '@Property(normalized(String, lowerCase, trim)) @Validate(email()) email!: string;',
      '@Property(String) @Validate(present()) name!: string;',
      '@Property(String, { optional: true, nullable: true }) @Validate(minLength(2), maxLength(3)) code?: string | null;',
      '@Property(enumOf(Role), { optional: true }) role?: Role;',
      '@Property(() => Photo, { optional: true }) photo?: Photo;',
      '@Property([String], { optional: true }) tags?: string[];',
      '@Property(Date, { optional: true }) since?: Date;',
      '@Property(coerced(Integer)) @Validate(min(1)) page = 1;',
      '@Property(coerced(Boolean), { optional: true }) isOpen?: boolean;',
      "@Property(enumOf(['up', 'down']), { optional: true }) order?: 'up' | 'down';",
    ]);
  });

  test('takes good input behind the same pipe, and lets no undeclared field in', () => {
    const { before, after } = result;
    expect(after.answers.slice(0, 2)).toEqual([before.answers[0], [200, { page: 2, isOpen: false }]]);
    expect(after.answers[0]).toEqual([201, { ...good, email: 'a@example.com', isAdmin: undefined }]);
  });

  test('refuses what was refused, and takes what the class says that it takes', async () => {
    const { before, after } = await beforeAndAfter(
      `import { Body, Controller, Post, ValidationPipe } from '@nestjs/common';
      import { ApiProperty } from '@nestjs/swagger';
      import { Type } from 'class-transformer';
      import { IsArray, IsEmpty, IsObject, IsOptional, IsString, ValidateNested } from 'class-validator';
      class Part { @IsString() sku!: string; }
      class Form {
        @IsEmpty() id?: string;
        @ApiProperty({ nullable: true }) @IsOptional() @IsString() parent?: string;
        @IsOptional() @IsObject() @ValidateNested() @Type(() => Part) one?: Part;
        @IsOptional() @IsArray() @IsObject({ each: true }) @ValidateNested() @Type(() => Part) many?: Part[];
      }
      @Controller()
      export class App { @Post() add(@Body(new ValidationPipe()) form: Form) { return form; } }`,
      [{}, { parent: null }, { id: 'a' }, { one: [] }, { many: [[]] }].map((body): Request => [
        'POST',
        '/',
        body,
      ]),
      '--native',
    );
    for (const { answers } of [before, after])
      expect(answers.map(([status]) => status)).toEqual([201, 201, 400, 400, 400]);
  });

  test("keeps the limits that Swagger's plugin took from the decorators", async () => {
    const app = project({
      'nest-cli.json': '{ "compilerOptions": { "plugins": ["@nestjs/swagger"] } }',
      'task.ts': `import { ArrayUnique, IsIn, IsInt, Min, ValidateIf } from 'class-validator';
        export class Task {
          @IsIn([0, 1]) kind!: number;
          @ValidateIf((task) => task.kind) @IsInt() @Min(100) every!: number;
          @ArrayUnique() tags!: string[];
        }`,
    });
    expect(app.migrate('--write', '--native').output).toContain("Swagger 12's plugin");
    const file = load(join(app.folder, 'task'));
    const models = [[file, { Task: { kind: {}, every: {}, tags: {} } }]];
    await SwaggerModule.loadPluginMetadata(async () => ({ '@nestjs/swagger': { models } }));

    expect(file.Task._OPENAPI_METADATA_FACTORY()).toEqual({
      kind: { enum: [0, 1] },
      every: { minimum: 100 },
      tags: { uniqueItems: true },
    });
  });

  test.each(STRICTER.map(([line, change], at) => [change, line, at + 2] as const))(
    'refuses %j, and lists line %i',
    (_change, line, at) => {
      const { before, after, output } = result;
      expect([before.answers[at][0], after.answers[at][0]]).toEqual([201, 400]);
      expect(output.split(/What differs|Converted/)[1]).toContain(`app.ts:${line}\n`);
    },
  );
});
