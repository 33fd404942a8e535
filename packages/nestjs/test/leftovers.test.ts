import { describe, expect, test } from '@jest/globals';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  SerializeOptions,
  UseInterceptors,
} from '@nestjs/common';
import { APP_INTERCEPTOR, Reflector } from '@nestjs/core';
import { Expose, Transform, Exclude, Type } from 'class-transformer';
// prettier-ignore
import { ArrayMinSize, IsDate, IsDefined, IsEmail, IsEnum, IsIn, IsInt, IsNotEmpty, IsNumber, IsOptional, IsString, MaxLength, Min, ValidateNested } from 'class-validator';
// prettier-ignore
import { coerced, each, enumOf, Integer, integer, maxLength, min, minLength, normalized, nullable, Property, Serializable, trim, unionOf, Unknown, Validate, omit, partial, pick } from 'entt-models';
import { Returns } from 'entt-models/nestjs';
import { useStarter, type Setup } from './support/app';
import { route } from './support/route';
import { Line } from './support/models';

const start = useStarter('express');

/** What the start says about a model with these decorators on its one field. */
async function verdictOn(...decorators: any[]): Promise<string> {
  class Sample {}
  for (const decorator of decorators) decorator(Sample.prototype, 'field');
  return start({ controllers: [route(Body(), [Sample])] }).then(
    ({ logs }) => (logs.length ? 'warned' : 'met'),
    ({ message }) => (message.includes('Sample.field') ? 'refused' : message),
  );
}

const ROLES = enumOf(['user', 'admin'], { name: 'Role' });

test.each<[string, string, ...any[]]>([
  ['IsIn of fewer values', 'refused', IsIn(['user']), Property(ROLES)],
  ['IsIn of as many', 'met', IsIn(['user', 'admin', 'guest']), Property(ROLES)],
  ['IsIn beside another rule', 'refused', IsIn(['user']), Property(String), Validate(minLength(1))],
  ['IsEnum of fewer values', 'refused', IsEnum({ User: 'user' }), Property(ROLES)],
  ['IsEnum of as many', 'met', IsEnum({ User: 'user', Admin: 'admin' }), Property(ROLES)],
  ['IsInt for each number', 'refused', IsInt({ each: true }), Property([Number])],
  ['IsInt for each integer', 'met', IsInt({ each: true }), Property([Integer])],
  [
    'IsInt for each, with a rule',
    'met',
    IsInt({ each: true }),
    Property([Number]),
    Validate(each(integer())),
  ],
  ['IsInt for each that may be null', 'refused', IsInt({ each: true }), Property([nullable(Integer)])],
  ['IsInt on text', 'refused', IsInt(), Property(String)],
  ['IsInt on a coerced integer', 'met', IsInt(), Property(coerced(Integer))],
  ['IsNumber with decimal places', 'refused', IsNumber({ maxDecimalPlaces: 2 }), Property(Number)],
  ['IsString on a union', 'refused', IsString(), Property(unionOf(String, Boolean))],
  ['IsString on an optional field', 'refused', IsString(), Property(String, { optional: true })],
  [
    'IsString with IsOptional',
    'met',
    IsString(),
    IsOptional(),
    Property(String, { optional: true, nullable: true }),
  ],
  ['IsDefined on anything', 'refused', IsDefined(), Property(Unknown)],
  ['IsDate on a date', 'met', IsDate(), Property(Date)],
  ['IsDate on a number', 'refused', IsDate(), Property(Number)],
  ['IsNotEmpty on text', 'refused', IsNotEmpty(), Property(String)],
  ['a lower Min', 'met', Min(1), Property(Integer), Validate(min(2))],
  ['a higher Min', 'refused', Min(3), Property(Integer), Validate(min(2))],
  ['an equal MaxLength', 'met', MaxLength(3), Property(String), Validate(maxLength(3))],
  ['an equal ArrayMinSize', 'met', ArrayMinSize(1), Property([String]), Validate(minLength(1))],
  ['IsEmail beside a length', 'refused', IsEmail(), Property(String), Validate(minLength(3))],
  [
    'IsEmail beside a function',
    'warned',
    IsEmail(),
    Property(String),
    Validate((text: string) => text.includes('@')),
  ],
  ['Expose with another name', 'refused', Expose({ name: 'other' }), Property(String)],
  [
    'Expose with the alias',
    'met',
    Expose({ name: 'other' }),
    Property(String),
    Serializable({ alias: 'other' }),
  ],
  [
    'Expose without Property',
    'warned',
    Expose(),
    (prototype: object) => Property(String)(prototype as any, 'other'),
  ],
  [
    'Exclude on a hidden field that input may lack',
    'warned',
    Exclude(),
    Property(Boolean, { default: false }),
    Serializable({ serialize: false }),
  ],
  [
    'ValidateNested for a model in an untyped field',
    'refused',
    ValidateNested(),
    Type(() => Line),
    Property(Object),
  ],
  ['ValidateNested for the declared model', 'met', ValidateNested(), Type(() => Line), Property(Line)],
  ['Expose for a version', 'refused', Expose({ since: 2 }), Property(String)],
  ['Transform on text', 'refused', Transform(({ value }) => value.trim()), Property(String)],
  [
    'Transform on converted text',
    'met',
    Transform(({ value }) => value.trim()),
    Property(normalized(String, trim)),
  ],
  ['Transform on a number', 'warned', Transform(({ value }) => +value), Property(Number)],
])('%s is %s', async (_name, verdict, ...decorators) => {
  expect(await verdictOn(...decorators)).toBe(verdict);
});

class Exposing {
  @Property(String) @Expose() name = 'Ops';
  @Property(String) password = 'secret';
}

class Converted {
  @Property(String) name = 'Ops';
  @Property(String) @Serializable({ serialize: ['admin'] }) role = 'lead';
  @Property(String) @Serializable({ alias: 'pin' }) _pin = '1234';
}

const WAYS: [string, (options: object) => [Setup, ...MethodDecorator[]]][] = [
  [
    'in a global serializer',
    (options) => [
      {
        prepare: (app) => app.useGlobalInterceptors(new ClassSerializerInterceptor(new Reflector(), options)),
      },
    ],
  ],
  [
    'in a provider',
    (options) => [
      {
        providers: [
          {
            provide: APP_INTERCEPTOR,
            useFactory: () => new ClassSerializerInterceptor(new Reflector(), options),
          },
        ],
      },
    ],
  ],
  [
    'in @SerializeOptions',
    (options) => [{}, UseInterceptors(ClassSerializerInterceptor), SerializeOptions(options)],
  ],
];

describe.each(WAYS)('the options %s', (_name, arrange) => {
  function serve(options: object, result: unknown, ...more: MethodDecorator[]) {
    const [setup, ...decorators] = arrange(options);
    @Controller()
    class Sample {
      @Get() get() {
        return result;
      }
    }
    const descriptor = Object.getOwnPropertyDescriptor(Sample.prototype, 'get')!;
    for (const decorator of [...decorators, ...more]) decorator(Sample.prototype, 'get', descriptor);
    return start({ controllers: [Sample], ...setup });
  }

  test.each<[object, new () => object, string]>([
    [{ excludeExtraneousValues: true }, Exposing, 'Exposing.password would be sent'],
    [{ strategy: 'excludeAll' }, Converted, "'excludeAll' would empty Converted"],
    [{ groups: ['admin'] }, Converted, 'context: ["admin"]'],
    [{ excludePrefixes: ['_'] }, Converted, 'Converted._pin would be sent'],
  ])(
    '%j are refused: at the start with @Returns, and otherwise with a 500',
    async (options, Model, cause) => {
      await expect(serve(options, new Model(), Returns(Model))).rejects.toThrow(cause);
      const server = await serve(options, { data: [new Model()] });
      expect((await server.get('/')).status).toBe(500);
      expect(String(server.logs)).toContain(cause);
    },
  );

  test('are let be where they take nothing from a model', async () => {
    const sent = async (options: object, ...more: MethodDecorator[]) =>
      (await (await serve(options, new Converted(), ...more)).get('/')).body;
    expect(await sent({ excludeExtraneousValues: true, groups: ['other'] })).toEqual({
      name: 'Ops',
      pin: '1234',
    });
    expect(await sent({ groups: ['admin'] }, Returns(Converted, { context: 'admin' }))).toMatchObject({
      role: 'lead',
    });
  });

  test('are honoured for another class inside a model', async () => {
    class Old {
      @Expose() name = 'Ops';
      password = 'secret';
    }
    class Holder {
      @Property(Unknown) old = new Old();
    }
    expect((await (await serve({ excludeExtraneousValues: true }, new Holder())).get('/')).body).toEqual({
      old: { name: 'Ops' },
    });
  });
});

test("another object's toJSON does not copy the hidden fields of its models", async () => {
  class Login {
    @Property(String) name = 'Ops';
    @Property(String) @Serializable({ serialize: false }) password = 'secret';
  }
  class Page {
    logins = [new Login()];
    toJSON() {
      return { logins: this.logins.map((login) => ({ ...login, rank: 1 })) };
    }
  }
  @Controller()
  class Pages {
    @Get() get() {
      return new Page();
    }
  }
  expect((await (await start({ controllers: [Pages] })).get('/')).body).toEqual({
    logins: [{ name: 'Ops', rank: 1 }],
  });
});

test('a derived model is held to the decorators of the fields that it takes over', async () => {
  class Source {
    @Property(String) @IsString() name!: string;
    @Property(String) @Exclude({ toPlainOnly: true }) password!: string;
    @Property(String) @IsEmail() mail!: string;
  }
  const reading = (type: unknown) => start({ controllers: [route(Body(), [type])] });
  const sending = (type: any) => start({ controllers: [route(Body(), [String], Returns(type))] });
  await expect(sending(pick(Source, ['password']))).rejects.toThrow('Source.password would be sent');
  await expect(reading(partial(omit(Source, ['password'])))).rejects.toThrow('Source.mail');
  const servers = [await sending(omit(Source, ['password'])), await reading(partial(pick(Source, ['name'])))];
  expect(servers.flatMap(({ logs }) => logs)).toEqual([]);
});

test('a getter that only @Expose would send is reported', async () => {
  class Person {
    @Property(String) name!: string;
    @Expose() get label() {
      return `Dear ${this.name}`;
    }
  }
  const { logs } = await start({ controllers: [route(Body(), [Person], Returns(Person))] });
  expect(logs).toEqual([expect.stringMatching(/^[^@]*Person.label has @Expose and no @Property/)]);
});
