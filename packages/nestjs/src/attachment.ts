import { Scope, type NestModule, type OnModuleInit } from '@nestjs/common';
import type { ApplicationConfig, HttpAdapterHost, ModuleRef } from '@nestjs/core';
import { DefinitionError } from 'entt-models';
import { report } from './audit/findings';
import { withGlobals } from './audit/globals';
import { markRequests } from './request/app';
import { refuseBrokenBodies } from './request/broken-bodies';
import { leaveToModule } from './request/pipe';
import { writeErrorBodies } from './response/error-bodies';
import { lendDirectHandlers } from './routes/direct';
import { auditPipeScopes, outerPipesOf } from './routes/pipe-classes';
import type { SetUp } from './routes/set-up';

export const SET_UP = Symbol('entt-models routes');

/** The part of the module's work that waits until the app has its global pipes, guards and interceptors. */
export class Attachment implements NestModule, OnModuleInit {
  private takeBackHandlers: (() => void) | undefined;

  constructor(
    private readonly moduleRef: ModuleRef,
    private readonly config: ApplicationConfig,
    private readonly host: HttpAdapterHost,
  ) {}

  /** Nest calls this in an app with HTTP, just before it registers the routes. */
  configure(): void {
    const { app, routes, left, findings } = this.setUp();
    const { config } = this;
    const { httpAdapter } = this.host;
    report(withGlobals([...findings, ...routes.flatMap(auditPipeScopes)], config));
    for (const pipe of [...config.getGlobalPipes(), ...routes.flatMap(outerPipesOf)])
      leaveToModule(pipe, left);
    markRequests(app, httpAdapter, config);
    refuseBrokenBodies(httpAdapter, app);
    writeErrorBodies(httpAdapter);
    this.takeBackHandlers = lendDirectHandlers(routes, config);
  }

  onModuleInit(): void {
    this.takeBackHandlers?.();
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
