import type { Channel } from '../peers/handlers';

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
