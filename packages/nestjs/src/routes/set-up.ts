import type { ModulesContainer } from '@nestjs/core';
import { Components } from '../openapi/components';
import { Operation } from '../openapi/operation';
import { describeParameters } from '../openapi/parameters';
import { describeResponses } from '../openapi/responses';
import type { EnTTModuleOptions } from '../options';
import { reportErased } from '../request/infer-parameter';
import { bindParameters } from './bind-parameters';
import { bindResponse } from './bind-response';
import { findRoutes, settingUp } from './route';

/** Prepares every route of an app. It must run before Nest or Swagger reads their metadata. */
export function setUpRoutes(modules: ModulesContainer, settings: EnTTModuleOptions): void {
  const components = new Components();
  const routes = findRoutes(modules).map((route) => ({
    route,
    bound: settingUp(route, () => bindParameters(route)),
    operation: new Operation(components),
  }));
  const erased = routes.flatMap(({ bound }) => bound.erased);
  if (erased.length) reportErased(erased, settings.onErasedType);

  // All responses come first, so that what is sent out gets a model's plain name whatever the order of routes.
  for (const { route, bound, operation } of routes) {
    const hasDefault400 =
      !settings.exceptionFactory && bound.parameters.some(({ declared }) => !declared.exceptionFactory);
    settingUp(route, () => {
      operation.adoptExtraModels(route.controller);
      operation.adoptExtraModels(route.handler);
      describeResponses(route, bindResponse(route), hasDefault400, operation);
    });
  }
  for (const { route, bound, operation } of routes) {
    settingUp(route, () => describeParameters(route.handler, bound, operation));
    operation.publish(route.handler);
  }
}
