import 'reflect-metadata';
import { createRequire } from 'node:module';
import { afterEach, describe, expect, jest, test } from '@jest/globals';
import {
  Body,
  Controller,
  HttpException,
  Injectable,
  Module,
  ParseIntPipe,
  Post,
  ValidationPipe,
  type ArgumentMetadata,
  type INestApplication,
  type ValidationPipeOptions,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import * as transformer from 'class-transformer';
import * as validator from 'class-validator';
import { accelerate } from 'entt-models/bridge';

const { Exclude, Transform, Type } = transformer;
const { IsInt, IsString, MinLength, Validate, ValidateBy, ValidateNested, ValidatorConstraint } = validator;

const require = createRequire(import.meta.url);
const [older, newer] = ['class-validator-0.14', 'class-validator/cjs/index.js'].map((name) => require(name));
const isOlder = (globalThis as any).CLASS_VALIDATOR === '0.14';

class Person {
  @IsString() @MinLength(2) name!: string;
}

/** The value, or the messages of a refusal. */
const answerOf = (pipe: ValidationPipe, metatype: any, body: unknown) =>
  pipe.transform(body, { type: 'body', metatype }).catch((error) => error.getResponse?.().message ?? error);

const fast = (options: ValidationPipeOptions = {}) =>
  accelerate(new ValidationPipe({ transform: true, ...options }));

const reasonOf = async (pipe: ReturnType<typeof fast>, type: any) => (await pipe.explain(type))[0]!.reason;

afterEach(() => void jest.restoreAllMocks());

test('the run is on the version of class-validator that it names', () => {
  expect(validator.validate).toBe((isOlder ? older : newer).validate);
});

describe('in an app', () => {
  @Injectable()
  class Vouchers {
    readonly unused = new Set(['first', 'second']);
  }

  @Injectable()
  @ValidatorConstraint({ async: true })
  class Redeemable {
    constructor(private readonly vouchers: Vouchers) {}
    validate = async (code: string) => this.vouchers.unused.delete(code);
    defaultMessage = () => '$value is used up';
  }

  class Order {
    @Validate(Redeemable) voucher!: string;
    @Type(() => Person) @ValidateNested() buyer!: Person;
  }

  class Language {}

  @Controller()
  class Shop {
    @Post('orders')
    order(@Body() order: Order) {
      return { order, isLoaded: order.buyer instanceof Person };
    }

    @Post('people')
    join(@Body() person: Person) {
      return person;
    }

    @Post('languages')
    choose(@Body() language: Language) {
      return language;
    }
  }

  @Module({ controllers: [Shop], providers: [Vouchers, Redeemable] })
  class ShopModule {}

  let app: INestApplication;

  async function start(pipe: ValidationPipe) {
    app = await NestFactory.create(ShopModule, { logger: false, forceCloseConnections: true });
    validator.useContainer(app.select(ShopModule), { fallbackOnErrors: true });
    await app.useGlobalPipes(pipe).listen(0, '127.0.0.1');
    const url = await app.getUrl();
    return async (path: string, body: unknown): Promise<[number, any]> => {
      const headers = { 'content-type': 'application/json' };
      const response = await fetch(url + path, { method: 'POST', headers, body: JSON.stringify(body) });
      return [response.status, await response.json()];
    };
  }

  afterEach(async () => {
    validator.useContainer(undefined as any);
    await app.close();
  });

  test('an injected constraint is asked once for each request, whether that is accepted or not', async () => {
    const pipe = fast({ whitelist: true });
    const post = await start(pipe);
    const order = { voucher: 'first', buyer: { name: 'Ann' } };

    expect(await post('/orders', { ...order, extra: 1 })).toEqual([201, { order, isLoaded: true }]);
    expect(await post('/orders', order)).toEqual([
      400,
      { statusCode: 400, error: 'Bad Request', message: ['first is used up'] },
    ]);
    const [, { message }] = await post('/orders', { voucher: 'second', buyer: { name: 'A' } });
    expect(message).toEqual(['buyer.name must be longer than or equal to 2 characters']);
    expect(await pipe.explain()).toEqual([{ type: Order, reason: undefined }]);
  });

  test('a subclass that words the errors and exempts a class, as that of nestjs-i18n does, is compiled', async () => {
    class TranslatingPipe extends ValidationPipe {
      constructor(options: ValidationPipeOptions) {
        const exceptionFactory = (errors: validator.ValidationError[]) =>
          new HttpException({ falsch: errors.map(({ property, value }) => [property, value]) }, 422);
        super({ ...options, exceptionFactory });
      }

      protected override toValidate(metadata: ArgumentMetadata) {
        return metadata.metatype !== Language && super.toValidate(metadata);
      }
    }
    const pipe = accelerate(new TranslatingPipe({ whitelist: true }));
    const post = await start(pipe);

    expect(await post('/people', { name: 'Ann', extra: 1 })).toEqual([201, { name: 'Ann' }]);
    expect(await post('/people', { name: 'A' })).toEqual([422, { falsch: [['name', 'A']] }]);
    expect(await post('/languages', { code: 'de' })).toEqual([201, { code: 'de' }]);
    expect(await pipe.explain()).toEqual([{ type: Person, reason: undefined }]);
    expect(pipe).toBeInstanceOf(TranslatingPipe);
  });

  test('a subclass that overrides transform does all the work itself', async () => {
    class UnwrappingPipe extends ValidationPipe {
      override transform(value: any, metadata: ArgumentMetadata) {
        return super.transform(value.data, metadata);
      }
    }
    const pipe = accelerate(new UnwrappingPipe());
    const post = await start(pipe);

    expect(await post('/people', { data: { name: 'Ann' } })).toEqual([201, { name: 'Ann' }]);
    expect((await post('/people', { name: 'Ann', data: {} }))[0]).toBe(400);
    expect(await pipe.explain()).toEqual([
      { type: Person, reason: 'the pipe has a transform method of its own' },
    ]);
  });
});

describe('other packages', () => {
  test('a pipe that is given the packages of the bridge is compiled', async () => {
    const pipe = fast({ validatorPackage: validator, transformerPackage: transformer as any });
    expect(await reasonOf(pipe, Person)).toBeUndefined();
  });

  test('another copy of class-validator is left to judge', async () => {
    const pipe = fast({ validatorPackage: isOlder ? newer : older });
    expect(await reasonOf(pipe, Person)).toBe('the pipe uses another class-validator than the bridge does');
  });

  test('a wrapper around class-validator keeps the options that it adds', async () => {
    const strict = { whitelist: true, forbidNonWhitelisted: true };
    const validate = (object: any, options: any) => validator.validate(object, { ...options, ...strict });
    const answer = await answerOf(fast({ validatorPackage: { validate } }), Person, { name: 'Ann', age: 1 });
    expect(answer).toEqual(['property age should not exist']);
  });

  test('a wrapper around class-transformer keeps the options that it adds', async () => {
    const load = (type: any, value: any) =>
      transformer.plainToInstance(type, value, { enableImplicitConversion: true });
    const transformerPackage: any = { ...transformer, plainToInstance: load, plainToClass: load };
    expect(await answerOf(fast({ transformerPackage }), Person, { name: 12 })).toEqual({ name: '12' });
  });

  test('a validateIf that 0.15 recorded counts only if the pipe has 0.15', async () => {
    class Shared {}
    newer.IsInt({ validateIf: () => false })(Shared.prototype, 'count');
    expect(await answerOf(fast(), Shared, {})).toEqual(isOlder ? ['count must be an integer number'] : {});
  });
});

describe('classes', () => {
  test('a class that is decorated after its first use gets the new rules and transforms', async () => {
    class Late {
      @IsString() name!: string;
    }
    const pipe = fast();
    expect(await answerOf(pipe, Late, { name: 'a' })).toEqual({ name: 'a' });

    MinLength(2)(Late.prototype, 'name');
    expect(await answerOf(pipe, Late, { name: 'a' })).toEqual([
      'name must be longer than or equal to 2 characters',
    ]);
    Transform(({ value }) => `${value}!`)(Late.prototype, 'name');
    expect(await answerOf(pipe, Late, { name: 'a', role: 'admin' })).toEqual({ name: 'a!', role: 'admin' });
    Exclude()(Late.prototype, 'role');
    expect(await answerOf(pipe, Late, { name: 'a', role: 'admin' })).toEqual({ name: 'a!' });
  });

  test('a refusal follows the groups of its own pipe, and a rule that was added since the last one', async () => {
    class Page {
      @IsString({ groups: ['draft'] }) title!: string;
      @IsInt({ groups: ['final'] }) number!: number;
    }
    const [draft, final] = [fast({ groups: ['draft'] }), fast({ groups: ['final'] })];
    await Promise.all([draft.explain(), final.explain()]);
    expect(await answerOf(draft, Page, {})).toEqual(['title must be a string']);
    expect(await answerOf(final, Page, {})).toEqual(['number must be an integer number']);
    IsString({ always: true })(Page.prototype, 'author');
    expect(await answerOf(final, Page, { number: 1 })).toEqual(['author must be a string']);
  });

  test('a constraint that is registered after its first use is asked from then on', async () => {
    class Never {
      validate = () => false;
    }
    class Early {
      @Validate(Never, { message: 'no' }) name!: string;
    }
    const pipe = fast();
    expect(await answerOf(pipe, Early, {})).toEqual({});
    ValidatorConstraint()(Never);
    expect(await answerOf(pipe, Early, {})).toEqual(['no']);
  });

  test('explain says why a class is left to the pipe', async () => {
    class Promised {
      @validator.ValidatePromise() later!: unknown;
    }
    class Indexed {
      @Type(() => Person) people!: Map<string, Person>;
    }

    expect(await fast().explain(Person, Promised, Indexed)).toEqual([
      { type: Person, reason: undefined },
      { type: Promised, reason: 'later has a promiseValidation' },
      { type: Indexed, reason: 'people is a Map' },
    ]);
  });

  test('a constraint of any name comes from the container at each use', async () => {
    @ValidatorConstraint()
    class CustomConstraint {
      constructor(private readonly isOpen: boolean) {}
      validate = () => this.isOpen;
    }
    class Entry {
      @Validate(CustomConstraint, { message: 'closed' }) door!: unknown;
    }
    let isOpen = true;
    const get = (type: unknown) => type === CustomConstraint && new CustomConstraint(isOpen);
    validator.useContainer({ get }, { fallback: true });
    const pipe = fast();
    const first = await answerOf(pipe, Entry, {});
    isOpen = false;
    const second = await answerOf(pipe, Entry, {});
    validator.useContainer(undefined as any);

    expect([first, second]).toEqual([{}, ['closed']]);
  });

  test('a key that a constraint adds is not refused as unknown', async () => {
    const validate = (text: string, args: any) => !!(args.object.parsed = JSON.parse(text));
    class Filter {
      @ValidateBy({ name: 'parses', validator: { validate } }) text!: string;
      @ValidateBy({ name: 'exists', validator: { validate: async () => true } }) owner!: string;
    }
    const pipe = fast({ whitelist: true, forbidNonWhitelisted: true });
    expect(await answerOf(pipe, Filter, { text: '[1]' })).toEqual({ text: '[1]', parsed: [1] });
  });
});

describe('accelerate', () => {
  test.each([{ transform: true }, { transform: false }])(
    'reads good input without the general code of either package, with %j',
    async (options) => {
      class Team {
        @IsInt() size!: number;
        @Type(() => Person) @ValidateNested() members!: Person[];
      }
      const pipe = fast({ whitelist: true, ...options });
      await pipe.explain();
      const { TransformOperationExecutor } = require('class-transformer/cjs/TransformOperationExecutor');
      const general = [
        jest.spyOn(TransformOperationExecutor.prototype, 'transform'),
        jest.spyOn(validator.Validator.prototype, 'validate'),
      ];
      const team = { size: 1, members: [{ name: 'Ann' }] };

      expect(await answerOf(pipe, Team, team)).toEqual(team);
      for (const spy of general) expect(spy).not.toHaveBeenCalled();
      await answerOf(pipe, Team, [team]);
      for (const spy of general) expect(spy).toHaveBeenCalled();
    },
  );

  test('leaves everything to a pipe whose list of groups was edited', async () => {
    class Draft {
      @IsString({ groups: ['final'] }) title!: string;
    }
    const groups = ['draft'];
    const pipe = fast({ groups });
    expect(await answerOf(pipe, Draft, {})).toEqual({});
    groups[0] = 'final';
    expect(await answerOf(pipe, Draft, {})).toEqual(['title must be a string']);
    expect(await reasonOf(pipe, Draft)).toBe("the pipe's options have changed since its first use");
  });

  test('does not keep groups that the pipe had only while it was first used', async () => {
    class Draft {
      @IsString({ groups: ['final'] }) title!: string;
    }
    const stock: any = new ValidationPipe({ groups: ['final'] });
    const pipe = accelerate<ValidationPipe>(stock);
    const first = pipe.explain();
    stock.validatorOptions.groups = ['draft'];
    await first;
    stock.validatorOptions.groups = ['final'];
    expect(await answerOf(pipe, Draft, {})).toEqual(['title must be a string']);
  });

  test('strips unknown keys for a pipe that, like that of NestJS 9.0, adds no option of its own', async () => {
    const { transform } = ValidationPipe.prototype;
    jest.spyOn(ValidationPipe.prototype, 'transform').mockImplementation(function (this: any, ...args) {
      const validatorOptions = { forbidUnknownValues: false, ...this.validatorOptions };
      return transform.apply(Object.assign(Object.create(this), { validatorOptions }), args);
    });
    const pipe = accelerate(Object.assign(new ValidationPipe(), { validatorOptions: { whitelist: true } }));
    expect(await answerOf(pipe, Person, { name: 'Ann', role: 'admin' })).toEqual({ name: 'Ann' });
    expect(await reasonOf(pipe, Person)).toBeUndefined();
  });

  test('leaves a cycle to the pipe', async () => {
    const body: any = { name: 'Ann' };
    body.self = body;
    const pipe = new ValidationPipe({ transform: true, transformOptions: { enableCircularCheck: true } });
    const transform = jest.spyOn(ValidationPipe.prototype, 'transform');
    await answerOf(accelerate(pipe), Person, body);
    expect(transform.mock.calls.at(-1)![0]).toBe(body);
  });

  test('gives back a pipe that it has made', () => {
    const pipe = fast();
    expect(accelerate(pipe)).toBe(pipe);
  });

  test('refuses a pipe of another kind', () => {
    expect(() => accelerate(new ParseIntPipe())).toThrow(
      "accelerate takes an instance of Nest's ValidationPipe",
    );
  });
});
