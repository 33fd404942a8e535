import { UseInterceptors } from '@nestjs/common';
import { DefinitionError, type TypeSpec } from 'entt-models';
import { ReturnsInterceptor } from './interceptor';

export interface ReturnsOptions {
  /** The context to write the result in. */
  context?: string | undefined;
}

/**
 * Declares what a route answers with. Only the fields of that type are sent, even if the handler gives a subclass
 * or a plain row, and the OpenAPI document shows it.
 */
export function Returns(type: TypeSpec, { context }: ReturnsOptions = {}): MethodDecorator {
  if (type === undefined) {
    throw new DefinitionError(
      'The type of @Returns is undefined; if its import is circular, write () => Model',
    );
  }
  return UseInterceptors(new ReturnsInterceptor(type, context));
}
