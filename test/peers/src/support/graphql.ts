import { afterAll, beforeAll } from '@jest/globals';
import { ApolloDriver } from '@nestjs/apollo';
import { Module, type INestApplication, type ModuleMetadata } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { GraphQLModule } from '@nestjs/graphql';
import { ExpressAdapter } from '@nestjs/platform-express';

export type Ask = (query: string) => Promise<{ data?: any; errors?: { message: string }[] }>;

/** A GraphQL server on a free loopback port, for the tests of the enclosing block. */
export function useGraphql({ imports = [], ...metadata }: ModuleMetadata): Ask {
  const graphql = GraphQLModule.forRoot({ driver: ApolloDriver, autoSchemaFile: true, graphiql: false });
  @Module({ imports: [graphql, ...imports], ...metadata })
  class TestModule {}

  let app: INestApplication;
  beforeAll(async () => {
    app = await NestFactory.create(TestModule, new ExpressAdapter(), {
      logger: false,
      abortOnError: false,
      forceCloseConnections: true,
    });
    await app.listen(0, '127.0.0.1');
  });
  afterAll(() => app?.close());

  return async (query) => {
    const response = await fetch(`${await app.getUrl()}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query }),
    });
    return response.json();
  };
}
