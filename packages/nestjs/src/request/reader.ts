import type { ExecutionContext } from '@nestjs/common';
import { CONVENTIONS, type Channel } from '../channels/channel';
import { readMessage } from '../channels/read-message';
import { messageScopeOf } from '../channels/scope';
import type { HttpRequest } from '../options';
import type { App } from './app';
import { respellerFor } from './headers';
import { readBound, type Binding } from './read-bound';
import { scopeOf, validatorOf } from './request-validator';

type Request = HttpRequest & Record<'body' | 'query' | 'params', unknown>;

type Factory = (data: unknown, context: ExecutionContext) => unknown;

const FORM = /^\s*(application\/x-www-form-urlencoded|multipart\/)/i;

/** The factory of the custom parameter that stands in for one that the module reads. */
export function readerOf(binding: Binding, boundIn: App): Factory {
  const { place, type } = binding.parameter;
  const respell = place === 'headers' && respellerFor(type);
  return (_data, context) => {
    const channel = context.getType<Channel>();
    if (channel !== 'http') {
      // In a method that is a route as well, Nest gives `@Body()` the message, and the URL's parts null.
      if (place !== 'body') return null;
      const whole: unknown = context.getArgByIndex(CONVENTIONS[channel].inputAt);
      return readMessage(binding, channel, whole, messageScopeOf(context, boundIn));
    }
    const request = context.getArgByIndex<Request>(0);
    const scope = scopeOf(request);
    if (place !== 'body') {
      const whole = respell ? respell(request.headers) : place === 'query' ? request.query : request.params;
      return readBound(binding, whole, 'query', scope, scope.app);
    }
    const isForm = FORM.test(String(request.headers['content-type']));
    return readBound(binding, request.body, isForm ? 'form' : 'json', scope, scope.app);
  };
}

/** The factory of `@Validator()` in a handler that is not only a route. */
export function validatorIn(boundIn: App): Factory {
  return (data, context) =>
    context.getType() === 'http' ? validatorOf(data, context) : messageScopeOf(context, boundIn);
}
