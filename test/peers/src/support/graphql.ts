import { ApolloDriver } from '@nestjs/apollo';
import { GraphQLModule } from '@nestjs/graphql';
import { useServer, type Server, type Setup } from './app';

export interface Ask {
  (query: string, headers?: object): Promise<{ data?: any; errors?: { message: string; extensions: any }[] }>;
  server: Server;
}

export function withGraphql(
  { imports = [], ...setup }: Setup,
  options: object = { autoSchemaFile: true },
): Setup {
  return {
    imports: [GraphQLModule.forRoot({ driver: ApolloDriver, graphiql: false, ...options }), ...imports],
    ...setup,
  };
}

/** A GraphQL server on a free loopback port, for the tests of the enclosing block. */
export function useGraphql(setup: Setup, options?: object): Ask {
  const server = useServer(withGraphql(setup, options));
  const ask = async (query: string, headers?: object) => {
    const response = await fetch(`${server.url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ query }),
    });
    return response.json();
  };
  return Object.assign(ask, { server });
}
