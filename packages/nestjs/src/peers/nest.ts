import {
  ClassSerializerInterceptor,
  ParseArrayPipe,
  ValidationPipe,
  type HttpException,
  type MiddlewareConsumer,
  type RequestMethod,
} from '@nestjs/common';
import * as keys from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import { HttpErrorByCode } from '@nestjs/common/utils/http-error-by-code.util.js';
import { isObject, type Class, type Members } from '../shared';
import { probe, type Probe, type Proof } from './proof';

// What Nest's own decorators, pipes and interceptors keep.

export {
  CUSTOM_ROUTE_ARGS_METADATA,
  GUARDS_METADATA,
  HTTP_CODE_METADATA,
  INTERCEPTORS_METADATA,
  METHOD_METADATA,
  PARAMTYPES_METADATA,
  PATH_METADATA,
  PIPES_METADATA,
  RENDER_METADATA,
  RESPONSE_PASSTHROUGH_METADATA,
  ROUTE_ARGS_METADATA,
  SSE_METADATA,
} from '@nestjs/common/constants.js';
export { RouteParamtypes };

/** The class that Nest's pipes throw for an `errorHttpStatusCode`, if that status has one. */
export function exceptionClassFor(status: number): (new (body?: unknown) => HttpException) | undefined {
  return (HttpErrorByCode as Record<number, ReturnType<typeof exceptionClassFor>>)[status];
}

/** The options of class-transformer, and the `schema` of Nest 12. */
export interface SerializerOptions {
  readonly type?: Class | undefined;
  readonly schema?: unknown;
  readonly strategy?: string | undefined;
  readonly excludeExtraneousValues?: boolean | undefined;
  readonly excludePrefixes?: readonly string[] | undefined;
  readonly groups?: readonly string[] | undefined;
  readonly version?: number | undefined;
}

/** What `@SerializeOptions` says on a method or a class. */
export function serializeOptionsOn(target: object): SerializerOptions | undefined {
  return Reflect.getMetadata('class_serializer:options', target) as SerializerOptions | undefined;
}

/** The options that one of Nest's serializing interceptors was made with. */
export function defaultOptionsOf(serializer: unknown): SerializerOptions | undefined {
  return isObject(serializer) ? (serializer.defaultOptions as SerializerOptions | undefined) : undefined;
}

/** Whether a `ValidationPipe` has both `whitelist` and `validateCustomDecorators`. */
export function emptiesCustomParameters(pipe: unknown): boolean {
  if (!isObject(pipe) || !isObject(pipe.validatorOptions)) return false;
  return !!pipe.validatorOptions.whitelist && !!pipe.validateCustomDecorators;
}

/** The class in `new ParseArrayPipe({ items })` or `new ValidationPipe({ expectedType })`. */
export function classNamedBy(pipe: unknown): Class[] {
  const type = isObject(pipe) && (pipe.expectedType ?? (pipe.options as Members | undefined)?.items);
  return typeof type === 'function' ? [type as Class] : [];
}

/**
 * Whether the reads above find what they look for in one of the app's pipes or interceptors. They cannot be proved
 * on one of our own: the last one that is made decides which class-validator and class-transformer all of them use.
 */
export function isReadable(enhancer: unknown): boolean {
  if (enhancer instanceof ClassSerializerInterceptor) return defaultOptionsOf(enhancer) !== undefined;
  if (enhancer instanceof ParseArrayPipe) return 'options' in enhancer;
  if (!(enhancer instanceof ValidationPipe)) return true;
  return ['validatorOptions', 'validateCustomDecorators', 'expectedType'].every((key) => key in enhancer);
}

interface RouteInfo {
  readonly method: RequestMethod;
  readonly path: string;
}

interface Consumer {
  readonly routesMapper?: { mapRouteToRouteInfo?(controller: Class): RouteInfo[] };
  readonly routeInfoPathExtractor?: { extractPathsFrom?(route: RouteInfo): string[] };
}

/** Where Nest would mount a middleware for some controllers, with any prefix and version. Undefined if that cannot be read. */
export function mountsOf(
  consumer: MiddlewareConsumer,
  controllers: readonly Class[],
): RouteInfo[] | undefined {
  const { routesMapper: mapper, routeInfoPathExtractor: extractor } = consumer as Consumer;
  if (!mapper?.mapRouteToRouteInfo || !extractor?.extractPathsFrom) return undefined;
  return controllers
    .flatMap((controller) => mapper.mapRouteToRouteInfo!(controller))
    .flatMap((route) =>
      extractor.extractPathsFrom!(route).map((path) => ({ method: route.method, path: path || '/' })),
    );
}

/** The kind of a probe's one parameter. */
export function kindIn({ type }: Probe): number {
  return parseInt(Object.keys(Reflect.getMetadata(keys.ROUTE_ARGS_METADATA, type, 'act') as object)[0]!);
}

export const NEST_PROOFS: Proof[] = [
  {
    package: '@nestjs/common',
    reads: 'what its decorators say about a route',
    holds({ Body, HttpCode, Post, Render, Res, Sse, UseGuards, UseInterceptors, UsePipes }) {
      const enhancer = { canActivate() {}, intercept() {}, transform() {} };
      const marks: [string, MethodDecorator][] = [
        [keys.PATH_METADATA, Post()],
        [keys.METHOD_METADATA, Post()],
        [keys.HTTP_CODE_METADATA, HttpCode(200)],
        [keys.RENDER_METADATA, Render('page')],
        [keys.SSE_METADATA, Sse()],
        [keys.GUARDS_METADATA, UseGuards(enhancer)],
        [keys.INTERCEPTORS_METADATA, UseInterceptors(enhancer)],
        [keys.PIPES_METADATA, UsePipes(enhancer)],
      ];
      const { type } = probe({ parameter: Res({ passthrough: true }) });
      return (
        marks.every(([key, method]) => Reflect.hasMetadata(key, probe({ method }).handler)) &&
        Reflect.hasMetadata(keys.RESPONSE_PASSTHROUGH_METADATA, type, 'act') &&
        kindIn(probe({ parameter: Body() })) === RouteParamtypes.BODY
      );
    },
  },
  {
    package: '@nestjs/common',
    reads: 'the options of @SerializeOptions',
    holds: ({ SerializeOptions }) => !!serializeOptionsOn(probe({ method: SerializeOptions({}) }).handler),
  },
];
