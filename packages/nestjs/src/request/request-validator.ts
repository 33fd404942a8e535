import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { ModuleRef } from '@nestjs/core';
import {
  DefinitionError,
  handle,
  parseAsync,
  patchAsync,
  type Infer,
  type Issue,
  type LoadOptions,
  type PatchOptions,
  type TypeSpec,
} from 'entt-models';
import type { EnTTModuleOptions, HttpRequest } from '../options';
import { badRequest, refusalOf } from './bad-request';
import { RequestServices } from './services';

/**
 * Checks a client's input inside a handler, in the request's language and with its providers. Bad input is the
 * usual 400. A `ValidationError` from anywhere else is a 500, as nothing says that the client caused it.
 */
export interface RequestValidator {
  /** `parseAsync`, for input that is not a parameter, such as an uploaded file's rows. */
  parse<const S extends TypeSpec>(type: S, input: unknown, options?: LoadOptions): Promise<Infer<S>>;
  /** `patchAsync`: applies all of the changes, or none. */
  patch<T extends object>(instance: T, changes: unknown, options?: PatchOptions): Promise<T>;
  /** Refuses the request with what the fields' `handlers` make of an error. Rethrows one that none claims. */
  handle(instance: object, error: unknown): never;
  /** Refuses the request with issues that the client may see. */
  reject(issues: Issue[]): never;
}

/** One request, as one app checks it. */
export class RequestScope implements RequestValidator {
  readonly options: PatchOptions;
  readonly exceptionFor: (issues: Issue[]) => unknown;

  constructor({ settings, moduleRef }: App, request: HttpRequest) {
    this.options = {
      unknownKeys: settings.unknownKeys,
      limits: settings.limits,
      messages: settings.messagesFor?.(request),
      services: new RequestServices(moduleRef, request),
    };
    this.exceptionFor = (issues) =>
      settings.exceptionFactory ? settings.exceptionFactory(issues, request) : badRequest(issues);
  }

  parse<const S extends TypeSpec>(type: S, input: unknown, options?: LoadOptions): Promise<Infer<S>> {
    return this.refusing(parseAsync(type, input, { ...this.options, ...options }));
  }

  patch<T extends object>(instance: T, changes: unknown, options?: PatchOptions): Promise<T> {
    return this.refusing(patchAsync(instance, changes, { ...this.options, ...options }));
  }

  handle(instance: object, error: unknown): never {
    this.reject(handle(instance, error, { messages: this.options.messages }));
  }

  reject(issues: Issue[]): never {
    throw this.exceptionFor(issues);
  }

  private refusing<T>(reading: Promise<T>): Promise<T> {
    return reading.catch((error: unknown) => {
      throw refusalOf(error, this.exceptionFor);
    });
  }
}

/** What one app gave its module. Route metadata cannot hold it, because apps in one process share that. */
export interface App {
  readonly settings: EnTTModuleOptions;
  readonly moduleRef: ModuleRef;
}

const APP = Symbol('entt-models app');
const SCOPE = Symbol('entt-models scope');

interface MarkedRequest extends HttpRequest {
  [APP]?: App;
  [SCOPE]?: RequestScope;
}

export function markRequest(request: MarkedRequest, app: App): void {
  request[APP] = app;
}

/** Made at first use, which is after the guards, so that `messagesFor` can read the signed-in user. */
export function scopeOf(request: MarkedRequest): RequestScope {
  const app = request[APP];
  if (!app) throw new DefinitionError('This route needs EnTTModule.forRoot() among the imports of its app');
  return (request[SCOPE] ??= new RequestScope(app, request));
}

/** Gives a handler the `RequestValidator` of its request. */
export const Validator: () => ParameterDecorator = createParamDecorator(
  (_data: unknown, context: ExecutionContext) => scopeOf(context.switchToHttp().getRequest<HttpRequest>()),
);
