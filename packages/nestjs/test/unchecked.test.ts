import { describe, expect, test } from '@jest/globals';
import {
  Body,
  Controller,
  createParamDecorator,
  DefaultValuePipe,
  Get,
  HostParam,
  Injectable,
  Module,
  Param,
  ParseArrayPipe,
  ParseIntPipe,
  Post,
  Query,
  Scope,
  UsePipes,
  ValidationPipe,
  type Type,
} from '@nestjs/common';
import { APP_PIPE, LazyModuleLoader } from '@nestjs/core';
import * as mapped from '@nestjs/mapped-types';
import * as swagger from '@nestjs/swagger';
import { Exclude, Type as Nested } from 'class-transformer';
import { IsEmail, IsInt, IsOptional, IsString, ValidateNested } from 'class-validator';
import { email, Entity, Property, Serializable, Validate } from 'entt-models';
import { withModels } from 'entt-models/class-validator';
import { EnTTModule, EnTTPipe } from 'entt-models/nestjs';
import { z } from 'zod';
import { refusals, useStarter, type Setup } from './support/app';
import { Customer, Line, Search } from './support/models';
import { received } from './support/received';
import { route } from './support/route';

const start = useStarter('express');

const withStockPipe: Setup = {
  prepare: (app) => app.useGlobalPipes(new ValidationPipe({ whitelist: true })),
};

const taking = (type: unknown): Setup => ({ ...withStockPipe, controllers: [route(Body(), [type])] });

async function refusalOf(setup: Setup): Promise<string> {
  const outcome = await start(setup).catch((error) => error);
  expect(outcome.name).toBe('DefinitionError');
  return outcome.message;
}

class Invitation {
  @IsEmail() mail!: string;
}

describe.each([
  ['@nestjs/mapped-types', mapped],
  ['@nestjs/swagger', swagger as unknown as typeof mapped],
])('a mapped type from %s', (_name, { PartialType, PickType, OmitType, IntersectionType }) => {
  const MAPPERS: Record<string, (source: Type<any>) => Type<any>> = {
    PartialType: (source) => PartialType(source),
    PickType: (source) => PickType(source, ['mail', 'name']),
    OmitType: (source) => OmitType(source, ['id']),
    IntersectionType: (source) => IntersectionType(Invitation, source),
    'two in a row': (source) => PartialType(OmitType(source, ['id'])),
  };

  test.each(Object.keys(MAPPERS))('stops the start if it is made from a model: %s', async (name) => {
    class Changes extends MAPPERS[name]!(Customer) {}
    const { getOwnPropertyNames } = Object;
    expect(await refusalOf(taking(Changes))).toMatch(
      /^Sample.act @Body\(\): Changes .* Customer .*partial, pick or omit/,
    );
    expect(Object.getOwnPropertyNames).toBe(getOwnPropertyNames);
  });

  test.each(Object.keys(MAPPERS))('of a class-validator DTO is left to the stock pipe: %s', async (name) => {
    class Changes extends MAPPERS[name]!(Invitation) {}
    const server = await start(taking(Changes));
    expect((await server.post('/', { mail: 'no' })).body.message).toContain('mail must be an email');
    expect(server.logs).toEqual([]);
  });

  test('stops the start when a model extends it, or a DTO holds it', async () => {
    class Extended extends PartialType(Customer) {
      @Property(String) note!: string;
    }
    class Holder {
      @ValidateNested() @Nested(() => Changes) changes!: object;
    }
    class Changes extends PartialType(Customer) {}
    expect(await refusalOf(taking(Extended))).toContain('Extended is made from the model Customer');
    expect(await refusalOf(taking(Holder))).toContain('Changes is made from the model Customer');
  });
});

describe('a half-converted class', () => {
  class ConvertedParent extends Customer {
    @IsEmail() mail!: string;
  }
  class ConvertedChild extends Invitation {
    @Property(String) name!: string;
  }
  class ConvertedField {
    @Property(String) @IsEmail() mail!: string;
  }
  class LooserType {
    @Property(Number) @IsInt() count!: number;
  }
  class HoldsHalf {
    @Property([ConvertedChild]) items!: object[];
  }
  class HoldsDto {
    @Property(Object) invitation!: Invitation;
  }
  class HoldsDtos {
    @Property([Object]) @Nested(() => Invitation) invitations!: object[];
  }
  class HoldsModels {
    @ValidateNested({ each: true }) @Nested(() => Line) lines!: Line[];
  }
  class HoldsModel {
    @IsOptional() line?: Line;
  }
  class DocumentsModel {
    @swagger.ApiProperty({ type: () => [Line] }) lines!: Line[];
  }
  class HoldsHolder {
    @ValidateNested() inner!: HoldsModel;
  }
  class ClosedField {
    @Property(Boolean) @Exclude({ toClassOnly: true }) isAdmin = false;
  }
  @Entity({ subtypes: () => [Subtype] })
  class Base {
    @Property(String) name!: string;
  }
  class Subtype extends Base {
    @IsEmail() mail!: string;
  }

  test.each([
    [ConvertedParent, 'ConvertedParent.mail has class-validator'],
    [ConvertedChild, 'ConvertedChild.mail has class-validator'],
    [ConvertedField, 'on ConvertedField.mail do not run'],
    [LooserType, 'on LooserType.count do not run'],
    [HoldsHalf, 'ConvertedChild.mail has class-validator'],
    [Base, 'Subtype.mail has class-validator'],
    [HoldsDto, 'HoldsDto.invitation holds the class Invitation'],
    [HoldsDtos, 'HoldsDtos.invitations holds the class Invitation'],
    [HoldsModels, 'HoldsModels.lines holds the model Line'],
    [HoldsModel, 'HoldsModel.line holds the model Line'],
    [DocumentsModel, 'DocumentsModel.lines holds the model Line'],
    [HoldsHolder, 'HoldsModel.line holds the model Line'],
    [ClosedField, 'ClosedField.isAdmin would be accepted'],
  ] as [Type, string][])('stops the start: %p', async (type, text) => {
    expect(await refusalOf(taking(type))).toContain(text);
  });

  test('starts if the model does what its old decorators did', async () => {
    class Signup {
      @Property(String, { optional: true }) @IsOptional() @IsString() name?: string;
      @Property(String) @Exclude() @Serializable({ serialize: false }) password!: string;
    }
    const server = await start(taking(Signup));
    expect(refusals(await server.post('/', { name: 1, password: 'x' }))).toEqual(['name: wrongType']);
    expect(server.logs).toEqual([]);
  });

  test('gets a warning if a field has rules of both kinds', async () => {
    class Both {
      @Property(String) @Validate(email()) @IsEmail() mail!: string;
    }
    expect((await start(taking(Both))).logs).toEqual([expect.stringContaining('Both.mail do not run')]);
  });
});

describe('a model that another pipe or another kind of parameter would get', () => {
  test.each([
    ['ParseArrayPipe', () => route(Body(new ParseArrayPipe({ items: Line })), [Array])],
    ['expectedType', () => route(Body(new ValidationPipe({ expectedType: Line })), [Object])],
    ['@HostParam', () => route(HostParam(), [Line])],
  ])('stops the start: %s', async (_name, controller) => {
    expect(await refusalOf({ controllers: [controller()] })).toMatch(/^Sample.act.* Line/);
  });

  test("is the app's own if a custom decorator or a path's pipe makes it", async () => {
    const line = Line.create({ unitPrice: 1 });
    const Current = createParamDecorator(() => line);
    @Controller()
    class Lines {
      @Get(':id') get(@Param('id', { transform: () => line }) byId: Line, @Current() current: Line) {
        return [byId === line, current === line];
      }
    }
    const server = await start({ controllers: [Lines] });
    expect([(await server.get('/7')).body, server.logs]).toEqual([[true, true], []]);
  });
});

describe('a parameter that involves no model', () => {
  class Bare {
    name!: string;
  }
  class SchemaPipe {
    constructor(private readonly schema: z.ZodType) {}
    transform(value: unknown) {
      return this.schema.parse(value);
    }
  }
  const trim = { transform: (value: unknown) => value };

  @Controller()
  class Left {
    @Get('page') page(@Query('page') page = 1) {
      return { page };
    }
    @Get('filter') filter(@Query('f') _filter: Partial<Search>) {}
    @Get('default') default(@Query('size', new DefaultValuePipe(20)) _size: number) {}
    @Post('trimmed') trimmed(@Body(trim) _lines: Line[]) {}
    @Post('bare') bare(@Body() _bare: Bare) {}
    @Post('dto') dto(@Body() _invitation: Invitation) {}
    @Post('own-pipe') ownPipe(@Body(ValidationPipe) _invitation: Invitation) {}
    @Post('method-pipe') @UsePipes(new ValidationPipe()) methodPipe(@Body() _invitation: Invitation) {}
    @Post('schema') schema(@Body(new SchemaPipe(z.object({}))) _body: object) {}
    @Get('parsed') parsed(
      @Query('n', new DefaultValuePipe(1), ParseIntPipe) _n = 1,
      @Query('q') _q: string,
    ) {}
  }
  const named = (logs: string[]) => logs.map((log) => log.match(/(?<=^Left\.)\w+/gm)!.sort());

  test('gets one warning for all, with each fix, if nothing is known to check it', async () => {
    const server = await start({ controllers: [Left] });
    expect(named(server.logs)).toEqual([['bare', 'default', 'dto', 'filter', 'page', 'trimmed']]);
    for (const fix of ['new EnTTPipe({ type', 'Give its fields @Property', 'no ValidationPipe runs them'])
      expect(server.logs[0]).toContain(fix);
    expect((await server.get('/page?page=x')).body).toEqual({ page: 'x' });
  });

  test.each([
    ['useGlobalPipes', withStockPipe],
    ['APP_PIPE', { providers: [{ provide: APP_PIPE, useClass: class extends ValidationPipe {} }] }],
    [
      'a request-scoped APP_PIPE',
      { providers: [{ provide: APP_PIPE, useClass: ValidationPipe, scope: Scope.REQUEST }] },
    ],
  ] as [string, Setup][])(
    'is not listed for want of a ValidationPipe that comes from %s',
    async (_name, setup) => {
      const server = await start({ controllers: [Left], ...setup });
      expect(named(server.logs)).toEqual([['bare', 'default', 'filter', 'page', 'trimmed']]);
    },
  );

  test('is listed in the same message as what stops the start', async () => {
    class Changes extends mapped.PartialType(Customer) {}
    @Controller()
    class Broken {
      @Post('a') mapped(@Body() _changes: Changes) {}
      @Post('b') erased(@Body() _lines: Line[]) {}
      @Post('c') context(@Body(new EnTTPipe({ context: 'admn' })) _line: Line) {}
    }
    const message = await refusalOf({ controllers: [Broken, Left] });
    expect(message).toMatch(
      /Broken.mapped.*Broken.erased.*Broken.context.*would not stop the start.*Left.page/s,
    );
  });
});

describe('the module', () => {
  test('refuses options that depend on a request', async () => {
    @Injectable({ scope: Scope.REQUEST })
    class Locale {}
    @Module({ providers: [Locale], exports: [Locale] })
    class Locales {}
    const imports = [
      EnTTModule.forRootAsync({ imports: [Locales], inject: [Locale], useFactory: () => ({}) }),
    ];
    expect(await refusalOf({ imports, controllers: [route(Body(), [Line])] })).toContain('request-scoped');
  });

  test('refuses to be loaded once the routes are running', async () => {
    const { app } = await start({ imports: [] });
    await expect(app.get(LazyModuleLoader).load(() => EnTTModule.forRoot())).rejects.toThrow('lazily');
  });

  test('still checks a route after another module was loaded lazily', async () => {
    @Module({})
    class Later {}
    const server = await start({ controllers: [route(Body(), [Line])] });
    await server.app.get(LazyModuleLoader).load(() => Later);
    expect(refusals(await server.post('/', {}))).toEqual(['unit_price: required']);
    expect(received).toEqual([]);
  });
});

describe('without the bridge', () => {
  const { PartialType } = mapped;
  class Ruled {
    @Property(String) @IsEmail() mail!: string;
  }
  class Under extends Invitation {
    @Property(String) note!: string;
  }
  class Holding {
    @Property(Object) invitation!: Invitation;
  }
  class Held {
    @ValidateNested() @Nested(() => Customer) customer!: Customer;
  }
  class Mapped extends PartialType(Customer) {}

  test.each([Ruled, Under, Holding, Held, Mapped])('the refusal of %p names the bridge', async (type) => {
    expect(await refusalOf(taking(type))).toContain("import 'entt-models/bridge'");
  });

  test('a mapped type under withModels is a model, unless one inside it has dropped the fields', async () => {
    class Login {
      @Property(String) @Validate(email()) mail!: string;
      @Property(String) @Serializable({ serialize: false }) password!: string;
    }
    class Changes extends withModels({ PartialType })(Login) {}
    const server = await start(taking(Changes));
    expect(refusals(await server.post('/', { mail: 'no' }))).toEqual(['mail: invalidEmail']);
    expect((await server.post('/', {})).status).toBe(201);
    class Lost extends withModels({ PartialType })(mapped.OmitType(Login, ['password'])) {}
    expect(await refusalOf(taking(Lost))).toContain('Lost is made from the model Login');
  });
});
