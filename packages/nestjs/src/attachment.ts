import { Scope, type NestModule, type OnModuleInit } from '@nestjs/common';
import type { ApplicationConfig, HttpAdapterHost, ModuleRef } from '@nestjs/core';
import { DefinitionError } from 'entt-models';
import { report, type Finding } from './audit/findings';
import { withGlobals } from './audit/globals';
import { setUpChannels } from './channels/set-up';
import { markRequests } from './request/app';
import { refuseBrokenBodies } from './request/broken-bodies';
import { leaveToModule } from './request/pipe';
import { writeErrorBodies } from './response/error-bodies';
import { lendDirectHandlers } from './routes/direct';
import { auditPipeScopes, outerPipesOf } from './routes/pipe-classes';
import { findHandlers } from './routes/route';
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
  async configure(): Promise<void> {
    const { app, routes, left, findings } = this.setUp();
    const { config } = this;
    const { httpAdapter } = this.host;
    const ofRoutes = [...findings, ...routes.flatMap(auditPipeScopes)];
    report(withGlobals([...ofRoutes, ...(await this.finishChannels())], config));
    for (const pipe of [...config.getGlobalPipes(), ...routes.flatMap(outerPipesOf)])
      leaveToModule(pipe, left);
    markRequests(app, httpAdapter, config);
    refuseBrokenBodies(httpAdapter, app);
    writeErrorBodies(httpAdapter);
    this.takeBackHandlers = lendDirectHandlers(routes, config);
  }

  async onModuleInit(): Promise<void> {
    if (this.takeBackHandlers) return this.takeBackHandlers();
    // An app without HTTP, whose routes nobody can reach.
    const findings = await this.finishChannels();
    if (this.setUp().others.length) report(withGlobals(findings, this.config));
  }

  /** Sets up the resolvers that factories have made since the start, and gives the findings outside HTTP. */
  private async finishChannels(): Promise<Finding[]> {
    const { app, modules, routes, others, channelFindings } = this.setUp();
    const known = new Set([...routes, ...others].map(({ controller }) => controller));
    const late = findHandlers(modules).filter(({ controller }) => !known.has(controller));
    const findings = await setUpChannels(late, app);
    return [...channelFindings, ...findings, ...[...others, ...late].flatMap(auditPipeScopes)];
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
