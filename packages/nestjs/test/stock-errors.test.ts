import { describe, expect, test } from '@jest/globals';
import {
  Body,
  Controller,
  HttpException,
  Patch,
  Post,
  Query,
  UnprocessableEntityException,
  UsePipes,
  ValidationPipe,
  type ValidationError,
} from '@nestjs/common';
import { Expose, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import {
  after,
  before,
  each,
  email,
  enumOf,
  greaterThan,
  Integer,
  integer,
  ip,
  isoDate,
  length,
  max,
  maxLength,
  min,
  minLength,
  multipleOf,
  oneOf,
  pattern,
  present,
  Property,
  rule,
  sameInstant,
  Serializable,
  unique,
  url,
  uuid,
  Validate,
} from 'entt-models';
import {
  among,
  classValidatorErrors,
  constraint,
  hasItems,
  ifGiven,
  implied,
  ModelOptions,
  notEmpty,
  nullish,
  textLength,
  textRule,
  Transformed,
} from 'entt-models/class-validator';
import { EnTTModule, EnTTPipe, Validator, type RequestValidator } from 'entt-models/nestjs';
import validators from 'validator';
import { MAJOR, PLATFORMS, start as startOn, useServer, useStarter, type Setup } from './support/app';
import { documentOf } from './support/documents';
import { route } from './support/route';

const ROLES = { admin: 'admin', user: 'user' } as const;
const CODE = /^[A-Z]+$/;

class OldLine {
  @cv.IsString() @cv.IsNotEmpty() sku!: string;
  @cv.IsInt() @cv.Min(1) @cv.Max(9) count!: number;
}
class OldOrder {
  @cv.IsString() @cv.MinLength(3) @cv.MaxLength(8) @cv.Matches(CODE) code!: string;
  @cv.IsEmail() mail!: string;
  @Expose({ name: 'unit_price' }) @cv.IsNumber() @cv.IsPositive() price!: number;
  @cv.IsBoolean() paid!: boolean;
  @cv.IsEnum(ROLES) role!: string;
  @cv.IsOptional() @cv.IsIn(['a', 'b']) kind?: string;
  @cv.IsOptional() @cv.IsUUID() id?: string;
  @cv.IsOptional() @cv.IsUrl() site?: string;
  @cv.IsOptional() @cv.IsMongoId() ref?: string;
  @cv.IsOptional() @cv.Length(2, 4) short?: string;
  @cv.IsOptional() @cv.IsString() @cv.MinLength(2, { message: 'Say more' }) @cv.IsLowercase() note?: string;
  @cv.IsOptional()
  @cv.IsArray()
  @cv.ArrayMinSize(2)
  @cv.ArrayMaxSize(3)
  @cv.IsInt({ each: true })
  ids?: number[];
  @cv.IsOptional() @cv.IsArray() @cv.MaxLength(2, { each: true }) tags?: string[];
  @cv.IsOptional() @cv.IsObject() @cv.ValidateNested() @Type(() => OldLine) gift?: OldLine;
  @cv.IsArray() @cv.ArrayNotEmpty() @cv.ValidateNested({ each: true }) @Type(() => OldLine) lines!: OldLine[];
}

const CLOSED = { whitelist: true, forbidNonWhitelisted: true };

@ModelOptions(CLOSED)
class Line {
  @Property(String) @Validate(notEmpty()) sku!: string;
  @Property(Integer) @Validate(min(1), max(9)) count!: number;
}
@ModelOptions(CLOSED)
class Order {
  @Property(String) @Validate(minLength(3), maxLength(8), pattern(CODE)) code!: string;
  @Property(implied(String)) @Validate(email()) mail!: string;
  @Property(Number) @Serializable({ alias: 'unit_price' }) @Validate(greaterThan(0)) price!: number;
  @Property(Boolean) paid!: boolean;
  @Property(enumOf(ROLES)) role!: string;
  @Property(among(['a', 'b']), nullish) kind?: string;
  @Property(implied(String), nullish) @Validate(uuid()) id?: string;
  @Property(implied(String), nullish) @Validate(url()) site?: string;
  @Property(String, nullish) @Validate(textRule(validators, 'isMongoId')) ref?: string;
  @Property(implied(String), nullish) @Validate(textLength(2, 4)) short?: string;
  @Property(String, nullish)
  @Validate(minLength(2, { message: 'Say more' }), ifGiven(constraint(cv.IsLowercase())))
  note?: string;
  @Property([Integer], nullish) @Validate(minLength(2), maxLength(3)) ids?: number[];
  @Property([String], nullish) @Validate(each(maxLength(2))) tags?: string[];
  @Property(Line, nullish) gift?: Line;
  @Property([Line]) @Validate(hasItems()) lines!: Line[];
}

@Controller()
class Orders {
  @Post('old') old(@Body() _order: OldOrder) {}
  @Post('new') new(@Body() _order: Order) {}
}

const LINE = { sku: 'a', count: 1 };
const GOOD = {
  code: 'ABC',
  mail: 'desk@example.com',
  unit_price: 2,
  paid: true,
  role: 'user',
  lines: [LINE],
};

const MISTAKES: object[] = [
  ...Object.keys(GOOD)
    .filter((key) => key !== 'lines')
    .flatMap((key) => [{ [key]: undefined }, { [key]: null }]),
  { code: 'a' },
  { code: 'ABCDEFGHI' },
  { code: 5 },
  { mail: 'no' },
  { mail: 5 },
  { unit_price: 0 },
  { unit_price: '2' },
  { paid: 'true' },
  { role: 'root' },
  { kind: 'c' },
  { id: 'no' },
  { site: 'no' },
  { ref: 'no' },
  { ref: 5 },
  { short: 'a' },
  { short: 'abcde' },
  { note: 'A' },
  { ids: [1] },
  { ids: [1, 2, 3, 4] },
  { ids: [1, 'a', 'b'] },
  { tags: ['a', 'long', 'longer'] },
  { gift: { sku: '', count: 10 } },
  { gift: { count: 1.5 } },
  { lines: [] },
  { lines: [LINE, { sku: 5, count: 0 }, { ...LINE, extra: 1 }] },
  { extra: 1, code: 'a', note: 'A', paid: 1, gift: { sku: '', count: 1, more: 2 }, lines: [{ count: 0 }] },
];

/** The first error of each property, or the tree of its children. */
const treeOf = (errors: ValidationError[]): object =>
  Object.fromEntries(
    errors.map(({ property, children = [], constraints = {} }) => [
      property,
      children.length ? treeOf(children) : Object.values(constraints).join(', '),
    ]),
  );

const outlineOf = (errors: ValidationError[]): object[] =>
  errors.map(({ property, constraints, children = [] }) => ({
    property,
    constraints: Object.entries(constraints ?? {}),
    children: outlineOf(children),
  }));

const OPTIONS: [string, object][] = [
  ['no options', {}],
  ['errorHttpStatusCode', { errorHttpStatusCode: 422 }],
  ['disableErrorMessages', { disableErrorMessages: true, errorHttpStatusCode: 409 }],
  ['stopAtFirstError', { stopAtFirstError: true }],
  [
    'an exceptionFactory',
    {
      exceptionFactory: (errors: ValidationError[]) =>
        new UnprocessableEntityException({ status: 422, errors: treeOf(errors) }),
    },
  ],
  [
    'an async exceptionFactory that reads the names of constraints',
    { exceptionFactory: async (errors: ValidationError[]) => new HttpException(outlineOf(errors), 418) },
  ],
];
if (MAJOR >= 12) OPTIONS.push(['errorFormat', { errorFormat: 'grouped', errorHttpStatusCode: 422 }]);

const withOptions = (options: object): Setup => ({
  imports: [EnTTModule.forRoot({ errors: classValidatorErrors(options) })],
  prepare: (app) => app.useGlobalPipes(new ValidationPipe({ ...CLOSED, ...options })),
});

describe.each(OPTIONS)('classValidatorErrors with %s', (_name, options) => {
  const server = useServer('express', { controllers: [Orders], ...withOptions(options) });
  const answerTo = async (path: string, mistake: object) => {
    const { status, body } = await server.post(path, { ...GOOD, ...mistake });
    return { mistake, status, body };
  };

  test('answers as the stock pipe does', async () => {
    expect((await answerTo('/new', {})).status).toBe(201);
    const [old, own] = await Promise.all(
      ['/old', '/new'].map((path) => Promise.all(MISTAKES.map((mistake) => answerTo(path, mistake)))),
    );
    expect(old!.filter(({ status }) => status < 400 || status >= 500)).toEqual([]);
    expect(own).toEqual(old);
  });
});

test('classValidatorErrors words a missing value, whatever rules its field has', async () => {
  class Booking {
    @Property(Date) @Validate(after(new Date(0)), before(new Date(9)), sameInstant(new Date(5))) at!: Date;
    @Property([Integer]) @Validate(unique(), each(min(1)), length(2), present()) seats!: number[];
    @Property(String)
    @Validate(oneOf(['a']), isoDate(), ip(), (text: string) => text.includes('a'))
    day!: string;
    @Property(Number)
    @Validate(multipleOf(2), integer(), rule('even', (value: number) => value.toFixed() > ''))
    size!: number;
    @Property(Line) line!: Line;
  }
  const { app, post } = await startOn('express', {
    controllers: [route(Body(), [Booking])],
    ...withOptions({}),
  });
  const { status, body } = await post('/', {});
  await app.close();
  expect(status).toBe(400);
  expect(body.message).toEqual(
    expect.arrayContaining([
      'at must be a Date instance',
      'seats must be an array',
      'day must be a string',
      'size must be a multiple of 2',
      'line should not be null or undefined',
    ]),
  );
});

describe('classValidatorErrors shows nothing that the stock pipe would not:', () => {
  const start = useStarter('express');
  const fail = () => {
    throw new Error('cannot reach db.internal');
  };
  class OldSecret {
    @Transform(fail) @cv.IsString() token!: string;
  }
  class Secret {
    @Transformed(fail) @Property(String) token!: string;
  }

  test('the text of an error that a transform throws', async () => {
    for (const type of [OldSecret, Secret]) {
      const server = await start({ controllers: [route(Body(), [type])], ...withOptions({}) });
      const { status, text } = await server.post('/', { token: 'x' });
      expect([status >= 400, text.includes('db.internal')]).toEqual([true, false]);
    }
  });

  test('a value, a target or advice for the developer, to a factory that sends its errors whole', async () => {
    const exceptionFactory = (errors: ValidationError[]) => new HttpException({ errors }, 400);
    const server = await start({ controllers: [Orders], ...withOptions({ exceptionFactory }) });
    const { body } = await server.post('/new', { ...GOOD, gift: { sku: 'a', count: '7' } });
    const count = {
      property: 'count',
      children: [],
      constraints: { isInt: 'count must be an integer number' },
    };
    expect(body).toEqual({ errors: [{ property: 'gift', children: [count] }] });
  });

  test('the usual messages, under dismissDefaultMessages', async () => {
    const server = await start({ controllers: [Orders], ...withOptions({ dismissDefaultMessages: true }) });
    const [old, own] = await Promise.all(
      ['/old', '/new'].map((path) => server.post(path, { ...GOOD, extra: 1, mail: 'no', note: 'a' })),
    );
    expect(own!.body).toEqual(old!.body);
  });
});

describe.each(PLATFORMS)('an async errors on %s', (platform) => {
  const errors = async (
    issues: { code: unknown }[],
    refusal: (status: number, message: unknown) => unknown,
  ) =>
    refusal(
      422,
      issues.map(({ code }) => code),
    );
  @Controller()
  class Everywhere {
    @Post('query') query(@Query('page') _page: number) {}
    @Post('parse') parse(@Validator() validator: RequestValidator) {
      return validator.parse(Line, { sku: 'a' });
    }
    @Post('reject') async reject(@Validator() validator: RequestValidator) {
      validator.reject([{ code: 'taken', message: 'is taken', path: [], wirePath: [], params: {} }]);
    }
    @Patch() change(@Body(new EnTTPipe({ patch: true })) _changes: Line) {}
  }
  const imports = [EnTTModule.forRootAsync({ useFactory: () => ({ errors }) })];
  const server = useServer(platform, { controllers: [Everywhere], imports });
  const MERGE = { 'content-type': 'application/merge-patch+json' };

  test.each<[string, Parameters<typeof server.send>, string]>([
    ['a parameter', ['POST', '/query?page=x'], 'wrongType'],
    ['validator.parse', ['POST', '/parse'], 'required'],
    ['validator.reject', ['POST', '/reject'], 'taken'],
    ['broken JSON', ['PATCH', '/', '{'], 'invalidJson'],
    ['a broken patch', ['PATCH', '/', '{', MERGE], 'invalidJson'],
  ])('makes the refusal of %s', async (_name, request, code) => {
    const { status, body } = await server.send(...request);
    expect([status, body]).toEqual([
      422,
      { statusCode: 422, error: 'Unprocessable Entity', message: [code] },
    ]);
  });

  test('takes the default 400 out of the document', async () => {
    expect(Object.keys((await documentOf(server.app)).paths['/query'].post.responses)).toEqual(['201']);
  });
});

describe('errors', () => {
  const start = useStarter('express');
  const errors = classValidatorErrors({ errorHttpStatusCode: 422 });
  const exceptionFactory = () => new HttpException('Own', 418);

  test('leaves JSON that does not parse a 400 with one message, which does not quote it', async () => {
    const server = await start({ controllers: [Orders], imports: [EnTTModule.forRoot({ errors })] });
    const { status, body, text } = await server.post('/new', '{"code": hunter2}');
    expect([status, body.message]).toEqual([400, expect.stringMatching(/^The body is not valid JSON/)]);
    expect(text).not.toContain('hunter2');
  });

  test.each([
    ['with', [EnTTModule.forRoot()]],
    ['without', []],
  ])('works on an EnTTPipe %s the module', async (_name, imports) => {
    const server = await start({ imports, controllers: [route(Body(new EnTTPipe({ errors })), [Line])] });
    const { status, body } = await server.post('/', { sku: 'a', count: 0 });
    expect([status, body.message]).toEqual([422, ['count must not be less than 1']]);
  });

  test.each([
    [{ errors }, { exceptionFactory }, 422],
    [{ exceptionFactory }, { errors }, 418],
  ])('and exceptionFactory on two pipes: the nearest wins (%#)', async (near, far, status) => {
    const controller = route(Body(new EnTTPipe(near)), [Line], UsePipes(new EnTTPipe(far)));
    const server = await start({ controllers: [controller] });
    expect((await server.post('/', {})).status).toBe(status);
    expect(Object.keys((await documentOf(server.app)).paths['/'].post.responses)).toEqual(['201']);
  });

  test('is refused beside exceptionFactory, or if it is no function', async () => {
    const both = { errors, exceptionFactory };
    expect(() => new EnTTPipe(both)).toThrow('EnTTPipe takes errors or exceptionFactory, and not both');
    await expect(start({ imports: [EnTTModule.forRoot(both)] })).rejects.toThrow('and not both');
    const imports = [EnTTModule.forRootAsync({ useFactory: () => ({ errors: {} as never }) })];
    await expect(start({ imports })).rejects.toThrow('such as classValidatorErrors(options)');
  });
});
