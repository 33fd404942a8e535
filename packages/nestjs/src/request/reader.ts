import type { ExecutionContext } from '@nestjs/common';
import { readMessage } from '../channels/read-message';
import { messageScopeOf } from '../channels/scope';
import type { PlatformRequest } from '../peers/platforms';
import type { Route } from '../routes/route';
import type { App } from './app';
import { bodyReaderOf } from './body';
import { headerReaderFor } from './headers';
import { readBound, type Binding } from './read-bound';
import { scopeOf, validatorOf } from './request-validator';

type Factory = (data: unknown, context: ExecutionContext) => unknown;

/** The factory of the custom parameter that stands in for one that the module reads. */
export function readerOf(binding: Binding, route: Route, boundIn: App): Factory {
  const { place, type, declared } = binding.parameter;
  const readBody = place === 'body' && bodyReaderOf(binding);
  const readHeaders = place === 'headers' && headerReaderFor(type);
  return (_data, context) => {
    // In a method that is a route as well, Nest gives `@Body()` the message, and the URL's parts null.
    if (context.getType() !== 'http') return readBody ? readMessage(binding, route, context, boundIn) : null;
    const request = context.getArgByIndex<PlatformRequest>(0);
    const scope = scopeOf(request);
    if (readBody) {
      const value = readBody(request, scope);
      return declared.patch ? Promise.resolve(value).then((changes) => scope.notePatch(changes)) : value;
    }
    const whole = readHeaders
      ? readHeaders(request.headers)
      : place === 'query'
        ? request.query
        : request.params;
    return readBound(binding, whole, 'query', scope, scope.app);
  };
}

/** The factory of `@Validator()` in a handler that is not only a route. */
export function validatorIn(boundIn: App): Factory {
  return (data, context) =>
    context.getType() === 'http' ? validatorOf(data, context) : messageScopeOf(context, boundIn);
}
