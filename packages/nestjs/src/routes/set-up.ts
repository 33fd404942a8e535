import { INTERCEPTORS_METADATA } from '@nestjs/common/constants.js';
import type { ModulesContainer } from '@nestjs/core';
import { mistakeIn, report, type Finding } from '../audit/findings';
import { auditResult, auditSerializer } from '../audit/results';
import { Components } from '../openapi/components';
import { Operation } from '../openapi/operation';
import { describeParameters } from '../openapi/parameters';
import { describeResponses } from '../openapi/responses';
import type { App } from '../request/app';
import type { Reflected } from '../request/infer-parameter';
import { bindParameters, type BoundParameters } from './bind-parameters';
import { bindResponse } from './bind-response';
import { createPipes } from './pipe-classes';
import { enhancersOf, findRoutes, type Route } from './route';

export interface SetUp {
  readonly app: App;
  readonly routes: readonly Route[];
  /** The parameters that the module does not read. */
  readonly left: readonly Reflected[];
  /** To be reported once the global pipes are known. */
  readonly findings: readonly Finding[];
}

/** Prepares every route of an app. It must run before Nest or Swagger reads their metadata. */
export async function setUpRoutes(modules: ModulesContainer, app: App): Promise<SetUp> {
  const routes = findRoutes(modules);
  const findings: Finding[] = [];
  const components = new Components();
  const prepared: { route: Route; bound: BoundParameters; operation: Operation }[] = [];

  // All responses come first, so that what is sent out gets a model's plain name whatever the order of routes.
  for (const route of routes) {
    try {
      await createPipes(route, app);
      const bound = bindParameters(route, app, findings);
      const returns = bindResponse(route);
      const operation = new Operation(components);
      const hasDefault400 =
        !app.settings.exceptionFactory && bound.parameters.some(({ declared }) => !declared.exceptionFactory);
      operation.adoptExtraModels(route.controller);
      operation.adoptExtraModels(route.handler);
      describeResponses(route, returns, hasDefault400, operation);
      const serializers = enhancersOf(INTERCEPTORS_METADATA, route).flatMap(auditSerializer);
      const faults = [...auditResult(route, returns?.type), ...serializers];
      findings.push(...faults.map((fault) => ({ ...fault, subject: route.name })));
      prepared.push({ route, bound, operation });
    } catch (error) {
      findings.push(mistakeIn(route, error));
    }
  }
  for (const { route, bound, operation } of prepared) {
    try {
      describeParameters(route.handler, bound, operation);
      operation.publish(route.handler);
    } catch (error) {
      findings.push(mistakeIn(route, error));
    }
  }

  const certain = findings.filter(({ unless }) => !unless);
  if (certain.some(({ isFatal }) => isFatal)) report(certain);
  return { app, routes, findings, left: prepared.flatMap(({ bound }) => bound.left) };
}
