import { afterAll, expect, test } from '@jest/globals';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Post,
  ValidationPipe,
  Patch,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Args, Field, InputType, Query, Resolver } from '@nestjs/graphql';
import { MessagePattern, Payload } from '@nestjs/microservices';
import { WsAdapter } from '@nestjs/platform-ws';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { Property } from 'entt-models';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { MAJOR, start, type Setup } from './support/app';
import { withGraphql } from './support/graphql';

// To the adapter, a name that another package has changed is the same as a name that it has wrong itself.

const dist = fileURLToPath(new URL('../node_modules/entt-models/dist/', import.meta.url));
const source = readFileSync(`${dist}nestjs.js`, 'utf8');
const copies: string[] = [];
afterAll(() => copies.forEach((path) => rmSync(path)));

/** An adapter that looks for another name in the place of this one. */
function adapterWithout(name: string | undefined) {
  if (name) expect(source).toContain(name);
  const path = `${dist}renamed-${MAJOR}-${copies.length}.js`;
  copies.push(path);
  writeFileSync(path, name ? source.replaceAll(name, `${name}Renamed`) : source);
  return import(path);
}

const moduleWithout = async (name: string | undefined) => (await adapterWithout(name)).EnTTModule.forRoot();

@InputType()
class Team {
  @Field() @Property(String) name!: string;
}

@Controller()
class Teams {
  @Post() post(@Body() _team: Team) {}
  @MessagePattern('add') add(@Payload() _team: Team) {}
}

@Resolver()
class Resolvers {
  @Query(() => Boolean) team(@Args('team') _team: Team) {}
}

@WebSocketGateway()
class Gateway {
  @SubscribeMessage('add') add(@MessageBody() _team: Team) {}
}

async function outcomeOf(setup: Setup): Promise<string> {
  return start(setup).then(
    async ({ app, logs }) => (await app.close(), `started ${logs}`.trim()),
    ({ message }) => `refused ${message}`,
  );
}

async function everythingWithout(name?: string): Promise<string> {
  return outcomeOf(
    withGraphql({
      imports: [await moduleWithout(name)],
      controllers: [Teams],
      providers: [Resolvers, Gateway],
      prepare: (app) =>
        app
          .useWebSocketAdapter(new WsAdapter(app))
          .useGlobalPipes(new ValidationPipe())
          .useGlobalInterceptors(new ClassSerializerInterceptor(new Reflector())),
    }),
  );
}

test('an app that uses every package starts without a word', async () => {
  expect(await everythingWithout()).toBe('started');
});

const INTERNALS = {
  '@nestjs/microservices': ['microservices:pattern', 'microservices:handler_type', 'rx_stream'],
  '@nestjs/websockets': ['websockets:message_mapping'],
  '@nestjs/graphql': [
    'graphql:resolver_type',
    'graphql:resolver_name',
    'graphql:class_type',
    'GqlTypeMetadataStorage',
    'GqlLazyMetadataStorageHost',
    'lazyMetadataByTarget',
    'metadataByTargetCollection',
    'getObjectTypesMetadata',
    'mergeDefaultOptions',
  ],
  '@nestjs/swagger': ['inheritPropertyInitializers', 'swagger/apiModelProperties', 'swagger/apiResponse'],
  '@nestjs/common': ['class_serializer:options', 'defaultOptions', 'validatorOptions', 'expectedType'],
  'class-validator': ['classValidatorMetadataStorage', 'getTargetValidationMetadatas'],
  'class-transformer': [
    'class-transformer/cjs/storage',
    '_excludeMetadatas',
    '_exposeMetadatas',
    '_transformMetadatas',
    '_typeMetadatas',
  ],
};

test.each(Object.entries(INTERNALS).flatMap(([owner, names]) => names.map((name) => [name, owner])))(
  'the start stops if %s is renamed, and names %s',
  async (name, owner) => {
    expect(await everythingWithout(name)).toMatch(
      new RegExp(`^refused [^]*${owner}[^]*entt-models cannot read`),
    );
  },
);

test.each(['microservices:pattern', 'graphql:class_type', 'classValidatorMetadataStorage'])(
  'an app that does not depend on %s starts, with a warning',
  async (name) => {
    @Controller()
    class Health {
      @Get() get() {}
    }
    expect(await outcomeOf({ imports: [await moduleWithout(name)], controllers: [Health] })).toMatch(
      /^started .*entt-models cannot read/,
    );
  },
);

test.each(['routesMapper', 'extractPathsFrom'])(
  'an app that takes a patch does not start if %s is renamed',
  async (name) => {
    const { EnTTModule, EnTTPipe } = await adapterWithout(name);
    @Controller()
    class Changing {
      @Patch() change(@Body(new EnTTPipe({ type: Team, patch: true })) _changes: object) {}
    }
    expect(await outcomeOf({ imports: [EnTTModule.forRoot()], controllers: [Changing] })).toMatch(
      /^refused @nestjs.core: entt-models cannot read/,
    );
  },
);
