import type { Abstract, Type } from '@nestjs/common';
import { ContextIdFactory, type ContextId, type ModuleRef } from '@nestjs/core';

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
    private readonly moduleRef: ModuleRef,
    /** What request-scoped providers are given: an HTTP request, a GraphQL context or a message. */
    private readonly request: object,
  ) {}

  resolve<T>(token: Token<T>): Promise<T> {
    return this.moduleRef.resolve<T>(token, (this.contextId ??= this.enterScope()), { strict: false });
  }

  private enterScope(): ContextId {
    const contextId = ContextIdFactory.getByRequest(this.request);
    // Nest opens a scope only for a request-scoped route. For any other, each call gives a new and empty one.
    if (contextId !== ContextIdFactory.getByRequest(this.request)) {
      this.moduleRef.registerRequestByContextId(Object.assign(this.request, contextId.payload), contextId);
    }
    return contextId;
  }
}
