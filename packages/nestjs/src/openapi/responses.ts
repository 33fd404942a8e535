import { HttpStatus, RequestMethod } from '@nestjs/common';
import { defineModel, enumOf, Integer, unionOf } from 'entt-models';
import { declared, replace } from '../peers/metadata';
import { HTTP_CODE_METADATA, METHOD_METADATA, SSE_METADATA } from '../peers/nest';
import { hasShape, pluginEntriesOf, RESPONSES, type Entry } from '../peers/swagger';
import type { Declared } from '../response/declared';
import type { Route } from '../routes/route';
import { contextsOf } from './contexts';
import type { Operation } from './operation';

type Responses = Record<string, Entry>;

const RequestIssue = /* @__PURE__ */ defineModel('RequestIssue', {
  path: { type: [unionOf(String, Integer)], description: 'Where in the input it is' },
  code: unionOf(String, Number),
  message: String,
  label: { type: String, optional: true, description: 'What people call the field' },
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
  operation: Operation,
  returns: Declared | undefined,
  hasDefault400: boolean,
): void {
  const { controller, handler } = operation.route;
  const shared = translated(declared(RESPONSES, controller), operation);
  if (shared) replace(RESPONSES, shared, controller);
  const status = statusOf(handler);
  const own = translated(writtenResponses(operation.route, status, !!returns), operation);
  // Swagger makes up the empty response only for a route that has no other.
  const responses = own ?? { [status]: { description: '' } };
  const offer = (code: number, description: string, entry: () => Entry): void => {
    const known = responses[code] ?? shared?.[code] ?? {};
    responses[code] = hasShape(known) ? known : { description, ...known, ...entry() };
  };

  if (returns) {
    // Described even where it is not shown, because that is what finds a mistake in its type or context.
    const schema = operation.refer(returns.type, { io: 'output', context: contextsOf(returns) });
    if (!Reflect.hasMetadata(SSE_METADATA, handler)) offer(status, '', () => ({ schema }));
  }
  if (hasDefault400) {
    offer(400, 'The input is invalid', () => ({ schema: operation.refer(InvalidRequest, { io: 'output' }) }));
  }
  if (own || returns || hasDefault400) replace(RESPONSES, responses, handler);
  // Another app may have left its 400 here.
  else Reflect.deleteMetadata(RESPONSES, handler);
}

/** What decorators and Swagger's plugin say. The plugin shows the method's return type, which `@Returns` overrules. */
function writtenResponses(
  { controller, handler, method }: Route,
  status: number,
  hasReturns: boolean,
): Responses | undefined {
  const responses = declared<Responses>(RESPONSES, handler);
  if (!responses) {
    // Under swc, the plugin leaves its findings on the class.
    const type = hasReturns ? undefined : pluginEntriesOf(controller).get(method)?.type;
    const isArray = Array.isArray(type);
    return type ? { [status]: { description: '', type: isArray ? type[0] : type, isArray } } : undefined;
  }
  // Under tsc, it adds an `@ApiResponse` without a description below all other decorators, so that one runs first.
  const isFirst = Reflect.getOwnMetadataKeys(handler)[0] === RESPONSES;
  const { type, isArray, ...rest } = responses[status] ?? {};
  return hasReturns && isFirst && type && !rest.description ? { ...responses, [status]: rest } : responses;
}

function translated(responses: Responses | undefined, operation: Operation): Responses | undefined {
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
