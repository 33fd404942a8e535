import type { Type } from '@nestjs/common';
import { mistakeIn, report, type Finding } from '../audit/findings';
import { auditPeers } from '../audit/proofs';
import { auditResult } from '../audit/results';
import { setUpChannels } from '../channels/set-up';
import { describeEndpoints, type Endpoint } from '../openapi/document';
import { describeInDocuments } from '../openapi/swagger-module';
import type { App } from '../request/app';
import type { Reflected } from '../request/infer-parameter';
import { bindParameters } from './bind-parameters';
import { bindResponse } from './bind-response';
import { createPipes } from './pipe-classes';
import { findMethods, type Route } from './route';

export interface SetUp {
  readonly app: App;
  /** The methods that answer on any channel. */
  readonly handlers: readonly Route[];
  /** The parameters of routes that the module does not read. */
  readonly left: readonly Reflected[];
  /** The controllers that have a route which takes a patch. */
  readonly patching: readonly Type[];
  /** To be reported once the global pipes are known: those of the routes, and the rest. */
  readonly findings: readonly Finding[];
  readonly otherFindings: readonly Finding[];
}

export function isRoute({ channels }: Route): boolean {
  return channels.includes('http');
}

/** Prepares the routes and the message handlers of an app. It must run before Nest or Swagger reads their metadata. */
export async function setUpRoutes(app: App): Promise<SetUp> {
  const methods = findMethods(app.modules);
  const ofPeers = await auditPeers(methods);
  // What follows would find nothing where it cannot read.
  if (ofPeers.some(({ isFatal }) => isFatal)) report(ofPeers);

  const handlers = methods.filter(({ channels }) => channels.length);
  const findings: Finding[] = [];
  const endpoints: Endpoint[] = [];
  for (const route of handlers.filter(isRoute)) {
    try {
      await createPipes(route, app);
      const bound = bindParameters(route, app, findings);
      const returns = bindResponse(route, app);
      const hasDefault400 =
        !app.settings.exceptionFactory &&
        bound.bindings.some(({ parameter }) => !parameter.declared.exceptionFactory);
      findings.push(...auditResult(route, returns));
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
  await describeInDocuments(app, endpoints);

  const otherFindings = [...ofPeers, ...(await setUpChannels(handlers, app))];
  const certain = [...findings, ...otherFindings].filter(({ unless, onlyIf }) => !unless && !onlyIf);
  if (certain.some(({ isFatal }) => isFatal)) report(certain);
  const left = endpoints.flatMap(({ bound }) => bound.left);
  const patches = endpoints.filter(({ bound }) =>
    bound.bindings.some(({ parameter }) => parameter.declared.patch),
  );
  const patching = [...new Set(patches.map(({ route }) => route.controller))];
  return { app, handlers, findings, otherFindings, left, patching };
}
