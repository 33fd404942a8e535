import { InternalServerErrorException, Logger, type ExecutionContext } from '@nestjs/common';
import { notingModels } from '../channels/grpc';
import { requestIn } from '../channels/scope';
import { grpcInputOf, isEventHandler } from '../peers/handlers';
import { RENDER_METADATA, SSE_METADATA } from '../peers/nest';
import { isObject, isPlain, type Members } from '../shared';
import type { DeclaredWriter } from './declared';
import type { Write } from './settle';
import type { Sending } from './untyped';
import { writeModels, writeResult } from './write-models';

// Each transport has its own idea of which part of a reply is the data.

/** How the results of one handler are written. Without a `@Returns`, each model in them goes by its own class. */
export interface Writers {
  readonly sending: Sending;
  readonly declared: DeclaredWriter | undefined;
}

export function replyWriter(writers: Writers, context: ExecutionContext): Write {
  const { sending, declared } = writers;
  const handler = context.getHandler();
  const channel = context.getType<string>();
  const caller = callerIn(context);
  if (channel === 'http') return responseWriter(writers, handler, caller);
  const write: Write = !declared
    ? // What a stream yields outside HTTP, as in a GraphQL subscription, is not what goes out.
      (reply) => writeModels(reply, sending)
    : (reply) => {
        const key = isPlain(reply) && dataKeyOf(reply, channel, caller, declared);
        if (!key) return declared.writeResult(reply, caller);
        const { [key]: data, ...rest } = reply;
        const envelope = channel === 'ws' ? { event: rest.event } : (writeModels(rest, sending) as object);
        return { ...envelope, [key]: declared.write(data, caller) };
      };
  return isEventHandler(handler) ? orNothing(write) : grpcInputOf(handler) ? notingModels(write) : write;
}

export function responseWriter({ sending, declared }: Writers, handler: object, request: unknown): Write {
  if (Reflect.hasOwnMetadata(SSE_METADATA, handler)) {
    return withoutCause((event) =>
      declared && isObject(event)
        ? { ...event, data: declared.write(event.data, request) }
        : writeResult(event, sending),
    );
  }
  if (declared) return (result) => declared.writeResult(result, request);
  // A template reads instances by property name.
  return Reflect.hasOwnMetadata(RENDER_METADATA, handler)
    ? (result) => result
    : (result) => writeResult(result, sending);
}

/** The request, the socket, or the context of a message. */
function callerIn(context: ExecutionContext): unknown {
  const channel = context.getType<string>();
  return channel === 'graphql'
    ? graphqlCallerIn(context.getArgByIndex(2))
    : context.getArgByIndex(channel === 'rpc' ? 1 : 0);
}

export function graphqlCallerIn(context: object | undefined): unknown {
  return requestIn(context) ?? context;
}

const KAFKA_KEYS = /^(key|value|headers|partition|timestamp)$/;

/** A gateway may answer with `{ event, data }`, and a handler on Kafka with `{ key, value }`. */
function dataKeyOf(
  reply: Members,
  channel: string,
  caller: unknown,
  declared: DeclaredWriter,
): string | undefined {
  const keys = Object.keys(reply);
  if (channel === 'ws')
    return typeof reply.event === 'string' && 'data' in reply && !declared.hasFields(['event'])
      ? 'data'
      : undefined;
  const isKafka = isObject(caller) && 'getPartition' in caller && 'getTopic' in caller;
  return isKafka && 'value' in reply && keys.every((key) => KAFKA_KEYS.test(key)) && !declared.hasFields(keys)
    ? 'value'
    : undefined;
}

/** The result of an event goes out only if the client asked for one. Its handler has succeeded either way. */
function orNothing(write: Write): Write {
  return (result) => {
    try {
      return write(result);
    } catch {
      return undefined;
    }
  };
}

/** Nest 10 sends the message of any error in a stream of events, and that of a failed write names fields. */
function withoutCause(write: Write): Write {
  return (event) => {
    try {
      return write(event);
    } catch (error) {
      new Logger('EnTT').error(error);
      throw new InternalServerErrorException();
    }
  };
}
