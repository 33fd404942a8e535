import { about, mistakeIn, type Finding } from '../audit/findings';
import { auditResult } from '../audit/results';
import { watchGrpc } from '../peers/grpc';
import { grpcInputOf } from '../peers/handlers';
import { loadPeer } from '../peers/load';
import type { App } from '../request/app';
import { bindResponse } from '../routes/bind-response';
import type { Route } from '../routes/route';
import { bindInput } from './bind';
import { toProto } from './grpc';
import { loadException } from './refusals';

/** Whether a handler answers messages of a microservice or a gateway. A method that is a route as well is set up as a route. */
export function handlesMessages({ channels: [first] }: Route): boolean {
  return first === 'rpc' || first === 'ws';
}

/** Prepares the handlers of messages among an app's handlers, and gives what is wrong with them. */
export async function setUpChannels(handlers: readonly Route[], app: App): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const channel of new Set(handlers.flatMap(({ channels }) => channels)))
    findings.push(...about('The app', await loadException(channel)));
  if (handlers.some(({ handler }) => grpcInputOf(handler)))
    for (const copy of await loadPeer('@nestjs/microservices')) watchGrpc(copy, toProto);

  for (const route of handlers.filter(handlesMessages)) {
    try {
      await bindInput(route, app, findings);
      findings.push(...auditResult(route, bindResponse(route, app)));
    } catch (error) {
      findings.push(mistakeIn(route, error));
    }
  }
  return findings;
}
