import { StreamableFile } from '@nestjs/common';
import { DefinitionError } from 'entt-models';
import { EventEmitter } from 'node:events';
import { Readable } from 'node:stream';
import { isObject } from '../shared';
import type { Write } from './settle';

/** Bytes, or a wrapper of bytes. One that is known only by its tag must have nothing that JSON would show. */
export function isBytes(value: object): boolean {
  if (ArrayBuffer.isView(value) || value instanceof StreamableFile) return true;
  const isTagged = /^(ArrayBuffer|Blob|File|Response)$/.test(
    Reflect.get(value, Symbol.toStringTag) as string,
  );
  return isTagged && !('toJSON' in value) && Object.keys(value).length === 0;
}

/** Streams from packages do not extend Node's class, but all of them are emitters. */
export function isNodeStream(value: object): value is Readable {
  return value instanceof EventEmitter && typeof Reflect.get(value, 'pipe') === 'function';
}

/** Whether a value is sent piece by piece, and its pieces may be objects. */
export function yieldsObjects(value: object): boolean {
  if (typeof Reflect.get(value, Symbol.asyncIterator) !== 'function') return false;
  if (isNodeStream(value)) return value.readableObjectMode !== false;
  return !(value instanceof ReadableStream) || !(value.locked || isByteStream(value));
}

function isByteStream(stream: ReadableStream): boolean {
  try {
    stream.getReader({ mode: 'byob' }).releaseLock();
    return true;
  } catch {
    return false;
  }
}

/** A stream of the same kind, whose items are written as they pass. Text and bytes are already encoded. */
export function mapStream(source: object, write: Write): object {
  if (source instanceof ReadableStream) {
    return source.pipeThrough(
      new TransformStream({ transform: (item, output) => output.enqueue(writeItem(item, write)) }),
    );
  }
  const items = mapIterable(source, write);
  if (!isNodeStream(source)) return Object.assign(items, { toJSON: refuseJson });
  const mapped = Readable.from(items);
  // An iterator neither listens for errors nor stops its stream before the first read, or during one.
  source.on('error', (error) => mapped.destroy(error));
  const destroy = mapped._destroy.bind(mapped);
  mapped._destroy = (error, done) => {
    source.destroy();
    destroy(error, done);
  };
  // Whoever reads it still gets the error. Until then, it must not end the process.
  return Object.assign(
    mapped.on('error', () => {}),
    { toJSON: refuseJson },
  );
}

/** Unlike a generator, this stops its source at once, even if that has not started or is waiting for an item. */
export function mapIterable(source: object, write: Write): AsyncIterableIterator<unknown> {
  // The cast: every caller has asked `yieldsObjects`.
  const open = (source as AsyncIterable<unknown>)[Symbol.asyncIterator].bind(source);
  let iterator: AsyncIterator<unknown> | undefined;
  const stop = async (): Promise<IteratorResult<unknown>> => {
    await (iterator ??= open()).return?.();
    return { done: true, value: undefined };
  };
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    async next() {
      const { done, value } = await (iterator ??= open()).next();
      try {
        return done ? { done, value: undefined } : { done: false, value: writeItem(value, write) };
      } catch (error) {
        await stop();
        throw error;
      }
    },
    return: stop,
  };
}

function writeItem(item: unknown, write: Write): unknown {
  return typeof item === 'string' || (isObject(item) && isBytes(item)) ? item : write(item);
}

function refuseJson(): never {
  throw new DefinitionError('This version of NestJS cannot send a stream of objects here. Return a list');
}
