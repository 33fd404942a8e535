import { describe, expect, test } from '@jest/globals';
import {
  Body,
  ClassSerializerInterceptor,
  ConflictException,
  Controller,
  Get,
  HttpException,
  Next,
  Param,
  Res,
  SerializeOptions,
  UseGuards,
  UseInterceptors,
  type Type,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Exclude, Expose, Transform, Type as Nested } from 'class-transformer';
import {
  create,
  DateOnly,
  Entity as Model,
  Integer,
  Property,
  Serializable,
  Unknown,
  type Props,
} from 'entt-models';
import { Returns } from 'entt-models/nestjs';
import { of } from 'rxjs';
import { ATTACHMENTS, useServer, useStarter } from './support/app';
import { Account, Line } from './support/models';
import { route } from './support/route';

const ROW = { id: 1, userName: 'buyer', password: 'hunter2' };
const PUBLIC = { id: 1, user_name: 'buyer' };
const FAILED = { statusCode: 500, message: 'Internal server error' };

class Article {
  @Property(String, { optional: true }) owner?: string;
  @Property(DateOnly, { optional: true }) day?: Date;
  @Property(String, { optional: true, set: (title: string) => `${title}!` }) title?: string;
  @Property(Unknown, { optional: true }) extra?: unknown;
}

class Entity {
  @Property(Integer) id = 1;
  userName = 'buyer';
  password = 'hunter2';
}

class Unconverted {
  name = 'buyer';
  @Exclude() password = 'hunter2';
  account = create(Account, ROW, { validate: false });
}

class Excluding {
  @Property(String) @Exclude() password = 'hunter2';
}

/** It has no `toJSON` to fall back on. */
class Secretive {
  static props: Props = { name: String, password: { type: String, serialize: false } };
  name = 'buyer';
  password = 'hunter2';
}

const LOOKS = {
  pipe: { pipe() {} },
  getStream: { getStream() {} },
  arrayBuffer: { arrayBuffer() {} },
  tag: { [Symbol.toStringTag]: 'ArrayBuffer' },
  asyncIterator: { [Symbol.asyncIterator]: true },
};

const articles: Record<string, unknown> = {
  populated: { owner: { toJSON: () => ROW } },
  id: { owner: { toJSON: () => 'a1' } },
  hooked: { title: 'Done!' },
  berlin: { day: Object.assign(new Date('2027-01-04T23:00:00Z'), { getTimezoneOffset: () => -60 }) },
  noon: { day: new Date('2027-01-05T12:34:00Z') },
  unconverted: { extra: { list: [new Unconverted()] } },
  wrapped: { extra: { toJSON: () => [new Secretive()] } },
  excluding: { extra: new Excluding() },
};

const refusing = {
  canActivate(): boolean {
    throw new HttpException(new Secretive(), 403);
  },
};

@Controller()
class Results {
  @Get('article/:name') @Returns(Article) article(@Param('name') name: string) {
    return articles[name];
  }
  @Get('instance/:name') instance(@Param('name') name: string) {
    return create(Article, articles[name] as Article);
  }
  @Get('entity') @Returns(Account) entity() {
    return new Entity();
  }
  @Get('row/:look') @Returns(Account) row(@Param('look') look: string) {
    return { ...ROW, ...LOOKS[look as 'pipe'] };
  }
  @Get('holder/:look') holder(@Param('look') look: string) {
    return Object.assign(new (class Holder {})(), { user: new Secretive() }, LOOKS[look as 'pipe']);
  }
  @Get('emitted') emitted() {
    return of(Promise.resolve(new Secretive()));
  }
  @Get('lazy') lazy() {
    return { then: (resolve: (value: unknown) => void) => resolve(new Secretive()) };
  }
  @Get('summary') @UseInterceptors(ClassSerializerInterceptor) summary() {
    return { items: [new Secretive()], toJSON: () => ({ count: 1 }) };
  }
  @Get('passthrough') @Returns(Account) passthrough(@Res({ passthrough: true }) _response: unknown) {
    return ROW;
  }
  @Get('conflict') conflict() {
    throw new ConflictException({ user: new Secretive() });
  }
  @Get('guarded') @UseGuards(refusing) guarded() {}
  @Get('unwritable') unwritable() {
    throw new ConflictException({ user: new Excluding() });
  }
}

describe.each(ATTACHMENTS)('a result, %s', (_name, setup) => {
  const server = useServer('express', { controllers: [Results], ...setup });
  const bodyOf = async (path: string) => (await server.get(path)).body;

  test.each([
    ['a populated reference is refused', 'populated', FAILED],
    ['an id object is its text', 'id', { owner: 'a1' }],
    ['a set hook does not run again', 'hooked', { title: 'Done!' }],
    ['a day at local midnight is that day', 'berlin', { day: '2027-01-05' }],
    ['a day with a time is refused', 'noon', FAILED],
  ])('in a declared row, %s', async (_name, name, sent) => {
    expect(await bodyOf(`/article/${name}`)).toEqual(sent);
  });

  test.each(['article', 'instance'])('hides what is hidden inside an untyped field: %s', async (path) => {
    expect(await bodyOf(`/${path}/unconverted`)).toEqual({
      extra: { list: [{ name: 'buyer', account: PUBLIC }] },
    });
    expect(await bodyOf(`/${path}/wrapped`)).toEqual({ extra: [{ name: 'buyer' }] });
    expect(await bodyOf(`/${path}/excluding`)).toEqual(FAILED);
    expect(server.logs.at(-1)).toContain('Excluding.password would be sent');
  });

  test.each(['/entity', '/passthrough'])('has the fields of its declared type: %s', async (path) => {
    expect(await bodyOf(path)).toEqual(PUBLIC);
  });

  test.each(Object.keys(LOOKS))('is not taken for bytes because it has a member named %s', async (look) => {
    expect(await bodyOf(`/row/${look}`)).toEqual(PUBLIC);
    expect((await bodyOf(`/holder/${look}`)).user).toEqual({ name: 'buyer' });
  });

  test.each(['/emitted', '/lazy'])('is written once it is there: %s', async (path) => {
    expect(await bodyOf(path)).toEqual({ name: 'buyer' });
  });

  test('does not hand class-transformer the models that its toJSON leaves out', async () => {
    expect(await bodyOf('/summary')).toEqual({ count: 1 });
  });

  test("has the models in an exception's body written", async () => {
    expect(await server.get('/conflict')).toMatchObject({ status: 409, body: { user: { name: 'buyer' } } });
    expect((await bodyOf('/conflict')).user).toEqual({ name: 'buyer' });
    expect(await bodyOf('/guarded')).toEqual({ name: 'buyer' });
    expect(await server.get('/unwritable')).toMatchObject({
      status: 500,
      text: expect.not.stringContaining('hunter2'),
    });
  });
});

describe('a route that only seems to filter', () => {
  const start = useStarter('express');
  const answering = (...decorators: MethodDecorator[]) => ({
    controllers: [route(Body(), [Line], ...decorators)],
  });

  @Exclude()
  class Listed {
    @Property(String) @Expose() name!: string;
    @Property(String) password!: string;
  }

  test('stops the start if @Entity() has replaced the class that @Exclude() is on', async () => {
    @Model()
    @Exclude()
    class Above {
      @Property(String) @Expose() name!: string;
    }
    @Exclude()
    @Model()
    class Below {
      @Property(String) @Expose() name!: string;
    }
    await expect(start(answering(Returns(Above)))).rejects.toThrow(
      'Above has @Exclude(). Put @Entity() below it',
    );
    expect((await start(answering(Returns(Below)))).logs).toEqual([]);
  });

  class Grouped {
    @Property(String) @Expose({ groups: ['admin'] }) password!: string;
  }
  class Masked {
    @Property(String) @Transform(() => '***', { toPlainOnly: true }) password!: string;
  }
  class Inheriting extends Excluding {}
  class Holding {
    @Property([Excluding]) users!: Excluding[];
  }

  test.each([Excluding, Listed, Grouped, Masked, Inheriting, Holding] as Type[])(
    'by class-transformer stops the start: %p',
    async (type) => {
      await expect(start(answering(Returns(type)))).rejects.toThrow(
        /^Sample.act: \w+.password would be sent.*serialize: false[^\n]*$/,
      );
    },
  );

  test('is found by its return annotation too', async () => {
    const annotation = Reflect.metadata('design:returntype', Excluding) as MethodDecorator;
    await expect(start(answering(annotation))).rejects.toThrow('Excluding.password');
  });

  test('fails at its first response if there is no module', async () => {
    @Controller()
    class Alone {
      @Get() @Returns(Excluding) get() {
        return ROW;
      }
    }
    expect((await (await start({ imports: [], controllers: [Alone] })).get('/')).body).toEqual(FAILED);
  });

  test('starts once the model hides the field itself', async () => {
    class Hiding {
      @Property(String) @Exclude() @Serializable({ serialize: false }) password!: string;
      @Property(String) @Exclude({ toClassOnly: true }) id!: string;
    }
    expect((await start(answering(Returns(Hiding)))).logs).toEqual([]);
  });

  test("by a serializer's type stops the start", async () => {
    class Envelope {
      @Nested(() => Account) account!: Account;
    }
    const serializer = new ClassSerializerInterceptor(new Reflector(), { type: Account } as object);
    await expect(start(answering(SerializeOptions({ type: Account })))).rejects.toThrow('@Returns(Account)');
    await expect(start(answering(SerializeOptions({ type: Envelope })))).rejects.toThrow('Envelope.account');
    await expect(start(answering(UseInterceptors(serializer)))).rejects.toThrow('@Returns(Account)');
    await expect(start({ prepare: (app) => app.useGlobalInterceptors(serializer) })).rejects.toThrow(
      '@Returns(Account)',
    );
  });

  test.each([Res, Next])('because it answers by hand stops the start: %#', async (decorator) => {
    const controllers = [route(decorator(), [Object], Returns(Account))];
    await expect(start({ controllers })).rejects.toThrow('passthrough: true');
  });
});
