import { type CallHandler, type ExecutionContext, type NestInterceptor } from '@nestjs/common';
import { SSE_METADATA } from '@nestjs/common/constants.js';
import { create, isModel, schemaOf, serialize, type TypeSpec } from 'entt-models';
import type { Observable } from 'rxjs';
import { modelsIn } from '../models';
import { Unsendable } from '../orm/columns';
import { withoutOrm } from '../orm/without-orm';
import { isObject, isPlain } from '../shared';
import { writeEach, type Write } from './settle';
import { isBytes, isNodeStream, mapStream, yieldsObjects } from './streams';
import { assertSendable, replaceUntyped } from './untyped';

/** A row is taken as it is: nothing is checked, made up or changed by a hook, and no column rides along as a kept key. */
const AS_ROW = { validate: false, defaults: false, hooks: false, unknownKeys: 'strip' } as const;

export class ReturnsInterceptor implements NestInterceptor {
  /** The first response looks for fields that only seem hidden, as there may be no module to do so at the start. */
  private isAudited = false;

  constructor(
    readonly type: TypeSpec,
    readonly context: any,
  ) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const isSocket = context.getType() === 'ws';
    return writeEach(
      next.handle(),
      isSocket ? (reply) => this.writeReply(reply) : this.writerFor(context.getHandler()),
    );
  }

  /** A gateway answers with the data itself, or with `{ event, data }`. */
  private writeReply(reply: unknown): unknown {
    const isEvent = isPlain(reply) && typeof reply.event === 'string' && 'data' in reply;
    const hasEventField = (): boolean =>
      isModel(this.type) && schemaOf(this.type).fields.some(({ name }) => name === 'event');
    return isEvent && !hasEventField()
      ? { event: reply.event, data: this.write(this.type, reply.data) }
      : this.write(this.type, reply);
  }

  writerFor(handler: object): Write {
    if (!Reflect.hasOwnMetadata(SSE_METADATA, handler)) return (result) => this.writeResult(result);
    return (event) => (isObject(event) ? { ...event, data: this.write(this.type, event.data) } : event);
  }

  private writeResult(result: unknown): unknown {
    const { type } = this;
    if (!isObject(result) || isModel(result)) return this.write(type, result);
    // Express sends any bytes but a Buffer as JSON, which would show keys that were added to them.
    if (ArrayBuffer.isView(result) && !('toJSON' in result))
      return new Uint8Array(result.buffer, result.byteOffset, result.byteLength);
    if (yieldsObjects(result)) {
      // A list may be streamed row by row, or in batches.
      const typeOf = (item: unknown): TypeSpec =>
        Array.isArray(type) && !Array.isArray(item) ? (type[0] as TypeSpec) : type;
      return mapStream(result, (item) => this.write(typeOf(item), item));
    }
    const isRaw = result instanceof ReadableStream || isBytes(result) || isNodeStream(result);
    return isRaw ? result : this.write(type, result);
  }

  private write(type: TypeSpec, result: unknown): unknown {
    if (result == null) return result;
    if (!this.isAudited) assertSendable(modelsIn(this.type, 'output'));
    this.isAudited = true;
    const row = withoutOrm(type, result, true);
    // Making instances first is what gives a plain row its computed fields and its subtype.
    const value = isInstanceOf(type, row) || row instanceof Unsendable ? row : create(type, row, AS_ROW);
    return serialize(value, { as: type, context: this.context, replace: replaceUntyped });
  }
}

/** Saves the walk of `create` in the usual cases. An arrow function, which is a lazy type, has no prototype. */
function isInstanceOf(type: TypeSpec, value: unknown): boolean {
  if (Array.isArray(type)) return Array.isArray(value) && value.every((item) => isInstanceOf(type[0], item));
  return typeof type === 'function' && 'prototype' in type && value instanceof type;
}
