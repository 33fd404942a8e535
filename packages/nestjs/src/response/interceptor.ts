import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { RENDER_METADATA } from '@nestjs/common/constants.js';
import type { Observable } from 'rxjs';
import { writeEach, type Write } from './settle';
import { writeModels, writeResult } from './write-models';

/** Writes out every model in a handler's result, wherever it sits. `EnTTModule` does that for each route. */
export class EnTTInterceptor implements NestInterceptor {
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    // What a stream yields outside HTTP, as in a GraphQL subscription, is not what goes out.
    const write = context.getType() === 'http' ? undeclaredWriter(context.getHandler()) : writeModels;
    return writeEach(next.handle(), write);
  }
}

export function undeclaredWriter(handler: object): Write {
  // A template reads instances by property name.
  return Reflect.hasOwnMetadata(RENDER_METADATA, handler) ? (result) => result : writeResult;
}
