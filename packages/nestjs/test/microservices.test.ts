import { afterEach, describe, expect, test } from '@jest/globals';
import { Controller, Inject, Injectable, Scope, ValidationPipe } from '@nestjs/common';
import { PartialType } from '@nestjs/mapped-types';
// prettier-ignore
import { CONTEXT, Ctx, EventPattern, MessagePattern, Payload, TcpContext } from '@nestjs/microservices';
import { IsInt } from 'class-validator';
import { Entity, minLength, Property, rule, Serializable, Validate } from 'entt-models';
import { EnTTPipe, Returns, Validator, type RequestValidator, type Services } from 'entt-models/nestjs';
import { firstValueFrom, lastValueFrom, of, Subject, toArray } from 'rxjs';
import { startService, useService } from './support/service';

@Injectable({ scope: Scope.REQUEST })
class Names {
  static made: Names[] = [];
  constructor(@Inject(CONTEXT) readonly message: any) {
    Names.made.push(this);
  }
}

const isFree = rule('taken', async (name, _user, { services }: { services: Services }) => {
  await services.resolve(Names);
  return name !== 'root';
});

@Entity({ contexts: { invite: { include: ['name'] } } })
class User {
  @Property(String) @Validate(minLength(2), isFree) @Serializable({ alias: 'user_name' }) name!: string;
  @Property(String) @Serializable({ serialize: false }) password!: string;
}

class OldDto {
  @IsInt() count!: number;
}

const joined = new Subject<User>();
const fromText = { transform: (text: string) => JSON.parse(text) };

@Controller()
class Users {
  @MessagePattern('add') add(@Payload() user: User, @Ctx() context: TcpContext) {
    return { user, isInstance: user instanceof User, pattern: context.getPattern() };
  }
  @MessagePattern('bare') bare(user: User) {
    return user;
  }
  @MessagePattern('pair') pair(@Payload('one') one: User, @Payload('other') other: User) {
    return of(one, other);
  }
  @MessagePattern('invite') invite(
    @Payload(new EnTTPipe({ type: [User], context: 'invite' })) users: User[],
  ) {
    return users;
  }
  @MessagePattern('change') async change(
    @Payload(new EnTTPipe({ type: User, patch: true })) changes: object,
    @Validator() validator: RequestValidator,
  ) {
    return validator.patch(await validator.parse(User, { user_name: 'old', password: 'x' }), changes);
  }
  @MessagePattern('inside') inside(@Payload('name') name: string, @Validator() validator: RequestValidator) {
    return validator.parse(User, { user_name: name });
  }
  @MessagePattern('row') @Returns(User) row() {
    return { name: 'buyer', password: 'secret', token: 'secret' };
  }
  @MessagePattern('text') text(@Payload(fromText) user: User) {
    return user instanceof User;
  }
  @MessagePattern('old') old(@Payload() dto: OldDto) {
    return dto;
  }
  @MessagePattern('scalar') scalar(@Payload('n') n: number) {
    return { n };
  }
  @EventPattern('joined') join(@Payload() user: User) {
    joined.next(user);
  }
}

const USER = { user_name: 'buyer', password: 'secret' };
const SENT = { user_name: 'buyer' };

describe.each([
  ['alone', []],
  ['beside a ValidationPipe', [new ValidationPipe({ whitelist: true })]],
])('a microservice %s', (_name, pipes) => {
  const service = useService({
    controllers: [Users],
    providers: [Names],
    prepare: (app) => app.useGlobalPipes(...pipes),
  });
  const send = (pattern: string, data: unknown) => service.send(pattern, data);
  const refusals = (pattern: string, data: unknown) => service.refusals(pattern, data);

  test('starts without a word', () => expect(service.logs).toEqual([]));

  test('gives the handler an instance, and writes the models in its reply', async () => {
    expect(await send('add', USER)).toEqual({ user: SENT, isInstance: true, pattern: 'add' });
  });

  test.each(['add', 'bare'])('refuses with an RPC error that has the issues: %s', async (pattern) => {
    expect(await refusals(pattern, { user_name: 'b' })).toEqual([
      'user_name: isTooShort',
      'password: required',
    ]);
    expect(await refusals(pattern, 'text')).toEqual([': wrongType']);
  });

  test('reads keys, and writes each reply of a stream', async () => {
    const replies = service.client.send('pair', { one: USER, other: USER }).pipe(toArray());
    expect(await lastValueFrom(replies)).toEqual([SENT, SENT]);
    expect(await refusals('pair', { one: USER })).toEqual(['other: required']);
  });

  test('makes a request-scoped provider once for a message, and shows it the message', async () => {
    Names.made = [];
    const data = { one: USER, other: { ...USER, user_name: 'root' } };
    expect(await refusals('pair', data)).toEqual(['other.user_name: taken']);
    expect(Names.made.map(({ message }) => [message.getPattern(), message.data])).toEqual([['pair', data]]);
  });

  test('takes a type, a context and a patch from EnTTPipe', async () => {
    expect(await send('invite', [SENT])).toEqual([SENT]);
    expect(await send('change', { user_name: 'new' })).toEqual({ user_name: 'new' });
    expect(await refusals('change', { user_name: 'root' })).toEqual(['user_name: taken']);
  });

  test('lets @Validator() refuse in the same way', async () => {
    expect(await refusals('inside', { name: 'buyer' })).toEqual(['password: required']);
  });

  test('filters a row by @Returns', async () => {
    expect(await send('row', {})).toEqual(SENT);
  });

  test('checks an event before its handler runs', async () => {
    const next = firstValueFrom(joined);
    await lastValueFrom(service.client.emit('joined', { user_name: 'bad' }), { defaultValue: 0 });
    service.client.emit('joined', USER);
    expect(await next).toEqual(Object.assign(new User(), { name: 'buyer', password: 'secret' }));
  });

  test('leaves a parameter without a model as it is', async () => {
    expect(await send('scalar', { n: 'seven' })).toEqual({ n: 'seven' });
    expect(await send('old', { count: 1, more: 2 })).toEqual(
      pipes.length ? { count: 1 } : { count: 1, more: 2 },
    );
  });

  test("checks what the parameter's own pipe made of the message", async () => {
    expect(await send('text', JSON.stringify(USER))).toBe(true);
    expect(await refusals('text', JSON.stringify(SENT))).toEqual(['password: required']);
  });
});

describe('the start of a microservice', () => {
  let service: Awaited<ReturnType<typeof startService>> | undefined;
  afterEach(() => service?.close());

  @Controller()
  class Erased {
    @MessagePattern('a') list(@Payload() _users: User[]) {}
    @MessagePattern('b') some(@Payload() _user: Partial<User>) {}
  }

  test('warns once of all erased types', async () => {
    service = await startService({ controllers: [Erased] });
    expect(service.logs).toEqual([
      expect.stringMatching(/^Erased.list @Payload\(\),\nErased.some @Payload\(\): the compiler erased/),
    ]);
  });

  test('stops at a model that would go unchecked, with everything in one message', async () => {
    class Changes extends PartialType(User) {}
    @Controller()
    class Mapped {
      @MessagePattern('c') change(@Payload() _changes: Changes) {}
    }
    await expect(startService({ controllers: [Erased, Mapped] })).rejects.toThrow(
      /^Mapped.change @Payload\(\): Changes is made from the model User[^]*Erased.list/,
    );
  });
});
