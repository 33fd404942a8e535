import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { RENDER_METADATA } from '@nestjs/common/constants.js';
import { map, type Observable } from 'rxjs';
import { writeModels } from './write-models';

/** Writes out every model in a handler's result, wherever it sits. `EnTTModule` puts one on each route. */
export class EnTTInterceptor implements NestInterceptor {
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    // A template reads instances by property name.
    if (Reflect.hasOwnMetadata(RENDER_METADATA, context.getHandler())) return next.handle();
    return next.handle().pipe(map((result) => writeModels(result)));
  }
}
