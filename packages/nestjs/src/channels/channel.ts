import { PATH_METADATA } from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';

/** How a client reaches a handler. These are the types of Nest's execution context. */
export type Channel = 'http' | 'rpc' | 'ws' | 'graphql';

/** A channel whose input is one value, and not a request with several parts. */
export type MessageChannel = Exclude<Channel, 'http'>;

interface Conventions {
  /** The decorator of the input. Nest records all three under the number of `@Body`. */
  readonly decorator: string;
  /** Where the input is among the arguments of the execution context. */
  readonly inputAt: number;
  /** Where the object is that belongs to this one message or operation. A socket has only the message itself. */
  readonly contextAt: number;
  /** The package and the name of the exception that reaches the client. */
  readonly exception?: readonly [string, string];
}

export const CONVENTIONS: Record<MessageChannel, Conventions> = {
  rpc: {
    decorator: 'Payload',
    inputAt: 0,
    contextAt: 1,
    exception: ['@nestjs/microservices', 'RpcException'],
  },
  ws: {
    decorator: 'MessageBody',
    inputAt: 1,
    contextAt: 1,
    exception: ['@nestjs/websockets', 'WsException'],
  },
  graphql: { decorator: 'Args', inputAt: 1, contextAt: 2 },
};

const PATTERN = 'microservices:pattern';

/** The channels that a method answers on. Nest looks for routes and patterns only in controllers. */
export function channelsOf(handler: object, isInController: boolean): Channel[] {
  const has = (key: string): boolean => Reflect.hasMetadata(key, handler);
  const found: Record<Channel, boolean> = {
    http: isInController && has(PATH_METADATA),
    rpc: isInController && has(PATTERN),
    ws: has('websockets:message_mapping'),
    graphql: has('graphql:resolver_type') || has('graphql:resolve_property'),
  };
  return (Object.keys(found) as Channel[]).filter((channel) => found[channel]);
}

/** How a gRPC method streams. Undefined for any other handler. */
function grpcStreamingOf(handler: object): unknown {
  return (Reflect.getMetadata(PATTERN, handler) as { streaming?: unknown }[] | undefined)?.[0]?.streaming;
}

/** Whether what a handler returns is sent as it is. GraphQL picks its own fields, from instances. */
export function sendsResult(channel: Channel, handler: object): boolean {
  if (channel !== 'rpc') return channel !== 'graphql';
  const isEvent = Reflect.getMetadata('microservices:handler_type', handler) === 2;
  return !isEvent && grpcStreamingOf(handler) !== 'pt_stream';
}

/** The kinds of parameter that Nest gives a handler which decorates none, first to last. */
export function defaultKindsOf(channel: Channel, handler: object): number[] {
  const { BODY, REQUEST, HEADERS, FILES } = RouteParamtypes;
  // The packages reuse these numbers: the socket and the acknowledgement, and gRPC's metadata and call.
  if (channel === 'ws') return [REQUEST, BODY, ACK];
  if (channel !== 'rpc') return [];
  return grpcStreamingOf(handler) ? [BODY, HEADERS, FILES] : [BODY];
}

/** The kind of `@Ack()`, which not every version of Nest has. */
export const ACK = 13;
