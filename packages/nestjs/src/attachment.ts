import {
  Scope,
  type MiddlewareConsumer,
  type NestModule,
  type OnApplicationBootstrap,
  type OnModuleInit,
} from '@nestjs/common';
import type { HttpAdapterHost, ModuleRef } from '@nestjs/core';
import { DefinitionError } from 'entt-models';
import { report, settledBy, type Finding } from './audit/findings';
import { auditGlobals, globalPipesOf } from './audit/globals';
import { auditEnhancers } from './audit/proofs';
import { auditSerializers } from './audit/results';
import { handlesMessages, setUpChannels } from './channels/set-up';
import { attachToDrivers } from './graphql/set-up';
import { markRequests } from './request/app';
import { refuseBrokenBodies } from './request/broken-bodies';
import { parsePatches } from './request/patch-parser';
import { leaveToModule } from './request/pipe';
import { writeErrorBodies } from './response/error-bodies';
import { lendDirectHandlers } from './routes/direct';
import { auditPipeScopes, outerPipesOf } from './routes/pipe-classes';
import { findMethods, type Route } from './routes/route';
import { isRoute, type SetUp } from './routes/set-up';

export const SET_UP = Symbol('entt-models routes');

/** The part of the module's work that waits until the app has its global pipes, guards and interceptors. */
export class Attachment implements NestModule, OnModuleInit, OnApplicationBootstrap {
  private takeBackHandlers: (() => void) | undefined;
  private assertSchemaSeen: (() => void) | undefined;

  constructor(
    private readonly moduleRef: ModuleRef,
    private readonly host: HttpAdapterHost,
  ) {}

  /** Nest calls this in an app with HTTP, just before it registers the routes. */
  async configure(consumer: MiddlewareConsumer): Promise<void> {
    const { app, handlers, left, patching, findings } = this.setUp();
    const { httpAdapter } = this.host;
    const routes = handlers.filter(isRoute);
    await this.finish(routes, findings);
    for (const pipe of [...app.config.getGlobalPipes(), ...routes.flatMap(outerPipesOf)])
      leaveToModule(pipe, left);
    markRequests(app, httpAdapter);
    await parsePatches(app, httpAdapter, consumer, patching);
    refuseBrokenBodies(httpAdapter, app);
    writeErrorBodies(httpAdapter);
    this.assertSchemaSeen = attachToDrivers(app);
    this.takeBackHandlers = lendDirectHandlers(routes, app);
  }

  async onModuleInit(): Promise<void> {
    if (this.takeBackHandlers) return this.takeBackHandlers();
    // An app without HTTP, whose routes nobody can reach.
    const { app, handlers } = this.setUp();
    attachToDrivers(app);
    if (!handlers.every(isRoute)) await this.finish([], []);
  }

  onApplicationBootstrap(): void {
    this.assertSchemaSeen?.();
  }

  /** Sets up the gateways that factories have made since the start, and reports all that is wrong but with GraphQL. */
  private async finish(routes: readonly Route[], ofRoutes: readonly Finding[]): Promise<void> {
    const { app, handlers, otherFindings } = this.setUp();
    const known = new Set(handlers.map(({ controller }) => controller));
    const late = findMethods(app.modules).filter(
      (route) => handlesMessages(route) && !known.has(route.controller),
    );
    const answering = [...routes, ...handlers.filter(handlesMessages), ...late];
    const findings = [
      ...ofRoutes,
      ...otherFindings,
      ...(await setUpChannels(late, app)),
      ...answering.flatMap((route) => [...auditPipeScopes(route), ...auditSerializers(route, app)]),
      ...auditEnhancers(handlers, app),
    ];
    report([...settledBy(globalPipesOf(app.config), findings), ...auditGlobals(app.config)]);
  }

  private setUp(): SetUp {
    // Nest never runs the factory of a provider that depends on a request.
    if (this.moduleRef.introspect(SET_UP).scope === Scope.REQUEST) {
      throw new DefinitionError(
        'EnTTModule.forRootAsync cannot inject a request-scoped provider. Its callbacks are given the request, ' +
          'and rules reach such a provider through services.resolve',
      );
    }
    return this.moduleRef.get<SetUp>(SET_UP);
  }
}
