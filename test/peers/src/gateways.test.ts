import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { Injectable, UsePipes, ValidationPipe } from '@nestjs/common';
import { IoAdapter } from '@nestjs/platform-socket.io';
import { WsAdapter } from '@nestjs/platform-ws';
import {
  ConnectedSocket,
  MessageBody,
  SubscribeMessage,
  WebSocketGateway,
  WsException,
} from '@nestjs/websockets';
import { minLength, Property, rule, Serializable, Validate } from 'entt-models';
import {
  EnTTModule,
  EnTTPipe,
  Returns,
  Validator,
  type RequestValidator,
  type Services,
} from 'entt-models/nestjs';
import { io, type Socket } from 'socket.io-client';
import { useServer } from './support/app';
import { askWs } from './support/transports';

@Injectable()
class Names {
  readonly taken = ['root'];
}

const isFree = rule('taken', async (name: string, _user, { services }: { services: Services }) => {
  return !(await services.resolve(Names)).taken.includes(name);
});

class User {
  @Property(String) @Validate(minLength(2), isFree) @Serializable({ alias: 'user_name' }) name!: string;
  @Property(String) @Serializable({ serialize: false }) password!: string;
}

const ROW = { name: 'buyer', password: 'secret', token: 'secret' };

@WebSocketGateway()
@UsePipes(new ValidationPipe({ whitelist: true }))
class Users {
  @SubscribeMessage('add') add(@ConnectedSocket() client: { id: string }, @MessageBody() user: User) {
    return { user, isInstance: user instanceof User, id: client.id };
  }
  @SubscribeMessage('bare') bare(_client: unknown, user: User) {
    return { event: 'added', data: user };
  }
  @SubscribeMessage('change') change(
    @MessageBody(new EnTTPipe({ type: User, patch: true })) changes: object,
  ) {
    return Object.keys(changes);
  }
  @SubscribeMessage('inside') inside(
    @MessageBody('name') name: string,
    @Validator() validator: RequestValidator,
  ) {
    return validator.parse(User, { user_name: name });
  }
  @SubscribeMessage('row') @Returns(User) row() {
    return ROW;
  }
  @SubscribeMessage('rows') @Returns([User]) rows() {
    return { event: 'listed', data: [ROW] };
  }
  @SubscribeMessage('throws') throws(@MessageBody() user: User) {
    throw new WsException({ user });
  }
  @SubscribeMessage('text') text(@MessageBody() text: string) {
    return { text };
  }
}

const USER = { user_name: 'buyer', password: 'secret' };
const SENT = { user_name: 'buyer' };

describe('a gateway', () => {
  const server = useServer({
    imports: [EnTTModule.forRoot()],
    providers: [Users, Names],
    prepare: (app) => app.useWebSocketAdapter(new IoAdapter(app)),
  });
  let socket: Socket;
  beforeAll(() => void (socket = io(server.url, { transports: ['websocket'] })));
  afterAll(() => void socket.close());
  const answer = (event: string, ...message: [string, unknown]) =>
    new Promise<any>((resolve) => socket.once(event, resolve).emit(...message));
  const refusals = async (...message: [string, unknown]) =>
    (await answer('exception', ...message)).issues.map(({ path, code }: any) => `${path.join('.')}: ${code}`);

  test('gives the handler an instance, and writes the models in an acknowledgement or an event', async () => {
    expect(await socket.emitWithAck('add', USER)).toEqual({ user: SENT, isInstance: true, id: socket.id });
    expect(await answer('added', 'bare', USER)).toEqual(SENT);
  });

  test.each(['add', 'bare'])('refuses with an exception that has the issues: %s', async (name) => {
    expect(await refusals(name, { user_name: 'b' })).toEqual(['user_name: isTooShort', 'password: required']);
    expect(await refusals(name, { ...USER, user_name: 'root' })).toEqual(['user_name: taken']);
  });

  test('reads a patch, and has a validator', async () => {
    expect(await socket.emitWithAck('change', SENT)).toEqual(['name']);
    expect(await refusals('inside', { name: 'buyer' })).toEqual(['password: required']);
  });

  test("filters an acknowledgement or an event's data by @Returns", async () => {
    expect(await socket.emitWithAck('row', {})).toEqual(SENT);
    expect(await answer('listed', 'rows', {})).toEqual([SENT]);
  });

  test('writes the models in an exception', async () => {
    expect(await answer('exception', 'throws', USER)).toEqual({ user: SENT });
  });

  test('leaves other parameters as they are, and logs nothing', async () => {
    expect([await socket.emitWithAck('text', 7), server.logs]).toEqual([{ text: 7 }, []]);
  });
});

describe('a gateway on ws', () => {
  const server = useServer({
    imports: [EnTTModule.forRoot()],
    providers: [Users, Names],
    prepare: (app) => app.useWebSocketAdapter(new WsAdapter(app)),
  });

  test('answers, and refuses with an exception that has the issues', async () => {
    expect(await askWs(server.url, 'bare', USER)).toEqual({ event: 'added', data: SENT });
    expect(await askWs(server.url, 'bare', SENT)).toMatchObject({
      event: 'exception',
      data: { issues: [{ path: ['password'], code: 'required' }] },
    });
  });
});
