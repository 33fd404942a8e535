import type { Abstract, Type } from '@nestjs/common';
import { ContextIdFactory, type ContextId, type ModuleRef } from '@nestjs/core';
import { moduleRefOf, type ModuleRecord } from '../routes/route';
import type { App } from './app';

type Token<T> = Type<T> | Abstract<T> | string | symbol;

/** The `services` that rules get while a request is checked. */
export interface Services {
  /** A provider from any module of the app. A request-scoped one is made once for the request. */
  resolve<T>(token: Token<T>): Promise<T>;
}

/** Costs nothing until a rule asks, so routes do not become request-scoped on the chance that one will. */
export class RequestServices implements Services {
  private contextId: ContextId | undefined;

  constructor(
    private readonly app: App,
    /** What request-scoped providers are given: an HTTP request, a GraphQL context or a message. */
    private readonly request: object,
  ) {}

  resolve<T>(token: Token<T>): Promise<T> {
    return this.finderOf(token).resolve<T>(token, (this.contextId ??= this.enterScope()), { strict: false });
  }

  /** A new instance for this request, of a class that is no provider. */
  create<T>(type: Type<T>, module: ModuleRecord): Promise<T> {
    return moduleRefOf(module).create(type, (this.contextId ??= this.enterScope()));
  }

  /** A `ModuleRef` knows only the modules that were there at its first use, so one that was loaded lazily lends its own. */
  private finderOf(token: Token<unknown>): ModuleRef {
    const { moduleRef, modules, eagerModules } = this.app;
    const lazy = modules.size > eagerModules ? [...modules.values()].slice(eagerModules) : [];
    const owner = lazy.find((module) => module.hasProvider(token));
    return owner ? moduleRefOf(owner) : moduleRef;
  }

  private enterScope(): ContextId {
    const contextId = ContextIdFactory.getByRequest(this.request);
    // Nest opens a scope only for a request-scoped route. For any other, each call gives a new and empty one.
    if (contextId !== ContextIdFactory.getByRequest(this.request)) {
      this.app.moduleRef.registerRequestByContextId(
        Object.assign(this.request, contextId.payload),
        contextId,
      );
    }
    return contextId;
  }
}
