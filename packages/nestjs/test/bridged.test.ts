import 'entt-models/bridge';
import { describe, expect, test } from '@jest/globals';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Headers,
  Param,
  ParseArrayPipe,
  Query,
  SerializeOptions,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
  type CallHandler,
  type Type,
} from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import * as mapped from '@nestjs/mapped-types';
import { MessagePattern, Payload, RpcException } from '@nestjs/microservices';
import * as swagger from '@nestjs/swagger';
import { Exclude, Expose, plainToInstance, Type as Nested } from 'class-transformer';
import { IsEmail, IsInt, IsLowercase, IsString, MaxLength, MinLength, ValidateNested } from 'class-validator';
import { create, Integer, minLength, partial, pick, Property, Serializable, Validate } from 'entt-models';
import { accelerate, Bridged, classValidatorErrors } from 'entt-models/bridge';
import { Exposed, ModelOptions, withModels } from 'entt-models/class-validator';
import { EnTTModule, EnTTPipe, Returns } from 'entt-models/nestjs';
import { map } from 'rxjs';
import { refusals, useStarter, type Setup } from './support/app';
import { documentOf, json, ref } from './support/documents';
import { received } from './support/received';
import { route } from './support/route';
import { startService, useService } from './support/service';

const { ApiOkResponse, ApiProperty } = swagger;
const start = useStarter('express');

const withPipe: Setup = {
  prepare: (app) => app.useGlobalPipes(new ValidationPipe({ whitelist: true, transform: true })),
};
const withSerializer: Setup = {
  providers: [{ provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor }],
};

const taking = (type: unknown, setup: Setup = {}): Setup => ({
  ...setup,
  controllers: [route(Body(), [type])],
});

/** A controller that answers with a value. */
function giving(result: unknown, ...decorators: MethodDecorator[]): Type {
  @Controller()
  class Sample {
    @Get() act() {
      return result;
    }
  }
  const descriptor = Object.getOwnPropertyDescriptor(Sample.prototype, 'act')!;
  for (const decorator of decorators) decorator(Sample.prototype, 'act', descriptor);
  return Sample;
}

async function sent(setup: Setup, result: unknown, ...decorators: MethodDecorator[]): Promise<unknown> {
  return (await (await start({ ...setup, controllers: [giving(result, ...decorators)] })).get('/')).body;
}

const make = <T extends object>(type: new () => T, values: object): T => Object.assign(new type(), values);

const SHORT = 'name must be longer than or equal to 3 characters';
const USER = { name: 'buyer', password: 'secret' };

class Old {
  @ApiProperty() @IsString() @MinLength(3) name!: string;
  @ApiProperty() @IsString() @Exclude({ toPlainOnly: true }) password!: string;
}

@Bridged({ whitelist: true })
class Converted {
  @ApiProperty() @Property(String) @Validate(minLength(3)) name!: string;
  @ApiProperty() @Property(String) @Serializable({ serialize: false }) password!: string;
}

class Written {
  @Property(String) @Validate(minLength(3)) name!: string;
  @Property(String) @Serializable({ serialize: false }) password!: string;
}

describe('a class with @Bridged()', () => {
  class Child extends Converted {
    @IsInt() age = 1;
  }
  @ModelOptions()
  class Parent {
    @Property(String) @Validate(minLength(3)) name!: string;
  }
  @Bridged()
  class UnderModel extends Parent {
    @Property(String) @Serializable({ serialize: false }) password!: string;
  }
  const LEFT: [string, Type][] = [
    ['itself', Converted],
    ['a subclass of it', Child],
    ['one whose parent has @ModelOptions()', UnderModel],
    ["Nest's mapped type of it", class extends mapped.PartialType(Converted) {}],
    ['that under withModels', class extends withModels({ PartialType: mapped.PartialType })(Converted) {}],
  ];

  describe.each(LEFT)('%s', (_name, type) => {
    test("is checked by the app's pipe", async () => {
      const server = await start(taking(type, withPipe));
      expect((await server.post('/', { ...USER, name: 'a' })).body.message).toEqual([SHORT]);
      await server.post('/', { ...USER, isAdmin: true });
      expect(received[0]).toEqual(make(type, USER));
      expect(server.logs).toEqual([]);
    });

    test('stops the start without one', async () => {
      await expect(start(taking(type))).rejects.toThrow(
        /^Sample.act @Body\(\): .*no ValidationPipe checks it. Add one/,
      );
    });

    test("is written by the app's serializer, which also sends what is no field", async () => {
      const body = await sent(withSerializer, [make(type, { ...USER, extra: 1 })]);
      expect(body).toEqual([make(type, { name: 'buyer', extra: 1 })]);
    });
  });

  test('is shown by Swagger as the class that it was converted from', async () => {
    const documents = [];
    for (const type of [Old, Converted]) {
      const controllers = [
        route(Body(), [type], ApiOkResponse({ type })),
        giving(1, swagger.ApiQuery({ type })),
      ];
      const { app } = await start({ ...withPipe, controllers });
      documents.push(JSON.stringify(await documentOf(app)).replaceAll(type.name, 'User'));
    }
    expect(documents[1]).toBe(documents[0]);
  });

  test("may be a serializer's type", async () => {
    expect(await sent(withSerializer, USER, SerializeOptions({ type: Converted }))).toEqual({
      name: 'buyer',
    });
  });

  test.each<[string, () => Setup]>([
    [
      'an accelerated pipe',
      () => taking(Converted, { prepare: (app) => app.useGlobalPipes(accelerate(new ValidationPipe())) }),
    ],
    ['a pipe of its parameter', () => ({ controllers: [route(Body(ValidationPipe), [Converted])] })],
    [
      "a pipe after a method's EnTTPipe",
      () => ({ controllers: [route(Body(ValidationPipe), [Converted], UsePipes(new EnTTPipe()))] }),
    ],
    [
      'expectedType',
      () => ({ controllers: [route(Body(new ValidationPipe({ expectedType: Converted })), [Object])] }),
    ],
  ])('is left to %s', async (_name, setup) => {
    expect((await (await start(setup())).post('/', { ...USER, name: 'a' })).body.message).toEqual([SHORT]);
  });

  test('is left to ParseArrayPipe', async () => {
    const server = await start({
      controllers: [route(Body(new ParseArrayPipe({ items: Converted })), [Array])],
    });
    expect((await server.post('/', [{ ...USER, name: 'a' }])).body.message).toEqual([SHORT]);
  });

  const unchanged = { transform: (value: unknown) => value };
  class ZodValidationPipe {
    transform = unchanged.transform;
  }
  test.each<[string, ParameterDecorator, Setup]>([
    ["another library's pipe", Body(new ZodValidationPipe()), {}],
    ['a pipe that may only decode a key of a query', Query('user', unchanged), {}],
    ['headers, on which no pipe runs', Headers(), withPipe],
  ])('stops the start with %s', async (_name, parameter, setup) => {
    await expect(start({ ...setup, controllers: [route(parameter, [Converted])] })).rejects.toThrow(
      /eplace @Bridged\(\) with @ModelOptions\(\)/,
    );
  });

  test('may be what a pipe makes of an id', async () => {
    const { logs } = await start({ controllers: [route(Param('id', unchanged), [Converted])] });
    expect(logs).toEqual([]);
  });

  test.each<[string, Setup]>([
    ['an EnTTPipe of its parameter', { controllers: [route(Body(new EnTTPipe()), [Converted])] }],
    [
      'an EnTTPipe that names it',
      { controllers: [route(Body(new EnTTPipe({ type: Converted })), [Object])] },
    ],
    [
      'an EnTTPipe without the module',
      taking(Converted, { imports: [], prepare: (app) => app.useGlobalPipes(new EnTTPipe()) }),
    ],
  ])('is read as a model by %s', async (_name, setup) => {
    const server = await start(setup);
    expect(refusals(await server.post('/', { ...USER, name: 'a' }))).toEqual(['name: isTooShort']);
    expect(server.logs).toEqual([]);
  });

  test('is written as a model by @Returns', async () => {
    expect(await sent({}, { ...USER, extra: 1 }, Returns(Converted))).toEqual({ name: 'buyer' });
  });
});

describe('a class with @Bridged() in a message', () => {
  @Controller()
  class Users {
    @MessagePattern('left') left(@Payload() user: Converted) {
      return user;
    }
    @MessagePattern('read') read(@Payload(new EnTTPipe()) _user: Converted) {}
  }
  const exceptionFactory = () => new RpcException('stock');
  const service = useService({
    controllers: [Users],
    providers: [{ provide: APP_PIPE, useValue: new ValidationPipe({ transform: true, exceptionFactory }) }],
  });

  test("is left to the app's pipe, unless an EnTTPipe reads it", async () => {
    expect((await service.send('left', { ...USER, name: 'a' })).message).toBe('stock');
    expect(await service.refusals('read', { ...USER, name: 'a' })).toEqual(['name: isTooShort']);
  });

  test('stops the start without a pipe', async () => {
    await expect(startService({ controllers: [Users] })).rejects.toThrow(
      /^Users.left @Payload\(\): .*no ValidationPipe checks it[^\n]*$/,
    );
  });
});

describe('a model', () => {
  class OverConverted extends Converted {
    @Property(Integer) age = 1;
  }
  class OverOld extends Old {
    @Property(Integer) age = 1;
  }
  class UnderOld extends Written {
    @IsInt() age = 1;
  }
  @Bridged()
  class UnderConverted extends Written {
    @Property(Integer) age = 1;
  }
  class WithLeftovers {
    @Property(String) @MinLength(3) name!: string;
    @Property(String) @Exclude({ toPlainOnly: true }) password!: string;
  }
  class OverMappedModel extends mapped.PartialType(Written) {
    @Property(Integer) age = 1;
  }
  class OverMapped extends mapped.PartialType(Converted) {
    @Property(Integer) age = 1;
  }

  describe.each<[string, Type]>([
    ['that extends a class with @Bridged()', OverConverted],
    ["that extends a class of class-validator's", OverOld],
    ["that a class of class-validator's extends", UnderOld],
    ['that a class with @Bridged() extends', UnderConverted],
    ["with class-validator's decorators", WithLeftovers],
    ['that extends a mapped type of a class with @Bridged()', OverMapped],
    ['that extends a mapped type of a model', OverMappedModel],
    ['that is picked from a class with @Bridged()', pick(Converted, ['name', 'password'])],
    ['that is a partial of a mixed one', partial(OverOld)],
    ['that is picked from a mixed one', pick(OverOld, ['name', 'password'])],
    [
      'that is a mapped type under withModels',
      class extends withModels({ PickType: swagger.PickType })(Written, ['name', 'password']) {},
    ],
  ])('%s', (_name, type) => {
    test('is checked by the module, with no other pipe', async () => {
      const server = await start(taking(type));
      expect(refusals(await server.post('/', { ...USER, name: 'a' }))).toEqual([
        expect.stringMatching(/^name: /),
      ]);
      await server.post('/', { ...USER, isAdmin: true });
      expect({ ...received[0] }).toEqual({ ...make(type, USER) });
      expect(server.logs).toEqual([]);
    });

    test('hides its field, with or without a serializer', async () => {
      const shown = { ...make(type, { name: 'buyer' }) };
      expect(await sent({}, make(type, USER))).toEqual(shown);
      expect(await sent(withSerializer, make(type, USER), Returns(type))).toEqual(shown);
    });
  });

  describe.each<[string, Type]>([
    ['a class with @Bridged()', Converted],
    ["a class of class-validator's", Old],
  ])('that holds %s', (_name, type) => {
    class Team {
      @Property([type]) members!: object[];
    }

    test('checks it', async () => {
      const server = await start(taking(Team));
      const answer = await server.post('/', { members: [USER, { ...USER, name: 'a' }] });
      expect(refusals(answer)).toEqual([expect.stringMatching(/^members.1.name: /)]);
      expect(server.logs).toEqual([]);
    });

    test('hides its field', async () => {
      const shown = { members: [{ name: 'buyer' }] };
      expect(await sent({}, make(Team, { members: [make(type, USER)] }))).toEqual(shown);
      expect(await sent({}, { members: [USER] }, Returns(Team))).toEqual(shown);
    });

    test('shares its component with the routes that Swagger describes', async () => {
      const controllers = [route(Body(), [type]), giving(1, Returns(Team))];
      const { app, logs } = await start({ ...withPipe, controllers });
      const { paths, components } = await documentOf(app);
      expect(json(paths['/'].post.requestBody)).toEqual(ref(type.name));
      expect(components.schemas.Team.properties.members.items).toEqual(ref(type.name));
      expect(components.schemas[type.name].required).toEqual(['name', 'password']);
      expect(logs).toEqual([]);
    });
  });

  test("keeps the order of class-validator's messages for a class that it holds", async () => {
    class Lead {
      @IsLowercase() @MinLength(3) name!: string;
    }
    class Team {
      @Property(Lead) lead!: Lead;
    }
    class OldTeam {
      @ValidateNested() @Nested(() => Lead) lead!: Lead;
    }
    const imports = [EnTTModule.forRoot({ errors: classValidatorErrors() })];
    const answers = [];
    for (const type of [OldTeam, Team]) {
      const server = await start(taking(type, { ...withPipe, imports }));
      answers.push((await server.post('/', { lead: { ...USER, name: 'A' } })).body.message);
    }
    expect(answers[0]).toHaveLength(2);
    expect(answers[1]).toEqual(answers[0]);
  });

  test('is still refused where the bridge checks nothing', async () => {
    class Loose {
      @Property(Object) @ValidateNested() @Nested(() => Old) user!: object;
    }
    await expect(start(taking(Loose))).rejects.toThrow('Declare the field as @Property(Old)');
  });

  test("is refused if a serializer's options would have hidden a field that it sends", async () => {
    class Profile {
      @Expose() @IsString() name!: string;
      @IsString() token!: string;
    }
    class Versioned {
      @Expose({ until: 2 }) @IsString() token!: string;
    }
    @ModelOptions()
    class Card {
      @Exposed() @Property(String) name!: string;
      @Property(String) token!: string;
    }
    const refusalOf = (type: Type, options: object) => {
      class Holder {
        @Property(type) held!: object;
      }
      return expect(sent(withSerializer, 1, Returns(Holder), SerializeOptions(options))).rejects;
    };
    await refusalOf(Profile, { excludeExtraneousValues: true }).toThrow(
      /: Profile.token would be sent[^\n]*$/,
    );
    await refusalOf(Versioned, { version: 2 }).toThrow('Versioned.token would be sent');
    await refusalOf(Card, { excludeExtraneousValues: true }).toThrow('excludeAll: true');
  });
});

describe("a class of class-validator's", () => {
  class Member {
    @Property(String) @Serializable({ alias: 'user_name' }) @Validate(minLength(3)) name!: string;
    @Property(String) @Serializable({ serialize: false }) password!: string;
    @Property(Date) since = new Date(0);
  }
  class Club {
    @ValidateNested() @Nested(() => Member) members!: Member[];
  }
  @Bridged()
  class ConvertedClub {
    @Property([Member]) members!: Member[];
  }
  const SHOWN = { user_name: 'buyer', since: '1970-01-01T00:00:00.000Z' };

  describe.each([Club, ConvertedClub])('that holds a model (%p)', (type) => {
    test("has the app's pipe check it", async () => {
      const server = await start(taking(type, withPipe));
      const { body } = await server.post('/', { members: [{ user_name: 'a', password: 'secret' }] });
      expect(body.message).toEqual([expect.stringMatching(/^members.0.*name must be longer/)]);
      await expect(start(taking(type))).rejects.toThrow('no ValidationPipe checks it');
    });

    test.each([
      ['with', withSerializer],
      ['without', {}],
    ])('has it written once, %s a serializer', async (_name, setup) => {
      expect(await sent(setup, make(type, { members: [create(Member, USER)] }))).toEqual({
        members: [SHOWN],
      });
    });

    test('has a row beside an instance written as that model', async () => {
      const club = make(type, { members: [{ ...create(Member, USER) }, create(Member, USER)] });
      expect(await sent(withSerializer, club)).toEqual({ members: [SHOWN, SHOWN] });
    });

    test('has it written once behind another interceptor', async () => {
      const passing = { intercept: (_: unknown, next: CallHandler) => next.handle() };
      const club = make(type, { members: [create(Member, USER)] });
      expect(await sent(withSerializer, club, UseInterceptors(passing))).toEqual({ members: [SHOWN] });
    });

    test('does not show its hidden field to whatever makes another class of the result', async () => {
      class View {}
      const copying = {
        intercept: (_: unknown, next: CallHandler) =>
          next.handle().pipe(map((club) => plainToInstance(View, club))),
      };
      for (const decorator of [SerializeOptions({ type: View }), UseInterceptors(copying)]) {
        const club = make(type, { members: [create(Member, USER)] });
        expect(await sent(withSerializer, club, decorator)).toEqual({ members: [SHOWN] });
      }
    });

    test('does not send what a subclass of it hides', async () => {
      class Officer extends Member {
        @Property(String) @Serializable({ serialize: false }) key = 'hunter2';
      }
      const body = await sent(withSerializer, make(type, { members: [create(Officer, USER)] }));
      expect(body).toEqual({ members: [SHOWN] });
    });
  });

  test('is refused if class-validator would not look into the model that it holds', async () => {
    class Unchecked {
      @MaxLength(9) title!: string;
      @Nested(() => Member) member!: Member;
    }
    await expect(start(taking(Unchecked, withPipe))).rejects.toThrow(
      '@ValidateNested() and @Type(() => Member)',
    );
  });

  test('is warned about if a mapped type leaves the fields of a model out of its OpenAPI schema', async () => {
    class Change extends swagger.PartialType(Member) {}
    const { app, logs } = await start(taking(Change, withPipe));
    await documentOf(app);
    expect(logs.join()).toMatch(
      /Change: the OpenAPI document lacks the fields .* model Member\. Use partial/,
    );
  });

  test("is refused as a serializer's type if it holds a model or is made from one", async () => {
    const type = mapped.PartialType(Member);
    await expect(sent(withSerializer, 1, SerializeOptions({ type }))).rejects.toThrow(
      'from the model Member',
    );
    await expect(sent(withSerializer, 1, SerializeOptions({ type: Club }))).rejects.toThrow(
      'Convert Club too.',
    );
  });

  describe.each([
    ['@nestjs/mapped-types', mapped],
    ['@nestjs/swagger', swagger as unknown as typeof mapped],
  ])('that %s made from a model', (_name, { PartialType, PickType, OmitType, IntersectionType }) => {
    class Mail {
      @IsEmail() mail = 'desk@example.com';
    }
    test.each<[string, () => Type]>([
      ['PartialType', () => PartialType(Written)],
      ['PickType', () => PickType(Written, ['name', 'password'])],
      ['OmitType', () => OmitType(Written, [])],
      ['IntersectionType', () => IntersectionType(Mail, Written)],
      ['two in a row', () => PartialType(OmitType(Written, []))],
    ])("is checked by the app's pipe, and hides its field from the serializer: %s", async (_name, derive) => {
      class Mapped extends derive() {}
      const server = await start(taking(Mapped, withPipe));
      expect((await server.post('/', { ...USER, name: 'a' })).body.message).toEqual([SHORT]);
      await server.post('/', { ...USER, isAdmin: true });
      expect(received[0]).toEqual(make(Mapped, USER));
      expect(await sent(withSerializer, make(Mapped, USER))).toEqual(make(Mapped, { name: 'buyer' }));
      await expect(start(taking(Mapped))).rejects.toThrow('no ValidationPipe checks it');
    });
  });
});
