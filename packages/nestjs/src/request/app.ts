import type { ExecutionContext, PipeTransform } from '@nestjs/common';
import type { AbstractHttpAdapter, ApplicationConfig, ModuleRef, ModulesContainer } from '@nestjs/core';
import { DefinitionError } from 'entt-models';
import type { EnTTModuleOptions, HttpRequest } from '../options';

/** What one app gave its module. Route metadata cannot hold it, because apps in one process share that. */
export interface App {
  readonly settings: EnTTModuleOptions;
  readonly moduleRef: ModuleRef;
  readonly config: ApplicationConfig;
  readonly modules: ModulesContainer;
  /** How many of those it started with. The rest were loaded lazily. */
  readonly eagerModules: number;
  /** A middleware may see a parsed body. One that was given to `use` is known once the app is initialized. */
  hasMiddleware: boolean;
  /** The app's instance of each subclass of `EnTTPipe` that a route names as a class. */
  readonly pipes: Map<unknown, PipeTransform>;
}

const APP = Symbol('entt-models app');

/** A function, as Fastify shares no other kind of value between requests. */
type Mark = () => App;

interface MarkedRequest extends HttpRequest {
  [APP]?: Mark;
}

/** How Express and Fastify each let one add a member to all of a server's requests. */
interface Server {
  request?: MarkedRequest;
  hasRequestDecorator?(name: symbol): boolean;
  decorateRequest?(name: symbol, value: Mark): unknown;
}

/** Lets the requests of an app find it. Marking their prototype costs a request nothing. */
export function markRequests(app: App, adapter: AbstractHttpAdapter): void {
  const mark: Mark = () => app;
  const server = adapter.getInstance<Server>();
  if (server.hasRequestDecorator?.(APP) === false) {
    server.decorateRequest!(APP, mark);
  } else if (adapter.getType() === 'express' && server.request && !Object.hasOwn(server.request, APP)) {
    server.request[APP] = mark;
  } else {
    // Another platform, or a server that several apps share. This guard refuses nothing.
    app.config.addGlobalGuard({
      canActivate(context: ExecutionContext): boolean {
        if (context.getType() === 'http') context.getArgByIndex<MarkedRequest>(0)[APP] = mark;
        return true;
      },
    });
  }
}

export function findApp(request: MarkedRequest): App | undefined {
  return request[APP]?.();
}

export function appOf(request: MarkedRequest): App {
  const app = findApp(request);
  if (!app) throw new DefinitionError('This route needs EnTTModule.forRoot() among the imports of its app');
  return app;
}
