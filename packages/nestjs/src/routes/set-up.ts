import { INTERCEPTORS_METADATA } from '@nestjs/common/constants.js';
import type { ModulesContainer } from '@nestjs/core';
import { mistakeIn, report, type Finding } from '../audit/findings';
import { auditResult, auditSerializer } from '../audit/results';
import { setUpChannels } from '../channels/set-up';
import { describeEndpoints, type Endpoint } from '../openapi/document';
import { describeInDocuments } from '../openapi/swagger-module';
import type { App } from '../request/app';
import type { Reflected } from '../request/infer-parameter';
import { bindParameters } from './bind-parameters';
import { bindResponse } from './bind-response';
import { createPipes } from './pipe-classes';
import { enhancersOf, findHandlers, type Route } from './route';

export interface SetUp {
  readonly app: App;
  readonly modules: ModulesContainer;
  readonly routes: readonly Route[];
  /** The handlers of messages and the resolvers. */
  readonly others: readonly Route[];
  /** The parameters that the module does not read. */
  readonly left: readonly Reflected[];
  /** To be reported once the global pipes are known. */
  readonly findings: readonly Finding[];
  readonly channelFindings: readonly Finding[];
}

/** Prepares every route of an app. It must run before Nest or Swagger reads their metadata. */
export async function setUpRoutes(modules: ModulesContainer, app: App): Promise<SetUp> {
  const handlers = findHandlers(modules);
  const routes = handlers.filter(({ channels }) => channels.includes('http'));
  const findings: Finding[] = [];
  const endpoints: Endpoint[] = [];
  for (const route of routes) {
    try {
      await createPipes(route, app);
      const bound = bindParameters(route, app, findings);
      const returns = bindResponse(route);
      const hasDefault400 =
        !app.settings.exceptionFactory && bound.parameters.some(({ declared }) => !declared.exceptionFactory);
      const serializers = enhancersOf(INTERCEPTORS_METADATA, route).flatMap(auditSerializer);
      const faults = [...auditResult(route, returns?.type), ...serializers];
      findings.push(...faults.map((fault) => ({ ...fault, subject: route.name })));
      endpoints.push({ route, bound, returns, hasDefault400 });
    } catch (error) {
      findings.push(mistakeIn(route, error));
    }
  }
  // This finds mistakes at start, and serves a copy of Swagger that cannot be loaded from here, as in a bundle.
  describeEndpoints(endpoints, {
    target: 'openapi-3.0',
    onMistake: (route, error) => findings.push(mistakeIn(route, error)),
  });
  await describeInDocuments(modules, endpoints);

  const channelFindings = await setUpChannels(handlers, app);
  const others = handlers.filter((handler) => !routes.includes(handler));

  const certain = [...findings, ...channelFindings].filter(({ unless, onlyIf }) => !unless && !onlyIf);
  if (certain.some(({ isFatal }) => isFatal)) report(certain);
  return {
    app,
    modules,
    routes,
    others,
    findings,
    channelFindings,
    left: endpoints.flatMap(({ bound }) => bound.left),
  };
}
