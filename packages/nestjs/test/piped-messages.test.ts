import { beforeEach, describe, expect, test } from '@jest/globals';
import { Controller, DefaultValuePipe, Injectable, Scope, ValidationPipe } from '@nestjs/common';
import { EventPattern, MessagePattern, Payload, RpcException } from '@nestjs/microservices';
import { plainToInstance } from 'class-transformer';
import { create, email, Integer, minLength, parse, Property, Serializable, Validate } from 'entt-models';
import { EnTTPipe, Returns } from 'entt-models/nestjs';
import { receive, received } from './support/received';
import { startService, useService } from './support/service';

class User {
  @Property(Integer, { optional: true }) @Serializable({ deserialize: false }) id?: number;
  @Property(String) @Validate(minLength(2)) name!: string;
  @Property(String, { optional: true }) @Validate(email()) mail?: string;
  @Property(String) @Serializable({ deserialize: false }) role = 'user';
  @Property(String) @Serializable({ serialize: false }) password = 'secret';
}

let stored: User;
beforeEach(() => void (stored = create(User, { id: 7, name: 'x', role: 'admin' }, { validate: false })));

const pipe = (transform: (value: any, metadata: any) => unknown) => ({ transform });
const copying = pipe((value, { metatype }) => plainToInstance(metatype, value));

const decoding = (decode: (sent: any) => Buffer) =>
  pipe((sent) => Object.assign(new User(), JSON.parse(String(decode(sent)))));

const splitting = pipe((row) => {
  const [name, role] = row.replace(/<.*?>/g, ' ').match(/\w+/g);
  return Object.assign(new User(), { name, role });
});

@Injectable({ scope: Scope.REQUEST })
class Unwrapping {
  transform({ data }: any) {
    return data;
  }
}

@Controller()
class Users {
  @MessagePattern('default') a(@Payload(new DefaultValuePipe({})) user: User) {
    receive(user);
  }
  @MessagePattern('copied') b(@Payload(copying) user: User) {
    receive(user);
  }
  @MessagePattern('text') c(@Payload(pipe((text) => JSON.parse(text))) user: User) {
    receive(user);
  }
  @MessagePattern('base64') d(
    @Payload(pipe((text) => Object.assign(new User(), JSON.parse(atob(text))))) user: User,
  ) {
    receive(user);
  }
  @MessagePattern('bytes') p(@Payload(decoding((sent) => Buffer.from(sent))) user: User) {
    receive(user);
  }
  @MessagePattern('hex') q(@Payload(decoding((sent) => Buffer.from(sent, 'hex'))) user: User) {
    receive(user);
  }
  @MessagePattern('pairs') m(
    @Payload(pipe((text) => Object.assign(new User(), Object.fromEntries(new URLSearchParams(text)))))
    user: User,
  ) {
    receive(user);
  }
  @MessagePattern('wrapped') n(
    @Payload(pipe(({ body }) => Object.assign(new User(), JSON.parse(body)))) user: User,
  ) {
    receive(user);
  }
  @MessagePattern('row of values') o(@Payload(splitting) user: User) {
    receive(user);
  }
  @MessagePattern('found') e(@Payload(pipe(() => stored)) user: User) {
    receive(user);
  }
  @MessagePattern('mail') f(@Payload(pipe((mail) => Object.assign(stored, { mail }))) user: User) {
    receive(user);
  }
  @MessagePattern('stamped') g(
    @Payload(pipe((value) => Object.assign(parse(User, value), { role: 'staff' }))) user: User,
  ) {
    receive(user);
  }
  @MessagePattern('later') h(
    @Payload('user', pipe((text) => JSON.parse(text)), new EnTTPipe({ type: [User] })) users: User[],
  ) {
    receive(users);
  }
  @MessagePattern('count') i(@Payload('count', new EnTTPipe()) count: number) {
    receive(count);
  }
  @EventPattern('event') j(_message: string) {
    return { user: stored };
  }
  @EventPattern('row') @Returns(User) k(_message: string) {
    return { name: 'Ops', token: 'secret' };
  }
  @MessagePattern('throws') l() {
    throw new RpcException({ reason: 'taken', user: stored });
  }
}

@Controller()
class Scoped {
  @MessagePattern('scoped') a(@Payload(Unwrapping) user: User) {
    receive(user);
  }
}

describe.each([
  ['alone', []],
  ['beside a transforming ValidationPipe', [new ValidationPipe({ transform: true })]],
  ['beside a stripping ValidationPipe', [new ValidationPipe({ transform: true, whitelist: true })]],
])('a parameter with pipes of its own, %s', (_name, pipes) => {
  const service = useService({
    controllers: [Users, Scoped],
    prepare: (app) => app.useGlobalPipes(...pipes),
  });
  const ways: [string, (message: object) => unknown][] = [
    ['default', (message) => message],
    ['copied', (message) => message],
    ['copied', (message) => ({ ...message, ...Buffer.from('{}').toJSON() })],
    ['scoped', (data) => ({ data })],
    ['text', (message) => JSON.stringify(message)],
    ['wrapped', (message) => ({ body: JSON.stringify(message) })],
    ['base64', (message) => btoa(JSON.stringify(message))],
    ['bytes', (message) => Buffer.from(JSON.stringify(message))],
    ['hex', (message) => Buffer.from(JSON.stringify(message)).toString('hex')],
  ];

  test.each(ways)('is refused, whatever class they give it: %s', async (pattern, encode) => {
    expect(await service.refusals(pattern, encode({ name: 5, isAdmin: true }))).toEqual(['name: wrongType']);
    expect(received).toEqual([]);
  });

  test.each(ways)('loses the keys that a client may not set: %s', async (pattern, encode) => {
    await service.send(pattern, encode({ id: 1, name: 'Ops', role: 'admin', isAdmin: true }));
    expect(received).toEqual([{ name: 'Ops', role: 'user', password: 'secret' }]);
    expect(received[0]).toBeInstanceOf(User);
  });

  test.each([7, 'a-token', ['7'], 'auth0|123', "O'Neil, Ltd", 'dXNlcjoxMjM=', 'urn:user:7'])(
    'is the very instance that was looked up by %j',
    async (key) => {
      await service.send('found', key);
      expect(received[0]).toBe(stored);
    },
  );

  test('is the very instance that was looked up by an object with its id, if that is valid', async () => {
    stored.name = 'Ops';
    await service.send('found', { id: 7 });
    expect(received[0]).toBe(stored);
  });

  test("is refused, and not replaced by a copy, if it mixes closed values of the message with the app's", async () => {
    stored.name = 'Ops';
    expect(await service.refusals('found', { id: 7, realm: 'shop' })).toEqual(['id: readOnly']);
  });

  test('has a key checked where the instance holds it', async () => {
    expect(await service.refusals('mail', 'nobody')).toEqual([expect.stringMatching(/^mail: /)]);
  });

  test('is checked whole if it was decoded from other text that names its fields', async () => {
    expect(await service.refusals('pairs', 'name=x')).toEqual(['name: isTooShort']);
    await service.send('pairs', 'name=Ops&role=admin');
    expect(received[0].role).toBe('user');
  });

  test.each(['Ops,admin', 'Ops admin', 'Ops\nadmin', '"Ops","admin"', '<a>Ops</a><b>admin</b>'])(
    'loses a closed field that came in a row of values: %j',
    async (row) => {
      await service.send('row of values', row);
      expect(received[0]).toMatchObject({ name: 'Ops', role: 'user' });
    },
  );

  test('keeps what a pipe has added', async () => {
    await service.send('stamped', { name: 'Ops' });
    expect(received[0].role).toBe('staff');
  });

  test('is refused if the message names a closed field that a pipe has set', async () => {
    expect(await service.refusals('stamped', { name: 'Ops', role: 'admin' })).toEqual(['role: readOnly']);
  });

  test('is refused with issues by an EnTTPipe in any place', async () => {
    expect(await service.refusals('later', { user: '[{}]' })).toEqual(['user.0.name: required']);
    expect(await service.refusals('count', { count: 'x' })).toEqual(['count: wrongType']);
    expect(service.logs).toEqual([]);
  });

  test("the reply of an event's handler and the body of an exception are written by their models", async () => {
    const user = { id: 7, name: 'x', role: 'admin' };
    expect(await service.send('event', {})).toEqual({ user });
    expect(await service.send('throws', {})).toEqual({ reason: 'taken', user });
    expect(await service.send('row', {})).toEqual({ name: 'Ops' });
  });
});

test('every erased type of a message is reported', async () => {
  @Controller()
  class Erased {
    @MessagePattern('a') nullable(@Payload('user') _user: User | null | Date) {}
    @MessagePattern('b') piped(@Payload(new ValidationPipe()) _users: User[]) {}
    @MessagePattern('c') bare(_users: User[]) {}
    @MessagePattern('d') none() {}
  }
  const service = await startService({ controllers: [Erased] });
  await service.close();
  expect(service.logs).toEqual([
    expect.stringMatching(/^Erased.nullable .*\nErased.piped .*\nErased.bare .*: the compiler erased/),
  ]);
});
