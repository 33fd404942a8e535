import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import type { TypeSpec } from 'entt-models';
import type { Observable } from 'rxjs';
import { DeclaredWriter, type Declared } from './declared';
import { replyWriter } from './reply';
import { writeEach } from './settle';
import { WITHOUT_SERIALIZER as sending } from './untyped';

/** Writes out every model in a handler's result, wherever it sits. `EnTTModule` does that for each route. */
export class EnTTInterceptor implements NestInterceptor {
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    return writeEach(next.handle(), replyWriter({ sending, declared: undefined }, context));
  }
}

/** What `@Returns` puts on a method. It runs only without the module, which puts its own in its place. */
export class ReturnsInterceptor implements NestInterceptor, Declared {
  private declared: DeclaredWriter | undefined;

  constructor(
    readonly type: TypeSpec,
    readonly context: Declared['context'],
  ) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const name = (): string => `${context.getClass().name}.${context.getHandler().name}`;
    const declared = (this.declared ??= new DeclaredWriter(name(), this, sending, 'log'));
    return writeEach(next.handle(), replyWriter({ sending, declared }, context));
  }
}
