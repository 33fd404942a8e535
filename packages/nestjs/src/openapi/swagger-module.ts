import type { ModulesContainer } from '@nestjs/core';
import { loadPeer } from '../peers/load';
import type { App } from '../request/app';
import type { Route } from '../routes/route';
import type { Members } from '../shared';
import { withContent } from './body';
import { describeEndpoints, type Endpoint } from './document';

// The metadata that is written at start cannot know the version of OpenAPI that a document will ask for, and Swagger
// shows that to nothing but `createDocument`. So that function is wrapped, and describes the app's routes anew.

interface SwaggerModule {
  createDocument(
    app: { container?: { getModules(): ModulesContainer } },
    config: { openapi?: string },
    options?: { extraModels?: unknown[] },
  ): unknown;
}

const endpointsOfApps = new WeakMap<ModulesContainer, { app: App; endpoints: readonly Endpoint[] }>();
let wrapping: Promise<void> | undefined;

/** Has every document of an app describe these endpoints, if Swagger is installed. */
export function describeInDocuments(app: App, endpoints: readonly Endpoint[]): Promise<void> {
  endpointsOfApps.set(app.modules, { app, endpoints });
  return (wrapping ??= loadSwagger().then((found) => found.forEach(wrap)));
}

async function loadSwagger(): Promise<Set<SwaggerModule>> {
  return new Set((await loadPeer('@nestjs/swagger')).map((copy) => copy.SwaggerModule as SwaggerModule));
}

function wrap(swagger: SwaggerModule): void {
  const createDocument = swagger.createDocument.bind(swagger);
  swagger.createDocument = (nest, config, options) => {
    const known = nest.container && endpointsOfApps.get(nest.container.getModules());
    if (!known) return createDocument(nest, config, options);
    const { app, endpoints } = known;
    const inherited = endpoints.filter(({ route }) => !Object.hasOwn(prototypeOf(route), route.method));
    const target = /^3\.[1-9]/.test(config.openapi ?? '') ? 'openapi-3.1' : 'openapi-3.0';
    const own = endpoints.map((each) =>
      inherited.includes(each) ? { ...each, route: lendHandler(each.route) } : each,
    );
    try {
      return describeEndpoints(own, { target, app, extraModels: options?.extraModels }, (extraModels) =>
        withContent(createDocument(nest, config, { ...options, extraModels })),
      );
    } finally {
      for (const { route } of inherited) delete prototypeOf(route)[route.method];
    }
  };
}

function prototypeOf({ controller }: Route): Members {
  return controller.prototype as Members;
}

/** Controllers that inherit a method share its metadata, so each gets a function of its own while Swagger looks. */
function lendHandler(route: Route): Route {
  const shared = prototypeOf(route)[route.method] as { name: string };
  const handler = Object.defineProperty(() => {}, 'name', { value: shared.name });
  for (const key of Reflect.getMetadataKeys(shared) as unknown[])
    Reflect.defineMetadata(key, Reflect.getMetadata(key, shared), handler);
  Object.defineProperty(prototypeOf(route), route.method, { value: handler, configurable: true });
  return { ...route, handler };
}
