import { INTERCEPTORS_METADATA } from '@nestjs/common/constants.js';
import { mistakeIn, type Fault, type Finding } from '../audit/findings';
import { auditGraphqlOutput } from '../audit/graphql';
import { auditResult, auditSerializer } from '../audit/results';
import type { App } from '../request/app';
import { bindResponse } from '../routes/bind-response';
import { createPipes } from '../routes/pipe-classes';
import { enhancersOf, type Route } from '../routes/route';
import { bindInput } from './bind';
import { sendsResult, type MessageChannel } from './channel';
import { loadException } from './refusals';

/** Prepares the handlers of messages and the resolvers among an app's handlers, and gives what is wrong with them. */
export async function setUpChannels(handlers: readonly Route[], app: App): Promise<Finding[]> {
  const findings: Finding[] = [];
  const channels = new Set(handlers.flatMap((handler) => handler.channels));
  for (const channel of channels)
    findings.push(...(await loadException(channel)).map((fault) => ({ ...fault, subject: 'The app' })));

  // A method that is a route as well is set up as a route.
  for (const handler of handlers.filter((each) => !each.channels.includes('http'))) {
    const channel = handler.channels[0] as MessageChannel;
    try {
      await createPipes(handler, app);
      bindInput(handler, channel, app, findings);
      if (sendsResult(channel, handler.handler))
        findings.push(...bindReply(handler).map((fault) => ({ ...fault, subject: handler.name })));
    } catch (error) {
      findings.push(mistakeIn(handler, error));
    }
  }
  try {
    if (channels.has('graphql')) findings.push(...auditGraphqlOutput());
  } catch (error) {
    findings.push(mistakeIn({ name: 'The GraphQL schema' }, error));
  }
  return findings;
}

function bindReply(handler: Route): Fault[] {
  const serializers = enhancersOf(INTERCEPTORS_METADATA, handler).flatMap(auditSerializer);
  return [...auditResult(handler, bindResponse(handler)?.type), ...serializers];
}
