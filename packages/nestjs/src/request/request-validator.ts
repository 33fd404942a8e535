import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import {
  handle,
  parseAsync,
  patchAsync,
  type Infer,
  type Issue,
  type LoadOptions,
  type PatchOptions,
  type TypeSpec,
} from 'entt-models';
import type { HttpRequest } from '../options';
import { isObject, isPlain, type Class } from '../shared';
import { appOf, type App } from './app';
import { badRequest, refusalOf } from './bad-request';
import { throwable } from './exception-factory';
import { applyOperations, operationsBehind } from './json-patch';
import { RequestServices } from './services';

/**
 * Checks a client's input inside a handler, in the request's language and with its providers. Bad input is the
 * usual 400. A `ValidationError` from anywhere else is a 500, as nothing says that the client caused it.
 */
export interface RequestValidator {
  /** `parseAsync`, for input that is not a parameter, such as an uploaded file's rows. */
  parse<const S extends TypeSpec>(type: S, input: unknown, options?: LoadOptions): Promise<Infer<S>>;
  /** `patchAsync`: applies all of the changes, or none. They may have come as a JSON Patch. */
  patch<T extends object>(instance: T, changes: unknown, options?: PatchOptions): Promise<T>;
  /** Refuses the request with what the fields' `handlers` make of an error. Rethrows one that none claims. */
  handle(instance: object, error: unknown): never;
  /** Refuses the request with issues that the client may see. */
  reject(issues: Issue[]): never;
}

/** One request, as one app checks it. */
export class RequestScope implements RequestValidator {
  readonly options: PatchOptions;
  /** The fields that the request's patches clear. */
  private cleared: Set<string> | undefined;

  constructor(
    readonly app: App,
    /** Undefined for a message that did not come by HTTP. */
    private readonly request: HttpRequest | undefined,
    readonly services: RequestServices,
  ) {
    const { settings } = app;
    this.options = {
      unknownKeys: settings.unknownKeys,
      limits: settings.limits,
      messages: request && settings.messagesFor?.(request),
      services,
    };
  }

  exceptionFor(issues: Issue[]): unknown {
    const { app, request } = this;
    return request && app.settings.exceptionFactory
      ? app.settings.exceptionFactory(issues, request)
      : badRequest(issues);
  }

  parse<const S extends TypeSpec>(type: S, input: unknown, options?: LoadOptions): Promise<Infer<S>> {
    return this.refusing(type, parseAsync(type, input, { ...this.options, ...options }));
  }

  patch<T extends object>(instance: T, changes: unknown, options?: PatchOptions): Promise<T> {
    const operations = operationsBehind(changes);
    const all = { ...this.options, ...operations?.options, ...options };
    return this.refusing(
      instance.constructor as Class,
      operations
        ? applyOperations(instance, operations, all)
        : patchAsync(instance, this.withClears(changes), all),
    );
  }

  /** Notes what a parameter with `patch: true` was read as, and gives that back. */
  notePatch(changes: unknown): unknown {
    if (!isObject(changes) || operationsBehind(changes)) return changes;
    for (const [name, value] of Object.entries(changes))
      if (value === undefined) (this.cleared ??= new Set()).add(name);
    return changes;
  }

  /** A copy of a patch, such as its spread, is read as wire data, in which undefined would leave a field as it is. */
  private withClears(changes: unknown): unknown {
    // A patch itself has a mark, which no copy takes over.
    if (!this.cleared || !isPlain(changes) || Object.getOwnPropertySymbols(changes).length) return changes;
    const lost = [...this.cleared].filter((name) => name in changes && changes[name] === undefined);
    return { ...changes, ...Object.fromEntries(lost.map((name) => [name, null])) };
  }

  handle(instance: object, error: unknown): never {
    this.reject(handle(instance, error, { messages: this.options.messages }));
  }

  reject(issues: Issue[]): never {
    throw throwable(this.exceptionFor(issues));
  }

  private refusing<T>(type: TypeSpec, reading: Promise<T>): Promise<T> {
    return reading.catch(async (error: unknown) => {
      throw await refusalOf(error, this, type);
    });
  }
}

export function httpScope(app: App, request: HttpRequest): RequestScope {
  return new RequestScope(app, request, new RequestServices(app, request));
}

const SCOPE = Symbol('entt-models scope');

/** Made at first use, which is after the guards, so that `messagesFor` can read the signed-in user. */
export function scopeOf(request: HttpRequest & { [SCOPE]?: RequestScope }): RequestScope {
  return (request[SCOPE] ??= httpScope(appOf(request), request));
}

/** The factory of `@Validator()`. Outside HTTP, the module puts another in its place. */
export function validatorOf(_data: unknown, context: ExecutionContext): RequestValidator {
  return scopeOf(context.switchToHttp().getRequest<HttpRequest>());
}

/** Gives a handler the `RequestValidator` of its request. */
export const Validator: () => ParameterDecorator = createParamDecorator(validatorOf);
