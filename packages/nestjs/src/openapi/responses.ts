import { HttpStatus, RequestMethod } from '@nestjs/common';
import { HTTP_CODE_METADATA, METHOD_METADATA, SSE_METADATA } from '@nestjs/common/constants.js';
import { defineModel, enumOf, Integer, unionOf } from 'entt-models';
import type { ReturnsInterceptor } from '../response/returns';
import { declared, replace } from '../routes/metadata';
import type { Route } from '../routes/route';
import { hasShape, RESPONSES, type Entry, type Operation } from './operation';

type Responses = Record<string, Entry>;

const RequestIssue = /* @__PURE__ */ defineModel('RequestIssue', {
  path: { type: [unionOf(String, Integer)], description: 'Where in the input it is' },
  code: unionOf(String, Number),
  message: String,
  params: { type: Object, description: 'What the message was built from' },
});

const InvalidRequest = /* @__PURE__ */ defineModel('InvalidRequest', {
  statusCode: enumOf([400]),
  error: String,
  message: String,
  issues: [RequestIssue],
});

/** Adds a route's declared response, and the default 400, to those that it documents by hand. */
export function describeResponses(
  { controller, handler }: Route,
  returns: ReturnsInterceptor | undefined,
  hasDefault400: boolean,
  operation: Operation,
): void {
  const shared = translated(controller, operation);
  if (shared) replace(RESPONSES, shared, controller);
  const own = translated(handler, operation);
  const status = statusOf(handler);
  // Swagger makes up the empty response only for a route that has no other.
  const responses = own ?? { [status]: { description: '' } };
  const offer = (code: number, description: string, entry: () => Entry): void => {
    const known = responses[code] ?? shared?.[code] ?? {};
    responses[code] = hasShape(known) ? known : { description, ...known, ...entry() };
  };

  if (returns) {
    // Described even where it is not shown, because that is what finds a mistake in its type or context.
    const schema = operation.refer(returns.type, { io: 'output', context: returns.context });
    if (!Reflect.hasMetadata(SSE_METADATA, handler)) offer(status, '', () => ({ schema }));
  }
  if (hasDefault400) {
    offer(400, 'The input is invalid', () => ({ schema: operation.refer(InvalidRequest, { io: 'output' }) }));
  }
  if (own || returns || hasDefault400) replace(RESPONSES, responses, handler);
  // Another app may have left its 400 here.
  else Reflect.deleteMetadata(RESPONSES, handler);
}

function translated(target: object, operation: Operation): Responses | undefined {
  const responses = declared<Responses>(RESPONSES, target);
  if (!responses) return undefined;
  return Object.fromEntries(
    Object.entries(responses).map(([status, entry]) => [status, operation.translate(entry, 'output')]),
  );
}

function statusOf(handler: object): number {
  const isPost = Reflect.getMetadata(METHOD_METADATA, handler) === RequestMethod.POST;
  const declaredStatus = Reflect.getMetadata(HTTP_CODE_METADATA, handler) as number | undefined;
  return declaredStatus ?? (isPost ? HttpStatus.CREATED : HttpStatus.OK);
}
