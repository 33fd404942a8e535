import {
  CUSTOM_ROUTE_ARGS_METADATA,
  PARAMTYPES_METADATA,
  ROUTE_ARGS_METADATA,
} from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import { isModel } from 'entt-models';
import { fatal, mistakeIn, type Fault, type Finding } from '../audit/findings';
import type { App } from '../request/app';
import { spell, type Reflected } from '../request/infer-parameter';
import type { Parameter, Place } from '../request/parameter';
import { readerOf } from '../request/reader';
import { classify } from './classify';
import { declared, replace } from './metadata';
import { isOurs } from './pipe-classes';
import { argumentsOf, type Argument, type Route } from './route';

// A pipe cannot see the request, and both ways round that (a request-scoped pipe, AsyncLocalStorage) slow the
// whole app. A custom parameter can. So each parameter with a known type is registered again as a custom one of
// type `Object`, which also keeps the stock ValidationPipe and Swagger's own guesses away from it.

export interface BoundParameters {
  readonly parameters: Parameter[];
  /** The parameters that the module does not read. */
  readonly left: Reflected[];
}

const PLACES: Partial<Record<string, Place>> = {
  [RouteParamtypes.BODY]: 'body',
  [RouteParamtypes.QUERY]: 'query',
  [RouteParamtypes.PARAM]: 'param',
};

/** The other kinds of parameter that a client fills. They go by name, as not every version of Nest has them all. */
const OTHER_INPUT = /^(HEADERS|HOST|(SIGNED_)?COOKIES|FILES?|RAW_BODY)$/;

/** Takes over the parameters of a route whose types are known, and adds what is wrong with any to `findings`. */
export function bindParameters(route: Route, app: App, findings: Finding[]): BoundParameters {
  const { method, host, name } = route;
  const types = [...(declared<unknown[]>(PARAMTYPES_METADATA, host.prototype as object, method) ?? [])];
  const args = { ...declared<Record<string, object>>(ROUTE_ARGS_METADATA, host, method) };
  const result: BoundParameters = { parameters: [], left: [] };

  for (const argument of argumentsOf(route)) {
    const { id, kind, index, data, pipes = [] } = argument;
    const place = PLACES[kind];
    if (!place) {
      findings.push(...auditOtherKind(argument, types[index]).map((fault) => ({ ...fault, subject: name })));
      continue;
    }
    const reflected: Reflected = { place, key: (data as string) || undefined, metatype: types[index] };
    try {
      const { parameter, overriding, faults } = classify(route, reflected, argument, app);
      findings.push(...faults.map((fault) => ({ ...fault, subject: `${name} ${spell(reflected)}` })));
      if (!parameter) {
        result.left.push(reflected);
        continue;
      }
      result.parameters.push(parameter);
      types[index] = Object;
      delete args[id];
      args[`entt${CUSTOM_ROUTE_ARGS_METADATA}:${index}`] = {
        index,
        data,
        factory: readerOf({ parameter, metatype: reflected.metatype, overriding }, app),
        pipes: pipes.filter((pipe) => !isOurs(pipe)),
      };
    } catch (error) {
      findings.push(mistakeIn(route, error));
    }
  }

  if (result.parameters.length) {
    replace(ROUTE_ARGS_METADATA, args, host, method);
    replace(PARAMTYPES_METADATA, types, host.prototype as object, method);
  }
  return result;
}

/** What a custom decorator, `@Req` or `@Session` gives is the app's own, so a model there needs no check. */
function auditOtherKind({ kind, pipes = [] }: Argument, metatype: unknown): Fault[] {
  const fix = 'reads only @Body, @Query and @Param; for other input, use @Validator()';
  if (pipes.some(isOurs)) return [fatal(`EnTTPipe ${fix}`)];
  const isUnchecked = isModel(metatype) && !pipes.length && OTHER_INPUT.test(RouteParamtypes[+kind] ?? '');
  return isUnchecked
    ? [fatal(`nothing would check its ${(metatype as { name: string }).name}. The module ${fix}`)]
    : [];
}
