import { isModel } from 'entt-models';
import { about, fatal, mistakeIn, type Fault, type Finding } from '../audit/findings';
import { isBridged, isOwnModel } from '../bridge';
import { declared } from '../peers/metadata';
import { CUSTOM_ROUTE_ARGS_METADATA, ROUTE_ARGS_METADATA, RouteParamtypes } from '../peers/nest';
import type { App } from '../request/app';
import { spell, type Reflected } from '../request/infer-parameter';
import type { Parameter, Place } from '../request/parameter';
import type { Binding } from '../request/read-bound';
import { readerOf, validatorIn } from '../request/reader';
import { validatorOf } from '../request/request-validator';
import { isOurSchema, readingText } from '../request/standard-schemas';
import type { Class } from '../shared';
import { interceptorsOf } from './bind-response';
import { classify, classifyHeaders } from './classify';
import { isOurs } from './pipe-classes';
import {
  argumentsOf,
  guardsOf,
  isRequestScoped,
  parameterTypesOf,
  replaceParameters,
  type Argument,
  type Route,
} from './route';

// A pipe cannot see the request, and both ways round that (a request-scoped pipe, AsyncLocalStorage) slow the
// whole app. A custom parameter can. So each parameter with a known type is registered again as a custom one of
// type `Object`, which also keeps the stock ValidationPipe and Swagger's own guesses away from it.

export interface BoundParameters {
  readonly bindings: Binding[];
  /** The parameters that the module does not read. */
  readonly left: Reflected[];
}

const PLACES: Partial<Record<string, Place>> = {
  [RouteParamtypes.BODY]: 'body',
  [RouteParamtypes.QUERY]: 'query',
  [RouteParamtypes.PARAM]: 'param',
};

/** The other kinds of parameter that a client fills. */
const OTHER_INPUT = /^(HOST|(SIGNED_)?COOKIES|FILES?|RAW_BODY)$/;

const SEES_FILES = /^(FILES?|REQUEST)$/;
const SEES_BODY = /^(BODY|RAW_BODY|REQUEST)$/;

/** Kinds go by name, as not every version of Nest has them all. */
function isKind(kind: string, names: RegExp): boolean {
  return names.test(RouteParamtypes[+kind] ?? '');
}

/** Takes over the parameters of a route whose types are known, and adds what is wrong with any to `findings`. */
export function bindParameters(route: Route, app: App, findings: Finding[]): BoundParameters {
  const { method, host, name } = route;
  const types = parameterTypesOf(route);
  const args = { ...declared<Record<string, object>>(ROUTE_ARGS_METADATA, host, method) };
  const result: BoundParameters = { bindings: [], left: [] };

  let isChanged = route.channels.length > 1 && lendValidator(args, app);

  for (const argument of argumentsOf(route)) {
    const { id, kind, index, data, schema } = argument;
    const isHeaders = kind === String(RouteParamtypes.HEADERS) && isOwnModel(types[index]);
    const place = isHeaders ? 'headers' : PLACES[kind];
    if (!place) {
      findings.push(...about(name, auditOtherKind(argument, types[index])));
      continue;
    }
    const reflected: Reflected = { place, key: (data as string) || undefined, metatype: types[index] };
    try {
      const { parameter, overriding, faults } = isHeaders
        ? classifyHeaders(route, reflected, app)
        : classify(route, reflected, argument, app);
      findings.push(...about(`${name} ${spell(reflected)}`, faults));
      if (!parameter) {
        result.left.push(reflected);
        if (place === 'body' || !isOurSchema(schema)) continue;
        isChanged = true;
        args[id] = { ...args[id], schema: readingText(schema) };
        continue;
      }
      const binding: Binding = {
        parameter,
        metatype: reflected.metatype,
        overriding,
        argument: reflected.key,
        sharesFiles: argumentsOf(route).some(({ kind }) => isKind(kind, SEES_FILES)),
        // A pipe that overrides `transform` expects the fields.
        takesJsonPatch: (asking) => !overriding && takesJsonPatch(parameter, route, asking),
      };
      isChanged = true;
      result.bindings.push(binding);
      types[index] = Object;
      delete args[id];
      Object.assign(args, customArgument(argument, binding, route, app));
    } catch (error) {
      findings.push(mistakeIn(route, error));
    }
  }

  if (isChanged) replaceParameters(route, args, types);
  return result;
}

/** Only `validator.patch` can apply one. Code that was written to judge a body by its keys would find none in it. */
function takesJsonPatch(
  { declared: { patch, jsonPatch } }: Parameter,
  route: Route,
  app: App | undefined,
): boolean {
  if (!patch || !argumentsOf(route).some(({ factory }) => factory === validatorOf)) return false;
  return jsonPatch ?? (!!app && !hasOnlookers(route, app));
}

/** Whether more than one parameter can see the body of a route. */
function hasOnlookers(route: Route, app: App): boolean {
  const seeing = argumentsOf(route).filter(({ kind, factory }) =>
    factory ? factory !== validatorOf : isKind(kind, SEES_BODY),
  );
  return (
    seeing.length > 1 ||
    guardsOf(route, app).length > 0 ||
    interceptorsOf(route, app).length > 0 ||
    app.hasMiddleware ||
    isRequestScoped(route)
  );
}

/** The entry of route metadata that takes the place of a parameter's own. */
export function customArgument(
  { index, data, pipes = [] }: Argument,
  binding: Binding,
  route: Route,
  app: App,
): object {
  const entry = {
    index,
    data,
    factory: readerOf(binding, route, app),
    pipes: pipes.filter((pipe) => !isOurs(pipe) && !binding.earlier?.includes(pipe)),
  };
  return { [`entt${CUSTOM_ROUTE_ARGS_METADATA}:${index}`]: entry };
}

/** Tells each `@Validator()` its app, which a message cannot. Gives whether there was one. */
export function lendValidator(args: Record<string, { factory?: unknown }>, app: App): boolean {
  const found = Object.entries(args).filter(([, { factory }]) => factory === validatorOf);
  for (const [id, entry] of found) args[id] = { ...entry, factory: validatorIn(app) };
  return found.length > 0;
}

/** What a custom decorator, `@Req` or `@Session` gives is the app's own, so a model there needs no check. */
function auditOtherKind({ kind, pipes = [] }: Argument, metatype: unknown): Fault[] {
  const fix = 'reads only @Body, @Query, @Param and @Headers; for other input, use @Validator()';
  if (pipes.some(isOurs)) return [fatal(`EnTTPipe ${fix}`)];
  if (isBridged(metatype) && kind === String(RouteParamtypes.HEADERS)) {
    const { name } = metatype as Class;
    return [
      fatal(
        `no pipe runs on @Headers(), so nothing would check its ${name}. Replace @Bridged() with @ModelOptions().`,
      ),
    ];
  }
  const isUnchecked = isModel(metatype) && !pipes.length && isKind(kind, OTHER_INPUT);
  return isUnchecked ? [fatal(`nothing would check its ${(metatype as Class).name}. The module ${fix}`)] : [];
}
