import type { ArgumentMetadata, ExecutionContext, PipeTransform } from '@nestjs/common';
import type { HttpRequest } from '../options';
import { isObject } from '../shared';
import type { App } from './app';
import { readMessage } from './message';
import type { Parameter, Source, Surroundings } from './parameter';
import { READING, type Reading } from './pipe';
import { scopeOf } from './request-validator';

type Request = HttpRequest & Record<'body' | 'query' | 'params', unknown>;

interface Binding {
  readonly parameter: Parameter;
  readonly metatype: unknown;
  /** A pipe, or the class of one, whose `transform` has to run. */
  readonly overriding: unknown;
}

const FORM = /^\s*(application\/x-www-form-urlencoded|multipart\/)/i;

/** The factory of the custom parameter that stands in for one that the module reads. */
export function readerOf(
  binding: Binding,
  boundIn: App,
): (data: unknown, context: ExecutionContext) => unknown {
  const { place } = binding.parameter;
  return (_data, context) => {
    if (context.getType() !== 'http') {
      // The method also has a `@MessagePattern`. Nest gives `@Body()` the payload, and the URL's parts null.
      if (place !== 'body') return null;
      return readMessage(boundIn, (scope) => read(binding, context.getArgByIndex(0), 'json', scope, boundIn));
    }
    const request = context.getArgByIndex<Request>(0);
    const scope = scopeOf(request);
    if (place !== 'body')
      return read(binding, place === 'query' ? request.query : request.params, 'query', scope, scope.app);
    const isForm = FORM.test(String(request.headers['content-type']));
    return read(binding, request.body, isForm ? 'form' : 'json', scope, scope.app);
  };
}

function read(
  binding: Binding,
  whole: unknown,
  source: Source,
  surroundings: Surroundings,
  app: App,
): unknown {
  const { parameter, metatype, overriding } = binding;
  if (!overriding) return parameter.read(whole, source, surroundings);
  const { place, key } = parameter;
  const value =
    key === undefined ? whole : isObject(whole) && Object.hasOwn(whole, key) ? whole[key] : undefined;
  const reading: Reading = { parameter, metatype, whole, value, source, surroundings };
  const pipe = app.pipes.get(overriding) ?? (overriding as PipeTransform);
  return pipe.transform(value, { type: place, data: key, metatype, [READING]: reading } as ArgumentMetadata);
}
