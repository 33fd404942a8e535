import { kindIn, PATH_METADATA, RouteParamtypes } from './nest';
import { probe, type Exports, type Proof } from './proof';

// How the packages for messages, sockets and GraphQL mark their handlers.

/** How a client reaches a handler. These are the types of Nest's execution context. */
export type Channel = 'http' | 'rpc' | 'ws' | 'graphql';

const PATTERN = 'microservices:pattern';
const RESOLVER_TYPE = 'graphql:resolver_type';

/** The kind of `@Ack()`, which not every version of Nest has. */
export const ACK = 13;

/** The channels that a method answers on. Nest looks for routes and patterns only in controllers. */
export function channelsOf(handler: object, isInController: boolean): Channel[] {
  const has = (key: string): boolean => Reflect.hasMetadata(key, handler);
  const found: Record<Channel, boolean> = {
    http: isInController && has(PATH_METADATA),
    rpc: isInController && has(PATTERN),
    ws: has('websockets:message_mapping'),
    graphql: has(RESOLVER_TYPE) || has('graphql:resolve_property') || has('graphql:resolve_reference'),
  };
  return (Object.keys(found) as Channel[]).filter((channel) => found[channel]);
}

/** The pattern of a message, or the name of a socket's event. */
export function patternOf(handler: object): unknown {
  const patterns = Reflect.getMetadata(PATTERN, handler) as unknown[] | undefined;
  return patterns ? patterns[0] : Reflect.getMetadata('message', handler);
}

/** What a gRPC method is given: one message, an Observable of them, or the call. Undefined for any other handler. */
export function grpcInputOf(handler: object): 'message' | 'observable' | 'call' | undefined {
  const { streaming = '' } = (patternOf(handler) ?? {}) as { streaming?: string };
  return ({ no_stream: 'message', rx_stream: 'observable', pt_stream: 'call' } as const)[streaming];
}

export function isEventHandler(handler: object): boolean {
  return Reflect.getMetadata('microservices:handler_type', handler) === 2;
}

/** The kinds of parameter that Nest gives a handler which decorates none, first to last. */
export function defaultKindsOf(channel: Channel, handler: object): number[] {
  const { BODY, REQUEST, HEADERS, FILES } = RouteParamtypes;
  // The packages reuse these numbers: the socket and the acknowledgement, and gRPC's metadata and call.
  if (channel === 'ws') return [REQUEST, BODY, ACK];
  if (channel !== 'rpc') return [];
  return grpcInputOf(handler) ? [BODY, HEADERS, FILES] : [BODY];
}

/** The field that a method of a resolver answers, as `Type.field`. A root type goes by its usual name. */
export function resolvedFieldOf(resolver: object, handler: object, method: string): string {
  const type: unknown =
    Reflect.getMetadata(RESOLVER_TYPE, handler) ?? Reflect.getMetadata(RESOLVER_TYPE, resolver);
  return `${type as string}.${(Reflect.getMetadata('graphql:resolver_name', handler) as string) || method}`;
}

function isOn(channel: Channel, method: MethodDecorator): boolean {
  return channelsOf(probe({ method }).handler, true).includes(channel);
}

const messagePattern = ({ MessagePattern }: Exports): MethodDecorator => MessagePattern('probe');
const subscribeMessage = ({ SubscribeMessage }: Exports): MethodDecorator => SubscribeMessage('probe');
const query = ({ Query }: Exports): MethodDecorator => Query('probe');
const resolveField = ({ ResolveField }: Exports): MethodDecorator => ResolveField('probe');

export const HANDLER_PROOFS: Proof[] = [
  {
    package: '@nestjs/microservices',
    reads: 'which methods handle messages',
    marks: messagePattern,
    holds(exports) {
      const { EventPattern, GrpcMethod, GrpcStreamCall, GrpcStreamMethod, Payload } = exports;
      const inputs = [GrpcMethod, GrpcStreamMethod, GrpcStreamCall].map((Method) =>
        grpcInputOf(probe({ method: Method() }).handler),
      );
      return (
        isOn('rpc', messagePattern(exports)) &&
        isEventHandler(probe({ method: EventPattern('probe') }).handler) &&
        String(inputs) === 'message,observable,call' &&
        kindIn(probe({ parameter: Payload() })) === RouteParamtypes.BODY
      );
    },
  },
  {
    package: '@nestjs/websockets',
    reads: 'which methods handle messages',
    marks: subscribeMessage,
    holds: (exports) =>
      isOn('ws', subscribeMessage(exports)) &&
      patternOf(probe({ method: subscribeMessage(exports) }).handler) === 'probe' &&
      kindIn(probe({ parameter: exports.MessageBody() })) === RouteParamtypes.BODY &&
      (!exports.Ack || kindIn(probe({ parameter: exports.Ack() })) === ACK),
  },
  {
    package: '@nestjs/graphql',
    reads: 'which methods are resolvers',
    marks: query,
    holds(exports) {
      const { type, handler } = probe({ method: query(exports) });
      return (
        isOn('graphql', query(exports)) &&
        resolvedFieldOf(type, handler, 'act') === 'Query.probe' &&
        kindIn(probe({ parameter: exports.Args() })) === RouteParamtypes.BODY
      );
    },
  },
  {
    package: '@nestjs/graphql',
    reads: 'which methods resolve fields',
    marks: resolveField,
    holds: (exports) => isOn('graphql', resolveField(exports)) && isOn('graphql', exports.ResolveReference()),
  },
];
