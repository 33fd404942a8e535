import type { ExecutionContext, Type } from '@nestjs/common';
import {
  CUSTOM_ROUTE_ARGS_METADATA,
  PARAMTYPES_METADATA,
  ROUTE_ARGS_METADATA,
} from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import { DefinitionError } from 'entt-models';
import type { HttpRequest } from '../options';
import { spell, type Reflected } from '../request/infer-parameter';
import type { Parameter, Place } from '../request/parameter';
import { scopeOf } from '../request/request-validator';
import { classify, isOurs } from './classify';
import { declared, replace } from './metadata';
import type { Route } from './route';

// A pipe cannot see the request, and both ways round that (a request-scoped pipe, AsyncLocalStorage) slow the
// whole app. A custom parameter can. So each parameter with a known type is registered again as a custom one of
// type `Object`, which also keeps the stock ValidationPipe and Swagger's own guesses away from it.

/** An entry of Nest's route metadata, under the key `<RouteParamtypes>:<index>`. */
interface Argument {
  index: number;
  data?: unknown;
  pipes?: unknown[];
  /** A Standard Schema, from Nest 12's `@Body({ schema })`. */
  schema?: unknown;
  factory?: (data: unknown, context: ExecutionContext) => unknown;
}

export interface BoundParameters {
  readonly parameters: Parameter[];
  /** The parameters that nothing checks, each as `Controller.method @Body()`. */
  readonly erased: string[];
  /** Another library reads the whole body. */
  hasForeignBody: boolean;
}

const PLACES: Partial<Record<string, Place>> = {
  [RouteParamtypes.BODY]: 'body',
  [RouteParamtypes.QUERY]: 'query',
  [RouteParamtypes.PARAM]: 'param',
};

const FORM = /^\s*(application\/x-www-form-urlencoded|multipart\/)/i;

/** Takes over the parameters of a route whose types are known. */
export function bindParameters(route: Route): BoundParameters {
  const { method } = route;
  const host = hostOf(route);
  const types = [...(declared<unknown[]>(PARAMTYPES_METADATA, host.prototype as object, method) ?? [])];
  const args = { ...declared<Record<string, Argument>>(ROUTE_ARGS_METADATA, host, method) };
  const result: BoundParameters = { parameters: [], erased: [], hasForeignBody: false };

  for (const [id, { index, data, pipes = [], schema }] of Object.entries(args).sort(byIndex)) {
    const place = PLACES[id.split(':')[0]!];
    if (!place && pipes.some(isOurs)) {
      throw new DefinitionError(
        'EnTTPipe reads only @Body, @Query and @Param; for other input, use @Validator()',
      );
    }
    if (!place) continue;
    const reflected: Reflected = { place, key: (data as string) || undefined, metatype: types[index] };
    const parameter = schema ? 'foreign' : classify(route, reflected, pipes);
    if (parameter === 'erased') result.erased.push(`${route.name} ${spell(reflected)}`);
    if (typeof parameter === 'string') {
      result.hasForeignBody ||= place === 'body' && reflected.key === undefined;
      continue;
    }
    result.parameters.push(parameter);
    types[index] = Object;
    delete args[id];
    const custom = {
      index,
      data,
      factory: readerOf(parameter),
      pipes: pipes.filter((pipe) => !isOurs(pipe)),
    };
    args[`entt${CUSTOM_ROUTE_ARGS_METADATA}:${index}`] = custom;
  }

  if (result.parameters.length) {
    replace(ROUTE_ARGS_METADATA, args, host, method);
    replace(PARAMTYPES_METADATA, types, host.prototype as object, method);
  }
  return result;
}

/** Decorators are applied from the last parameter to the first. */
function byIndex([, one]: [string, Argument], [, other]: [string, Argument]): number {
  return one.index - other.index;
}

/** The class that Nest asks for a method's parameters. A mixin helper may have replaced `constructor`. */
function hostOf({ controller, method, handler }: Route): Type {
  const { constructor } = controller.prototype as { constructor: Type };
  return (constructor.prototype as Record<string, unknown>)[method] === handler ? constructor : controller;
}

function readerOf(parameter: Parameter): NonNullable<Argument['factory']> {
  const { place } = parameter;
  return (_data, context) => {
    const request = context.getArgByIndex<HttpRequest & Record<'body' | 'query' | 'params', unknown>>(0);
    if (place !== 'body') {
      return parameter.read(place === 'query' ? request.query : request.params, 'query', scopeOf(request));
    }
    const isForm = FORM.test(String(request.headers['content-type']));
    return parameter.read(request.body, isForm ? 'form' : 'json', scopeOf(request));
  };
}
