import {
  UseInterceptors,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { SSE_METADATA } from '@nestjs/common/constants.js';
import { create, DefinitionError, serialize, type TypeSpec } from 'entt-models';
import { map, type Observable } from 'rxjs';
import { isRaw } from './write-models';

export interface ReturnsOptions {
  /** The context to write the result in. */
  context?: string | undefined;
}

/** A row is taken as it is: nothing is checked or made up, and no column rides along as a kept key. */
const AS_ROW = { validate: false, defaults: false, unknownKeys: 'strip' } as const;

export class ReturnsInterceptor implements NestInterceptor {
  constructor(
    readonly type: TypeSpec,
    readonly context: string | undefined,
  ) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const sendsEvents = Reflect.hasOwnMetadata(SSE_METADATA, context.getHandler());
    const write = sendsEvents
      ? (event: { data?: unknown }) => ({ ...event, data: this.write(event.data) })
      : (result: unknown) => this.write(result);
    return next.handle().pipe(map(write));
  }

  private write(result: unknown): unknown {
    if (result == null || (typeof result === 'object' && isRaw(result))) return result;
    const { type, context } = this;
    // Making instances first is what gives a plain row its computed fields and its subtype.
    const value = isInstanceOf(type, result) ? result : create(type, result, AS_ROW);
    return serialize(value, { as: type, context });
  }
}

/** Saves the walk of `create` in the usual cases. An arrow function, which is a lazy type, has no prototype. */
function isInstanceOf(type: TypeSpec, value: unknown): boolean {
  if (Array.isArray(type)) return Array.isArray(value) && value.every((item) => isInstanceOf(type[0], item));
  return typeof type === 'function' && 'prototype' in type && value instanceof type;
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
