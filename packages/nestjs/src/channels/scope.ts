import type { ExecutionContext } from '@nestjs/common';
import type { Issue } from 'entt-models';
import type { HttpRequest } from '../options';
import { patternOf } from '../peers/handlers';
import { findApp, type App } from '../request/app';
import { badRequest } from '../request/bad-request';
import { RequestScope } from '../request/request-validator';
import { RequestServices } from '../request/services';
import { isObject } from '../shared';
import { CONVENTIONS, type MessageChannel } from './channel';
import { inConventionOf } from './refusals';

/** One message or GraphQL operation, as one app checks it. The module's `exceptionFactory` is for HTTP alone. */
export class MessageScope extends RequestScope {
  constructor(
    app: App,
    private readonly context: ExecutionContext,
    subject: object,
    request?: HttpRequest,
  ) {
    super(app, request, new RequestServices(app, subject));
  }

  override exceptionFor(issues: Issue[]): unknown {
    return this.inConvention(badRequest(issues));
  }

  inConvention(error: unknown): unknown {
    return inConventionOf(this.context.getType(), this.context.getHandler(), error);
  }
}

const scopes = new WeakMap<object, MessageScope>();

/** The scope that the parameters of one message share. `boundIn` is for a message that cannot tell its app. */
export function messageScopeOf(context: ExecutionContext, boundIn: App): MessageScope {
  const channel = context.getType<MessageChannel>();
  const own: unknown = context.getArgByIndex(CONVENTIONS[channel].contextAt);
  const key = isObject(own) ? own : {};
  let scope = scopes.get(key);
  if (!scope) {
    const request = channel === 'graphql' ? requestIn(key) : undefined;
    const app = request && findApp(request);
    const subject = channel === 'graphql' ? key : subjectOf(context);
    scope = new MessageScope(app ?? boundIn, context, subject, app && request);
    // One context serves all operations if the app gave GraphQL an object in place of a function.
    if (channel !== 'graphql' || request) scopes.set(key, scope);
  }
  return scope;
}

/** Apollo calls the request `req`, and Mercurius has it in its reply. A subscription's socket has none. */
export function requestIn(
  context: { req?: HttpRequest; reply?: { request?: HttpRequest } } | undefined,
): HttpRequest | undefined {
  return context?.req ?? context?.reply?.request;
}

/** What a request-scoped provider is given for a message, in the shape of Nest's `RequestContext`. */
function subjectOf(execution: ExecutionContext): object {
  const isSocket = execution.getType() === 'ws';
  const [first, second] = execution.getArgs<unknown[]>();
  const [data, context] = isSocket ? [second, first] : [first, second];
  const pattern = patternOf(execution.getHandler());
  return {
    pattern,
    data,
    context,
    getPattern: () => pattern,
    getData: () => data,
    getContext: () => context,
  };
}
