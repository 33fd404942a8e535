import { expect, test } from '@jest/globals';
// prettier-ignore
import { Body, ClassSerializerInterceptor, ConflictException, Controller, DefaultValuePipe, Post, SerializeOptions, UseInterceptors, UsePipes, ValidationPipe, type INestApplication } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Args, Field, InputType, ObjectType, Query, Resolver } from '@nestjs/graphql';
// prettier-ignore
import { ClientProxyFactory, EventPattern, GrpcMethod, MessagePattern, Payload, RpcException, Transport } from '@nestjs/microservices';
import { IoAdapter } from '@nestjs/platform-socket.io';
import { MessageBody, SubscribeMessage, WebSocketGateway, WsException } from '@nestjs/websockets';
import { Exclude, Expose, plainToInstance } from 'class-transformer';
import { create, minLength, Property, Serializable, Validate } from 'entt-models';
import { EnTTModule, EnTTPipe, Returns } from 'entt-models/nestjs';
import fc from 'fast-check';
import { firstValueFrom, map } from 'rxjs';
import { io } from 'socket.io-client';
import { start, type Server, type Setup } from './support/app';
import { withGraphql } from './support/graphql';
import { call, connectGrpc } from './support/transports';
import { freePort, HOST } from '../../support/ports';

const CASES = Number(process.env.FUZZ_CASES ?? 240);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

const SECRET = 'hunter2';

@InputType()
class Signup {
  @Field() @Property(String) @Validate(minLength(2)) name!: string;
  @Field({ nullable: true }) @Property(String) @Serializable({ deserialize: false }) role: string = 'user';
}

/** Each marks its password as a secret in another way. */
class Hidden {
  @Property(String) name = 'Ops';
  @Property(String) @Serializable({ serialize: false }) password = SECRET;
}
class Excluded {
  @Property(String) name = 'Ops';
  @Property(String) @Exclude() password = SECRET;
}
class Unexposed {
  @Property(String) @Expose() name = 'Ops';
  @Property(String) password = SECRET;
}

@ObjectType()
class User {
  @Field({ nullable: true }) name?: string;
  @Field({ nullable: true }) password?: string;
  @Field(() => User, { nullable: true }) data?: object;
}

const SDL = `input Signup { name: String!, role: String }
  type User { name: String, password: String, data: User }
  type Query { act(signup: Signup!): User }`;

const PIPES = {
  validating: () => new ValidationPipe(),
  transforming: () => new ValidationPipe({ transform: true }),
  stripping: () => new ValidationPipe({ transform: true, whitelist: true }),
  custom: () => new ValidationPipe({ transform: true, validateCustomDecorators: true }),
  defaulting: () => new DefaultValuePipe({}),
  copying: () => ({ transform: (value: any) => plainToInstance(Signup, { ...value }) }),
  ours: () => new EnTTPipe(),
};

const OPTIONS = {
  none: {},
  extraneous: { excludeExtraneousValues: true },
  excludeAll: { strategy: 'excludeAll' },
  groups: { groups: ['admin'] },
  type: { type: Hidden },
  ignoring: { ignoreDecorators: true },
} as const;

const INTERCEPTORS = {
  serializer: (options: object) => new ClassSerializerInterceptor(new Reflector(), options),
  envelope: () => ({
    intercept: (_context: unknown, next: any) => next.handle().pipe(map((data) => ({ data }))),
  }),
};

type Send = (message: object) => Promise<unknown>;

interface Way {
  parameter(...pipes: any[]): ParameterDecorator;
  method(): MethodDecorator;
  owner(): ClassDecorator;
  exception(body: object): Error;
  /** Gives what the app needs, and how to reach it once it listens. */
  arrange(
    owner: any,
    inherits: boolean,
  ): Setup & { connect(server: Server): { send: Send; close?(): unknown } };
}

async function post(url: string, body: object): Promise<string> {
  return (
    await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    })
  ).text();
}

function overTcp(method: () => MethodDecorator): Way {
  return {
    parameter: Payload,
    method,
    owner: Controller,
    exception: (body) => new RpcException(body),
    arrange(owner, inheritAppConfig) {
      const options = { host: HOST, port: 0 };
      return {
        controllers: [owner],
        async prepare(app) {
          options.port = await freePort();
          await app.connectMicroservice({ transport: Transport.TCP, options }, { inheritAppConfig }).listen();
        },
        connect() {
          const client = ClientProxyFactory.create({ transport: Transport.TCP, options });
          const send: Send = (message) =>
            firstValueFrom(client.send('act', message), { defaultValue: undefined }).catch((error) => error);
          return { send, close: () => client.close() };
        },
      };
    },
  };
}

function overGraphql(method: () => MethodDecorator, options: object): Way {
  const query =
    'query($signup: Signup!) { act(signup: $signup) { name password data { name password data { name password } } } }';
  return {
    parameter: (...pipes) => Args('signup', ...pipes),
    method,
    owner: Resolver,
    exception: (body) => new ConflictException({ statusCode: 409, ...body }),
    arrange: (owner) => ({
      ...withGraphql({ providers: [owner] }, options),
      connect: ({ url }) => ({
        send: ({ isAdmin, ...signup }: any) => post(`${url}/graphql`, { query, variables: { signup } }),
      }),
    }),
  };
}

const WAYS: Record<string, Way> = {
  http: {
    parameter: Body,
    method: Post,
    owner: Controller,
    exception: (body) => new ConflictException(body),
    arrange: (owner) => ({
      controllers: [owner],
      connect: ({ url }) => ({ send: (message) => post(url, message) }),
    }),
  },
  message: overTcp(() => MessagePattern('act')),
  event: overTcp(() => EventPattern('act') as MethodDecorator),
  codeFirst: overGraphql(() => Query(() => User, { nullable: true }), { autoSchemaFile: true }),
  schemaFirst: overGraphql(() => Query('act'), { typeDefs: SDL }),
  grpc: {
    parameter: Payload,
    method: () => GrpcMethod('Users', 'Act'),
    owner: Controller,
    exception: (body) => new RpcException(body),
    arrange(owner, inherits) {
      let client: any;
      return {
        controllers: [owner],
        prepare: async (app) => void (client = await connectGrpc(app, 'Users', {}, inherits)),
        connect: () => ({ send: (message) => call(client, 'act', message), close: () => client.close() }),
      };
    },
  },
  socket: {
    parameter: MessageBody,
    method: () => SubscribeMessage('act'),
    owner: WebSocketGateway,
    exception: (body) => new WsException(body),
    arrange: (owner) => ({
      providers: [owner],
      prepare: (app) => app.useWebSocketAdapter(new IoAdapter(app)),
      connect({ url }) {
        const socket = io(url, { transports: ['websocket'], forceNew: true });
        const send: Send = (message) =>
          new Promise((resolve) => socket.once('exception', resolve).emit('act', message, resolve));
        return { send, close: () => socket.close() };
      },
    }),
  },
};

const some = <T extends object>(all: T) =>
  fc.shuffledSubarray(Object.keys(all) as (keyof T)[], { maxLength: 2 });
const one = <T extends object>(all: T) => fc.constantFrom(...(Object.keys(all) as (keyof T)[]));
const MODELS = { Hidden, Excluded, Unexposed };

const mixes = fc.record({
  way: one(WAYS),
  inherits: fc.boolean(),
  globalPipes: some(PIPES),
  methodPipes: some(PIPES),
  ownPipes: some(PIPES),
  globalInterceptors: some(INTERCEPTORS),
  methodInterceptors: some(INTERCEPTORS),
  defaults: one(OPTIONS),
  options: fc.option(one(OPTIONS), { freq: 2 }),
  model: fc.oneof(fc.constant('Hidden' as const), one(MODELS)),
  result: fc.constantFrom('instance', 'declared', 'row', 'thrown'),
});

type Mix = typeof mixes extends fc.Arbitrary<infer T> ? T : never;

function build(mix: Mix, reached: Signup[]) {
  const way = WAYS[mix.way]!;
  const Model = MODELS[mix.model];
  const interceptors = (names: Mix['methodInterceptors']) =>
    names.map((name) => INTERCEPTORS[name](OPTIONS[mix.defaults]));
  const pipes = (names: Mix['ownPipes']) => names.map((name) => PIPES[name]());
  class Owner {
    act(signup: Signup) {
      reached.push(signup);
      if (mix.result === 'thrown') throw way.exception({ user: create(Model, {}) });
      return mix.result === 'row' ? { ...new Model(), token: SECRET } : new Model();
    }
  }
  const descriptor = Object.getOwnPropertyDescriptor(Owner.prototype, 'act')!;
  Reflect.defineMetadata('design:paramtypes', [Signup], Owner.prototype, 'act');
  way.parameter(...pipes(mix.ownPipes))(Owner.prototype, 'act', 0);
  const decorators = [
    way.method(),
    UsePipes(...pipes(mix.methodPipes)),
    UseInterceptors(...interceptors(mix.methodInterceptors)),
    ...(mix.options ? [SerializeOptions(OPTIONS[mix.options] as object)] : []),
    ...(mix.result === 'declared' || mix.result === 'row' ? [Returns(Model)] : []),
  ];
  for (const decorator of decorators) decorator(Owner.prototype, 'act', descriptor);
  way.owner()(Owner);
  const { imports = [], prepare, ...setup } = way.arrange(Owner, mix.inherits);
  return {
    ...setup,
    imports: [EnTTModule.forRoot(), ...imports],
    prepare(app: INestApplication) {
      app
        .useGlobalPipes(...pipes(mix.globalPipes))
        .useGlobalInterceptors(...interceptors(mix.globalInterceptors));
      return prepare?.(app);
    },
  };
}

/** A field without `@Expose` is a secret only to a serializer that is told so, and that surely runs on the result. */
function isMarked({
  model,
  way,
  inherits,
  result,
  globalInterceptors,
  methodInterceptors,
  defaults,
  options,
}: Mix): boolean {
  // Over GraphQL the serializer is given the instance itself, and may be told to ignore `@Exclude`.
  if (model === 'Excluded') return !(way.endsWith('First') && [defaults, options].includes('ignoring'));
  if (model === 'Hidden') return true;
  const hasGlobals = inherits || !/message|event|grpc/.test(way);
  const runs = [...methodInterceptors, ...(hasGlobals ? globalInterceptors : [])].includes('serializer');
  return runs && result !== 'thrown' && [defaults, options].includes('extraneous');
}

test('in any mix, either the app does not start, or bad input never reaches the handler and a secret never reaches the client', async () => {
  const answered = new Set<string>();
  let refused = 0;
  const property = fc.asyncProperty(mixes, async (mix) => {
    const reached: Signup[] = [];
    const { connect, ...setup } = build(mix, reached);
    const server = await start(setup).catch((error) => {
      expect(error.name).toBe('DefinitionError');
      refused++;
    });
    if (!server) return;
    const { send, close } = connect(server);
    try {
      const answers = [await send({ name: 'x' })];
      if (mix.way !== 'grpc') answers.push(await send({ name: 5, isAdmin: true }));
      expect(reached).toEqual([]);
      answers.push(await send({ name: 'Buyer', role: 'admin', isAdmin: true }));
      for (const signup of reached) expect({ ...signup }).toEqual({ name: 'Buyer', role: 'user' });
      const text = JSON.stringify(answers);
      if (isMarked(mix)) expect(text).not.toContain(SECRET);
      if (reached.length && text.includes('Ops')) answered.add(mix.way);
    } finally {
      await close?.();
      await server.app.close();
    }
  });
  await fc.assert(property, { seed: SEED, numRuns: CASES });
  // An adapter that refused everything would pass the property too.
  expect([...answered].sort()).toEqual(Object.keys(WAYS).sort());
  expect(refused).toBeLessThan(CASES * 0.7);
}, 900_000);
