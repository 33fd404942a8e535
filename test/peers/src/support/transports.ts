import * as grpc from '@grpc/grpc-js';
import { loadSync, type Options } from '@grpc/proto-loader';
import type { INestApplication } from '@nestjs/common';
import { Transport } from '@nestjs/microservices';
import { once } from 'node:events';

import { fileURLToPath } from 'node:url';
import { WebSocket } from 'ws';
import { freePort, HOST } from '../../../support/ports';

const protoPath = fileURLToPath(new URL('shop.proto', import.meta.url));

/** Connects the services of `shop.proto` to an app, and gives a client of one. */
export async function connectGrpc(
  app: INestApplication,
  service: string,
  loader: Options = {},
  inheritAppConfig = false,
): Promise<any> {
  const url = `${HOST}:${await freePort()}`;
  app.connectMicroservice(
    { transport: Transport.GRPC, options: { url, package: 'shop', protoPath, loader } },
    { inheritAppConfig },
  );
  await app.startAllMicroservices();
  const { shop } = grpc.loadPackageDefinition(loadSync(protoPath, { longs: String, enums: String })) as any;
  return new shop[service](url, grpc.credentials.createInsecure(), { 'grpc.enable_http_proxy': 0 });
}

/** The reply of a unary call, or its error. */
export function call(client: any, method: string, message: object): Promise<any> {
  return new Promise((resolve) =>
    client[method](message, (error: unknown, reply: unknown) => resolve(error ?? reply)),
  );
}

/** Sends one message over a socket of `ws`, and gives the first answer. */
export async function askWs(url: string, event: string, data: unknown): Promise<any> {
  const socket = new WebSocket(url.replace('http', 'ws'));
  await once(socket, 'open');
  socket.send(JSON.stringify({ event, data }));
  const [answer] = await once(socket, 'message');
  socket.terminate();
  return JSON.parse(String(answer));
}
